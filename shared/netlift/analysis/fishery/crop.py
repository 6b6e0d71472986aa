"""Standing crop by species and size group, from weighed fish or a length-weight fit."""

from dataclasses import dataclass

from netlift.analysis.estimates import Analysis
from netlift.analysis.subsamples.fish import fish_of
from netlift.analysis.subsamples.weights import Weights
from netlift.estimators.biomass import StandingCrop, crop_of, total_of, weight_of
from netlift.records import Season, Species, Survey
from netlift.records.plan import METRIC
from netlift.records.units import convert

SAME_AREA_WITHIN = 0.005


@dataclass(frozen=True)
class CropLine:
    size_group: str | None  # None for the species as a whole
    crop: StandingCrop | None
    mean_weight: float | None
    basis: str
    status: str  # of the estimate behind it, or weak where the weights are in doubt
    warning: str = ""  # about odd fish in the mean weight; `basis` says it too


def crop_units(survey: Survey) -> tuple[str, str]:
    """The survey's unit of weight, and its unit of area."""
    return ("kg", "ha") if survey.units == METRIC else ("lb", "acre")


def typed_area_in(survey: Survey, unit: str) -> float | None:
    if not survey.area:
        return None
    return convert(survey.area, survey.area_unit or crop_units(survey)[1], unit)


def area_in(season: Season, unit: str) -> float | None:
    """The area that was typed for the survey, or else that of its lake's outline."""
    if season.outline_hectares and not season.survey.area:
        return convert(season.outline_hectares, "ha", unit)
    return typed_area_in(season.survey, unit)


def differs_from_outline(survey: Survey, outline_hectares: float | None) -> bool:
    """Whether an area was typed that is not the outline's."""
    typed = typed_area_in(survey, "ha")
    if not typed or not outline_hectares:
        return False
    return abs(typed / outline_hectares - 1) > SAME_AREA_WITHIN


def standing_crop_of(analysis: Analysis, species: Species) -> list[CropLine]:
    """The species' line, then those of the size groups that its estimate is the sum of."""
    season, result = analysis.season, analysis.estimate(species)
    weight_unit, area_unit = crop_units(season.survey)
    area = area_in(season, area_unit)
    weighing = Weights(fish_of(season, species, weight_unit))
    lines = []
    for part in analysis.parts(species):
        each = weighing.mean(part.holds)
        weight = None if each.mean is None else weight_of(part.result, each.mean, each.error)
        crop = crop_of(part.result, weight, area)
        status = "weak" if each.doubtful and part.result.status == "ok" else part.result.status
        lines.append(CropLine(part.result.size_group, crop, each.mean, each.basis, status, each.warning))
    if not result.size_groups:
        return lines
    weights = [line.crop.weight for line in lines if line.crop and line.crop.weight]
    if len(weights) == len(lines):
        total, basis = total_of(weights), "Sum of the size groups"
    else:
        total, basis = None, "A size group has no estimate or no weights"
    status = "weak" if any(line.status == "weak" for line in lines) else result.status
    warning = next((line.warning for line in lines if line.warning), "")
    if warning:
        basis += ", of which one or more rest on fish whose size is hard to believe"
    return [CropLine(None, crop_of(result, total, area), None, basis, status, warning), *lines]
