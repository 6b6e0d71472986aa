"""Tables of one species in a lake over the years."""

from collections.abc import Sequence
from typing import Any

from netlift.analysis.fishery.exploitation import SpeciesYear, exploitation_of
from netlift.analysis.fishery.lake import SpeciesHistory, period_means
from netlift.presentation.fishery_tables import (
    HOW_THE_YEAR_STARTS,
    TIMING_COLUMN,
    YEAR_COLUMNS,
    amount_cells,
    timing_in_words,
    year_cells,
    year_flags,
)
from netlift.presentation.table import FLAG_COLUMN, ONE_PLACE, PERCENT, TEXT, TWO_PLACES, Column, Table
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
        Column("Fishing before netting", PERCENT),
        Column("Fishing after netting", PERCENT),
        Column("Source", TEXT),
        FLAG_COLUMN,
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
            _fishing(each.figures, after_netting=False),
            _fishing(each.figures, after_netting=True),
            each.figures.source,
            _fishing_flags(each.figures),
        )
        for each in history.years
    ]
    warnings = [
        f"The weight for {each.survey} is weak. {each.weight_warning}."
        for each in history.years
        if each.weight_per_area and each.weight_warning
    ]
    return Table(f"{history.species}: year by year", columns, rows, " ".join(warnings))


def _fishing(figures: SpeciesYear, *, after_netting: bool) -> float | None:
    return next((each.rate for each in figures.exploitations if each.harvest.after_netting == after_netting), None)


def _fishing_flags(figures: SpeciesYear) -> str:
    """For the rates that are shown. A flag that holds for both is given once."""
    flags = []
    for exploitation in figures.exploitations:
        if exploitation.rate is not None:
            flags += [*year_flags(exploitation, both_timings=len(figures.harvests) > 1), *figures.doubts]
    return " ".join(dict.fromkeys(flags))


def means_table(history: SpeciesHistory, periods: Sequence[Period]) -> Table:
    columns = (
        Column("Period", TEXT),
        Column("Surveys"),
        Column("Estimate"),
        Column(f"Fish per {history.area_unit}", ONE_PLACE),
        TIMING_COLUMN,
        Column("Harvest"),
        Column("Survival", TWO_PLACES),
        *YEAR_COLUMNS,
        FLAG_COLUMN,
    )
    rows: list[tuple[Any, ...]] = []
    for means in period_means(history, periods):
        period = means.period
        name = f"{period.name} ({period.first_year}–{period.last_year})" if period else "All years"
        first_cells = (name, means.surveys, means.population, means.density)
        if not means.harvests:
            no_year = [None] * len(YEAR_COLUMNS)
            rows.append((*first_cells, "", None, means.survival, *no_year, ""))
        for harvest in means.harvests:
            exploitation = exploitation_of(means.population, means.survival, harvest)
            row = (
                *first_cells,
                timing_in_words(harvest),
                harvest.amount.value,
                means.survival,
                *year_cells(exploitation),
                " ".join(year_flags(exploitation, both_timings=len(means.harvests) > 1)),
            )
            rows.append(row)
    note = "Each mean is over the surveys that have that figure. Survival is a geometric mean."
    if any(year.figures.harvests for year in history.years):
        note += f" {HOW_THE_YEAR_STARTS}"
    return Table(f"{history.species}: means, and the average year", columns, rows, note)


def growth_table(history: SpeciesHistory) -> Table:
    growth = history.growth()
    all_ages = sorted({age for _, lengths in growth for age in lengths})
    columns = (_YEAR, Column("Survey", TEXT), *(Column(f"Age {age}", ONE_PLACE) for age in all_ages))
    rows = [(year.year, year.survey, *map(lengths.get, all_ages)) for year, lengths in growth]
    return Table(f"{history.species}: mean length at age ({history.length_unit})", columns, rows)
