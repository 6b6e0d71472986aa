"""Lengths and weights as the text of a cell, which may name a unit or a length class."""

import math
import re
from collections.abc import Sequence
from typing import Any

from netlift.records import Catch, Plan, Species
from netlift.records.plan import BY_CLASS
from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS, class_step, convert
from netlift.sheets.table.cells import as_number, is_blank, looks_like_number
from netlift.sheets.table.columns import header_key

# Such as 15.3, 38 cm, 5 class, or with the width of the class, 5 in class of 0.5.
_MEASURE = re.compile(
    r"(?P<number>.*?[0-9.])\s*(?P<unit>(?!class)[a-z]+)?\.?\s*(?P<class>class(?: of (?P<width>.+))?)?"
)


def length_unit(plan: Plan) -> str:
    """The unit of the column: that of the species that are measured, if they agree, or else the survey's."""
    usual = plan.survey.length_unit
    units = {each.length_unit or usual for each in plan.species if each.measuring or each.size_groups}
    return units.pop() if len(units) == 1 else usual


def _parts(text: str, measure: str, units: Sequence[str]) -> tuple[float | None, str, re.Match[str]]:
    parts = _MEASURE.fullmatch(text.lower()) if len(text) < 100 else None
    if parts is None:
        raise ValueError("is not a number")
    unit = header_key(f"{measure} ({parts['unit']})")[1] if parts["unit"] else ""
    if parts["unit"] and unit not in units:
        raise ValueError(f"is not a number, or a number with one of {', '.join(units)}")
    number = as_number(parts["number"], "point")
    if number is not None and number < 0:
        raise ValueError("is negative")
    return number, unit, parts


def read_weight(text: str, plan: Plan) -> dict[str, Any]:
    if not is_blank(text):
        weight, unit, parts = _parts(text, "weight", WEIGHT_UNITS)
        if parts["class"]:
            raise ValueError("is not a weight")
        if weight:  # people write 0 for a fish that was not weighed
            return {"weight": weight, "weight_unit": unit or plan.survey.weight_unit}
    return {"weight": None}


def _class_width(species: Species, plan: Plan, unit: str) -> float:
    width, its_unit = species.class_width(plan.survey)
    return convert(width, its_unit, unit)


def _starts_a_class(length: float, width: float) -> bool:
    return math.isfinite(length / width) and abs(class_step(length, width) * width - length) < 1e-6


def is_plainly_exact(text: str, species: Species, plan: Plan) -> bool:
    """Whether it is a bare number at which no length class starts."""
    length = as_number(text, "point") if looks_like_number(text) else None
    return length is not None and not _starts_a_class(length, _class_width(species, plan, length_unit(plan)))


def read_length(text: str, species: Species, plan: Plan, *, among_exact: bool) -> dict[str, Any]:
    """For a species tallied by class, a bare 5 is the class from 5, unless it is among exact lengths such as 5.3."""
    not_measured = {"length": None, "length_class": None}
    if is_blank(text):
        return not_measured
    length, named_unit, parts = _parts(text, "length", LENGTH_UNITS)
    if length is None or (length == 0 and not parts["class"]):
        return not_measured
    unit = named_unit or length_unit(plan)
    width = as_number(parts["width"], "point") if parts["width"] else _class_width(species, plan, unit)
    if not width or width < 0.01:
        raise ValueError("has a class with no width")
    may_be_a_class = species.measuring == BY_CLASS and not named_unit and not among_exact
    if (parts["class"] or may_be_a_class) and _starts_a_class(length, width):
        return {"length": round(length + width / 2, 9), "length_class": width, "length_unit": unit}
    if parts["class"]:
        raise ValueError(f"is not the start of a class that is {width:g} {unit} wide")
    return {"length": length, "length_class": None, "length_unit": unit}


def length_text(catch: Catch, species: Species, plan: Plan) -> str:
    if catch.length is None:
        return ""
    unit = catch.length_unit or length_unit(plan)
    named_unit = "" if unit == length_unit(plan) else f" {unit}"
    usual_width = _class_width(species, plan, unit)
    if catch.class_start is not None:
        width = "" if catch.length_class == usual_width else f" of {catch.length_class:g}"
        return f"{catch.class_start:.10g}{named_unit} class{width}"
    if species.measuring == BY_CLASS and _starts_a_class(catch.length, usual_width):
        named_unit = f" {unit}"
    return f"{catch.length:.10g}{named_unit}"


def weight_text(catch: Catch, plan: Plan) -> str:
    if catch.weight is None:
        return ""
    unit = "" if catch.weight_unit == plan.survey.weight_unit else catch.weight_unit
    return f"{catch.weight:.10g} {unit}".strip()
