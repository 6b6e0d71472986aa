"""The lake's area in words, with where it came from."""

from netlift.analysis.fishery.crop import crop_units, differs_from_outline
from netlift.records import Season, Survey
from netlift.records.units import convert


def _unit_of(survey: Survey) -> str:
    return survey.area_unit or crop_units(survey)[1]


def _with_unit(number: str, survey: Survey) -> str:
    unit = _unit_of(survey)
    return f"{number} acres" if unit == "acre" and number != "1" else f"{number} {unit}"


def hectares_in_words(hectares: float, survey: Survey) -> str:
    """In the unit of the survey's typed area, or else in its usual one."""
    area = convert(hectares, "ha", _unit_of(survey))
    return _with_unit(f"{area:,.1f}" if area >= 10 else f"{area:.3g}", survey)


def typed_area_in_words(survey: Survey) -> str:
    return _with_unit(f"{survey.area:,g}", survey) if survey.area else ""


def area_in_words(season: Season) -> str:
    """The area that figures per hectare or acre rest on. Blank when there is none."""
    survey, hectares = season.survey, season.outline_hectares
    if hectares and not survey.area:
        return f"{hectares_in_words(hectares, survey)}, from the outline"
    if hectares and differs_from_outline(survey, hectares):
        return f"{typed_area_in_words(survey)} as typed, though the outline gives {hectares_in_words(hectares, survey)}"
    return typed_area_in_words(survey)
