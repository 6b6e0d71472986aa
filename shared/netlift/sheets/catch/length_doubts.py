"""Lengths with no stated unit, where the usual guess does not fit the species."""

import re
from collections import defaultdict
from statistics import median

from netlift.records.fish_list import look_up
from netlift.records.units import convert
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Choice, Question

NEAR_THE_RECORD = 0.7  # of a species' greatest length. No catch has half of its fish longer than this
LONGEST_YOUNG_MM = 300
LONGEST_UNLISTED_MM = 1100

_YOUNG = re.compile(r"\b(fry|parr|smolts?|larvae?|larval|yoy|fingerlings?|juveniles?|alevins?)\b", re.I)
_UNITS = {"mm": "millimetres", "cm": "centimetres", "in": "inches"}


def doubt_about_inches(header: str, species: list[str], lengths: list[float | None]) -> Question | None:
    """Asked when most of the fish, taken in inches, would be too long for their kind."""
    by_species = defaultdict[str, list[float]](list)
    for name, length in zip(species, lengths, strict=True):
        if length:
            by_species[name].append(length)
    too_long = {
        name: own for name, own in by_species.items() if convert(median(own), "in", "mm") > _usual_limit_mm(name)
    }
    if sum(map(len, too_long.values())) <= sum(map(len, by_species.values())) / 2:
        return None
    name = max(too_long, key=lambda name: len(too_long[name]))
    text = f'"{header}" names no unit, and {median(too_long[name]):g} inches would be very long for {name or "a fish"}.'
    choices = tuple(Choice(label, SheetOptions(length_unit=unit)) for unit, label in _UNITS.items())
    return Question(text, header, choices=choices)


def _usual_limit_mm(name: str) -> float:
    if _YOUNG.search(name):
        return LONGEST_YOUNG_MM
    listed = look_up(name)
    return NEAR_THE_RECORD * (listed.longest_mm if listed.scientific_name else LONGEST_UNLISTED_MM)
