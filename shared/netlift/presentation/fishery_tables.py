"""Tables of one survey's fishery: standing crop, exploitation, and estimates taken from reports."""

from collections.abc import Sequence
from typing import Any

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.crop import crop_units, standing_crop_of
from netlift.analysis.fishery.exploitation import Exploitation, SpeciesYear, TimedHarvest, species_year
from netlift.estimators.biomass import Amount
from netlift.presentation.lake_area import area_in_words
from netlift.presentation.table import FLAG_COLUMN, ONE_PLACE, PERCENT, TEXT, THREE_PLACES, TWO_PLACES, Column, Table
from netlift.records import ReportedEstimate, Species
from netlift.records.codes import fold
from netlift.records.fishery import AFTER_NETTING, BEFORE_NETTING, TIMING_LABELS
from netlift.wording import species_name

TIMING_ASSUMED = (
    "A harvest was stored with no timing, so it is assumed to have come before the netting. If it came after, fishing "
    "is too low. To set it, open it under Harvests on the survey's Fishery tab."
)
_BOTH_TIMINGS = (
    "There are harvests both before and after the netting. Each is taken as a whole year's, so their shares do not "
    "add up. If the netting split one year's fishing, each share is too low, and natural deaths are too high."
)
HOW_THE_YEAR_STARTS = (
    "Start of year is the estimate over survival for a harvest before the netting, and the estimate itself for one "
    "after it. Fishing (the exploitation rate) and natural are shares of it."
)

TIMING_COLUMN = Column("Harvest taken", TEXT)
YEAR_COLUMNS = (
    Column("Start of year"),
    Column("Fishing", PERCENT),
    Column("Natural deaths"),
    Column("Natural", PERCENT),
    Column("All deaths"),
)


def year_cells(exploitation: Exploitation) -> tuple[Any, ...]:
    year = exploitation.year
    if year is None:
        return exploitation.start, exploitation.rate, None, None, None
    return year.start, year.fishing_share, year.natural_deaths, year.natural_share, year.deaths


def timing_in_words(harvest: TimedHarvest) -> str:
    words = TIMING_LABELS[AFTER_NETTING if harvest.after_netting else BEFORE_NETTING]
    return f"{words} (assumed)" if harvest.assumed else words


def year_flags(exploitation: Exploitation, *, both_timings: bool) -> list[str]:
    """What is impossible, assumed or missing in the figures of `year_cells`."""
    year, rate = exploitation.year, exploitation.rate
    flags = list(year.notes) if year else []
    if year is None and rate is not None and rate > 1:
        flags.append(
            "Impossible: anglers took more fish than were estimated. The harvest is too high or the estimate too low, "
            "or many fish grew to a catchable size after the netting."
        )
    if exploitation.harvest.assumed:
        flags.append(TIMING_ASSUMED)
    if both_timings:
        flags.append(_BOTH_TIMINGS)
    if rate is None:
        flags.append("The year cannot be reconstructed without both an estimate and a survival.")
    elif year is None:
        flags.append("Natural deaths need a survival.")
    return flags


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
        TIMING_COLUMN,
        Column("Harvest"),
        Column("Lower"),
        Column("Upper"),
        Column("Harvest to estimate", TWO_PLACES),
        Column("Survival", TWO_PLACES),
        *YEAR_COLUMNS,
        FLAG_COLUMN,
    )
    rows = []
    for each in species:
        figures = species_year(analysis, each)
        population = figures.population.value if figures.population else None
        for exploitation in figures.exploitations:
            harvest = exploitation.harvest
            flags = year_flags(exploitation, both_timings=len(figures.harvests) > 1)
            row = (
                species_name(each.code),
                population,
                timing_in_words(harvest),
                *amount_cells(harvest.amount),
                harvest.amount.value / population if population else None,
                figures.survival,
                *year_cells(exploitation),
                " ".join([*flags, *figures.doubts, *_limits_of_fishing(figures, exploitation)]),
            )
            rows.append(row)
    return Table("Exploitation and the reconstructed year", columns, rows, HOW_THE_YEAR_STARTS)


def _limits_of_fishing(figures: SpeciesYear, exploitation: Exploitation) -> list[str]:
    """The rate is in proportion to the harvest, and in inverse proportion to the estimate."""
    harvest, population = exploitation.harvest.amount, figures.population
    start, rate = exploitation.start, exploitation.rate
    if population is None or start is None or rate is None:
        return []
    sentences = []
    if harvest.lower is not None and harvest.upper is not None:
        least, most = harvest.lower / start, harvest.upper / start
        sentences.append(f"The harvest's limits alone put fishing at {least:.0%} to {most:.0%}.")
    if population.lower and population.upper:
        least, most = rate * population.value / population.upper, rate * population.value / population.lower
        sentences.append(f"The estimate's limits alone put fishing at {least:.0%} to {most:.0%}.")
    return sentences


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
