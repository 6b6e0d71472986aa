"""Tables of one species in a lake over the years."""

from collections.abc import Sequence

from netlift.analysis.fishery.exploitation import reconstructed_year
from netlift.analysis.fishery.lake import SpeciesHistory, period_means
from netlift.presentation.fishery_tables import YEAR_COLUMNS, amount_cells, year_cells
from netlift.presentation.table import ONE_PLACE, TEXT, TWO_PLACES, Column, Table
from netlift.records import Period

_YEAR = Column("Year", "d")  # with no thousands separator


def history_tables(history: SpeciesHistory, periods: Sequence[Period]) -> list[Table]:
    tables = [years_table(history), means_table(history, periods), growth_table(history)]
    return [table for table in tables if table.rows]


def years_table(history: SpeciesHistory) -> Table:
    columns = (
        _YEAR,
        Column("Survey", TEXT),
        Column("Estimate"),
        Column("Lower"),
        Column("Upper"),
        Column(f"Fish per {history.area_unit}", ONE_PLACE),
        Column(f"{history.weight_unit} per {history.area_unit}", ONE_PLACE),
        Column("Survival", TWO_PLACES),
        Column("Harvest"),
        Column("Harvest to estimate", TWO_PLACES),
        Column("Source", TEXT),
    )
    rows = [
        (
            each.year,
            each.survey,
            *amount_cells(each.figures.population),
            each.density,
            each.weight_per_area,
            each.figures.survival,
            each.harvest,
            each.figures.harvest_to_estimate,
            each.figures.source,
        )
        for each in history.years
    ]
    warnings = [
        f"The weight for {each.survey} is weak. {each.weight_warning}."
        for each in history.years
        if each.weight_per_area and each.weight_warning
    ]
    return Table(f"{history.species}: year by year", columns, rows, " ".join(warnings))


def means_table(history: SpeciesHistory, periods: Sequence[Period]) -> Table:
    columns = (
        Column("Period", TEXT),
        Column("Surveys"),
        Column("Estimate"),
        Column(f"Fish per {history.area_unit}", ONE_PLACE),
        Column("Harvest"),
        Column("Survival", TWO_PLACES),
        *YEAR_COLUMNS,
        Column("Flag", TEXT),
    )
    rows = []
    for means in period_means(history, periods):
        period = means.period
        year = reconstructed_year(means.population, means.survival, means.harvest)
        row = (
            f"{period.name} ({period.first_year}–{period.last_year})" if period else "All years",
            means.surveys,
            means.population,
            means.density,
            means.harvest,
            means.survival,
            *year_cells(year),
            " ".join(year.notes) if year else "",
        )
        rows.append(row)
    note = "Each mean is over the surveys that have that figure. Survival is a geometric mean."
    return Table(f"{history.species}: means, and the average year", columns, rows, note)


def growth_table(history: SpeciesHistory) -> Table:
    growth = history.growth()
    all_ages = sorted({age for _, lengths in growth for age in lengths})
    columns = (_YEAR, Column("Survey", TEXT), *(Column(f"Age {age}", ONE_PLACE) for age in all_ages))
    rows = [(year.year, year.survey, *map(lengths.get, all_ages)) for year, lengths in growth]
    return Table(f"{history.species}: mean length at age ({history.length_unit})", columns, rows)
