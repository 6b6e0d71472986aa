"""Standing crop by species and size group, from weighed fish or a length-weight fit."""

from dataclasses import dataclass

from netlift.analysis.estimates import Analysis
from netlift.analysis.size_groups import UNDERSIZED, Sizing, label_span
from netlift.estimators.age_length import mean_and_error
from netlift.estimators.biomass import (
    LengthWeight,
    StandingCrop,
    crop_of,
    fit_length_weight,
    total_of,
    weight_of,
)
from netlift.records import AgedSample, Catch, Season, Species, Survey
from netlift.records.plan import METRIC
from netlift.records.units import convert

ENOUGH_WEIGHED = 10  # in a size group; with fewer, the length-weight fit is used


@dataclass(frozen=True)
class CropLine:
    size_group: str | None  # None for the species as a whole
    crop: StandingCrop | None
    mean_weight: float | None
    basis: str
    status: str  # of the estimate behind it


def crop_units(survey: Survey) -> tuple[str, str]:
    """The survey's unit of weight, and its unit of area."""
    return ("kg", "ha") if survey.units == METRIC else ("lb", "acre")


def area_in(survey: Survey, unit: str) -> float | None:
    if not survey.area:
        return None
    return convert(survey.area, survey.area_unit or crop_units(survey)[1], unit)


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
    if len(weights) == len(lines):
        total, basis = total_of(weights), "Sum of the size groups"
    else:
        total, basis = None, "A size group has no estimate or no weights"
    return [CropLine(None, crop_of(result, total, area), None, basis, result.status), *lines]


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


def _group_midpoints(catches: list[Catch], unit: str) -> list[tuple[float, int]]:
    """(length, fish) for the entries whose size group has both a lower and an upper end."""
    midpoints = []
    for catch in catches:
        if span := label_span(catch.size_group):
            low, high = span
            if low and high < 1e9:
                midpoints.append((convert((low + high) / 2, catch.length_unit, unit), catch.count))
    return sorted(midpoints)


def _mean_weight(
    catches: list[Catch], fit: LengthWeight | None, sizing: Sizing, survey: Survey
) -> tuple[float | None, float, str]:
    """The mean, its standard error, and where they came from in words."""
    weighed = [(_weight(catch, survey), catch.count) for catch in catches if catch.weight]
    count = sum(fish for _, fish in weighed)
    lengths = sorted((convert(c.length, c.length_unit, sizing.unit), c.count) for c in catches if c.length)
    where = "measured lengths"
    if not lengths:
        lengths = _group_midpoints(catches, sizing.unit)
        where = "the middle of the size group"
    if fit and lengths and count < ENOUGH_WEIGHED:
        return *fit.mean_weight(lengths), f"Length-weight fit to {fit.fish:,} fish (b = {fit.b:.2f}), at {where}"
    if not weighed:
        return None, 0, "No fish weighed, and no length-weight fit"
    mean, error = mean_and_error(weighed)
    doubt = "" if error else "; the limits leave out the error in mean weight"
    return mean, error or 0, f"{count:,} weighed fish{doubt}"
