"""Standing crop by species and size group, from weighed fish or a length-weight fit."""

from dataclasses import dataclass
from typing import Any

from netlift.analysis.estimates import Analysis
from netlift.analysis.size_groups import UNDERSIZED, Sizing, label_span
from netlift.estimators.age_length import mean_and_error
from netlift.estimators.biomass import (
    Amount,
    LengthWeight,
    StandingCrop,
    crop_of,
    fit_length_weight,
    total_of,
    weight_of,
)
from netlift.presentation.table import ONE_PLACE, TEXT, THREE_PLACES, Column, Table
from netlift.records import AgedSample, Catch, Season, Species, Survey
from netlift.records.plan import METRIC
from netlift.records.units import convert
from netlift.wording import species_name

ENOUGH_WEIGHED = 10  # in a size group; with fewer, the length-weight fit is used


@dataclass(frozen=True)
class CropLine:
    size_group: str | None  # None for the species as a whole
    crop: StandingCrop | None
    mean_weight: float | None
    basis: str
    status: str  # of the estimate behind it


def crop_units(survey: Survey) -> tuple[str, str]:
    """Of weight and of area."""
    return ("kg", "ha") if survey.units == METRIC else ("lb", "acre")


def area_in(survey: Survey, unit: str) -> float | None:
    return survey.area and convert(survey.area, survey.area_unit or crop_units(survey)[1], unit)


def standing_crop_of(analysis: Analysis, species: Species) -> list[CropLine]:
    """The species' line, then its size groups'."""
    season, result, sizing = analysis.season, analysis.estimate(species), analysis.tallies(species).sizing
    _, area_unit = crop_units(season.survey)
    area = area_in(season.survey, area_unit)
    fit = _fit(season, species, sizing.unit)
    by_group: dict[str | None, list[Catch]] = {}
    for _, catch in season.catches_of(species.code):
        size = sizing.size_of(catch)
        if not result.size_groups and size != UNDERSIZED:
            by_group.setdefault(None, []).append(catch)
        elif isinstance(size, str):
            by_group.setdefault(size, []).append(catch)
    lines = []
    for part in result.size_groups or (result,):
        mean, error, basis = _mean_weight(by_group.get(part.size_group, []), fit, sizing, season.survey)
        weight = None if mean is None else weight_of(part, mean, error)
        lines.append(CropLine(part.size_group, crop_of(part, weight, area), mean, basis, part.status))
    if not result.size_groups:
        return lines
    weights = [line.crop.weight for line in lines if line.crop and line.crop.weight]
    whole = len(weights) == len(lines)
    basis = "Sum of the size groups" if whole else "A size group has no estimate or no weights"
    return [
        CropLine(None, crop_of(result, total_of(weights) if whole else None, area), None, basis, result.status),
        *lines,
    ]


def _weight(fish: Catch | AgedSample, survey: Survey) -> float:
    return convert(fish.weight or 0, fish.weight_unit or survey.weight_unit, crop_units(survey)[0])


def _fit(season: Season, species: Species, length_unit: str) -> LengthWeight | None:
    samples = season.of_species(AgedSample, species.code)
    fish: list[Catch | AgedSample] = [*(catch for _, catch in season.catches_of(species.code)), *samples]
    return fit_length_weight(
        [
            (convert(f.length, f.length_unit, length_unit), _weight(f, season.survey), f.count)
            for f in fish
            if f.length and f.weight
        ]
    )


def _mean_weight(
    catches: list[Catch], fit: LengthWeight | None, sizing: Sizing, survey: Survey
) -> tuple[float | None, float, str]:
    weighed = [(_weight(catch, survey), catch.count) for catch in catches if catch.weight]
    count = sum(fish for _, fish in weighed)
    lengths = sorted((convert(c.length, c.length_unit, sizing.unit), c.count) for c in catches if c.length)
    where = "measured lengths"
    if not lengths:
        spans = [(span, c) for c in catches if (span := label_span(c.size_group)) and span[0] and span[1] < 1e9]
        lengths = sorted((convert(sum(span) / 2, c.length_unit, sizing.unit), c.count) for span, c in spans)
        where = "the middle of the size group"
    if fit and lengths and count < ENOUGH_WEIGHED:
        return *fit.mean_weight(lengths), f"Length-weight fit to {fit.fish:,} fish (b = {fit.b:.2f}), at {where}"
    if not weighed:
        return None, 0, "No fish weighed, and no length-weight fit"
    mean, error = mean_and_error(weighed)
    doubt = "" if error else "; the limits leave out the error in mean weight"
    return mean, error or 0, f"{count:,} weighed fish{doubt}"


def amount_cells(amount: Amount | None) -> tuple[Any, ...]:
    return (amount.value, amount.lower, amount.upper) if amount else (None, None, None)


def crop_table(analysis: Analysis, species: list[Species]) -> Table:
    survey = analysis.season.survey
    weight, area = crop_units(survey)
    rows = [
        (
            *(species_name(each.code), line.size_group or "all", crop.number.value),
            *amount_cells(crop.number_per_area),
            *(line.mean_weight, crop.weight and crop.weight.value),
            *(*amount_cells(crop.weight_per_area), line.status, line.basis),
        )
        for each in species
        for line in standing_crop_of(analysis, each)
        if (crop := line.crop)
    ]
    limits = (Column("Lower", ONE_PLACE), Column("Upper", ONE_PLACE))
    columns = (
        *(
            Column("Species", TEXT),
            Column("Size group", TEXT),
            Column("Fish"),
            Column(f"Fish per {area}", ONE_PLACE),
        ),
        *(*limits, Column(f"Mean weight ({weight})", THREE_PLACES), Column(f"Weight ({weight})")),
        *(Column(f"{weight} per {area}", ONE_PLACE), *limits, Column("Status", TEXT), Column("Weights from", TEXT)),
    )
    return Table(
        "Standing crop",
        columns,
        rows,
        "" if survey.area else f"Enter the lake's area for figures per {area}.",
    )
