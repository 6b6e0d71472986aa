"""Tables of one survey's fishery: standing crop, exploitation, and estimates taken from reports."""

from collections.abc import Sequence
from typing import Any

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.crop import crop_units, standing_crop_of
from netlift.analysis.fishery.exploitation import SpeciesYear, reconstructed_year, species_year
from netlift.estimators.biomass import Amount
from netlift.estimators.mortality import ReconstructedYear
from netlift.presentation.lake_area import area_in_words
from netlift.presentation.table import ONE_PLACE, PERCENT, TEXT, THREE_PLACES, TWO_PLACES, Column, Table
from netlift.records import ReportedEstimate, Species
from netlift.records.codes import fold
from netlift.wording import species_name

YEAR_COLUMNS = (
    Column("Start of year"),
    Column("Fishing", PERCENT),
    Column("Natural deaths"),
    Column("Natural", PERCENT),
    Column("All deaths"),
)


def year_cells(year: ReconstructedYear | None) -> tuple[Any, ...]:
    if year is None:
        return (None,) * len(YEAR_COLUMNS)
    return year.start, year.fishing_share, year.natural_deaths, year.natural_share, year.deaths


def amount_cells(amount: Amount | None) -> tuple[Any, ...]:
    return (amount.value, amount.lower, amount.upper) if amount else (None, None, None)


def _per_area_or_limits(per_area: Amount | None, in_all: Amount | None) -> tuple[float | None, ...]:
    """With no area, the limits are those of the whole lake's figure, which then stands beside them."""
    if per_area is None and in_all is not None:
        return None, in_all.lower, in_all.upper
    return amount_cells(per_area)


def crop_table(analysis: Analysis, species: Sequence[Species]) -> Table:
    survey = analysis.season.survey
    weight, area = crop_units(survey)
    columns = (
        Column("Species", TEXT),
        Column("Size group", TEXT),
        Column("Fish"),
        Column(f"Fish per {area}", ONE_PLACE),
        Column("Lower", ONE_PLACE),
        Column("Upper", ONE_PLACE),
        Column(f"Mean weight ({weight})", THREE_PLACES),
        Column(f"Weight ({weight})"),
        Column(f"{weight} per {area}", ONE_PLACE),
        Column("Lower", ONE_PLACE),
        Column("Upper", ONE_PLACE),
        Column("Status", TEXT),
        Column("Weights from", TEXT),
    )
    rows = []
    for each in species:
        for line in standing_crop_of(analysis, each):
            if crop := line.crop:
                row = (
                    species_name(each.code),
                    line.size_group or "all",
                    crop.number.value,
                    *_per_area_or_limits(crop.number_per_area, crop.number),
                    line.mean_weight,
                    crop.weight.value if crop.weight else None,
                    *_per_area_or_limits(crop.weight_per_area, crop.weight),
                    line.status,
                    line.basis,
                )
                rows.append(row)
    note = "" if survey.area else f"Enter the lake's area for figures per {area}."
    if analysis.season.outline_hectares:
        note = f"The lake's area is {area_in_words(analysis.season)}."
    return Table("Standing crop", columns, rows, note)


def exploitation_table(analysis: Analysis, species: Sequence[Species]) -> Table:
    columns = (
        Column("Species", TEXT),
        Column("Estimate"),
        Column("Harvest"),
        Column("Lower"),
        Column("Upper"),
        Column("Harvest to estimate", TWO_PLACES),
        Column("Survival", TWO_PLACES),
        *YEAR_COLUMNS,
        Column("Flag", TEXT),
    )
    rows = []
    for each in species:
        figures = species_year(analysis, each)
        if figures.harvest is None:
            continue
        population = figures.population.value if figures.population else None
        year = reconstructed_year(population, figures.survival, figures.harvest.value)
        row = (
            species_name(each.code),
            population,
            *amount_cells(figures.harvest),
            figures.harvest_to_estimate,
            figures.survival,
            *year_cells(year),
            " ".join(_flags(figures, year)),
        )
        rows.append(row)
    note = "Start of year is the estimate over survival. Fishing and natural are shares of it."
    return Table("Exploitation and the reconstructed year", columns, rows, note)


def _flags(figures: SpeciesYear, year: ReconstructedYear | None) -> list[str]:
    if year is None:
        return [*figures.doubts, "The year cannot be reconstructed without both an estimate and a survival."]
    flags = [*year.notes, *figures.doubts]
    harvest = figures.harvest
    if harvest and harvest.lower is not None and harvest.upper is not None:
        least, most = harvest.lower / year.start, harvest.upper / year.start
        flags.append(f"The harvest's limits alone put fishing at {least:.0%} to {most:.0%}.")
    return flags


def reported_table(analysis: Analysis) -> Table:
    figures = sorted(analysis.season.of_kind(ReportedEstimate), key=lambda each: fold(each.species))
    columns = (
        Column("Species", TEXT),
        Column("Estimate"),
        Column("Lower"),
        Column("Upper"),
        Column("Method", TEXT),
        Column("Source", TEXT),
    )
    rows = [(each.species, each.number, each.lower, each.upper, each.method, each.citation) for each in figures]
    return Table("Estimates from reports", columns, rows, "Entered as figures, not worked out by Netlift.")
