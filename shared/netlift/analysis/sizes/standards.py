"""Published length categories and standard weights, all for total length.

The two CSV files name each figure's source. They were read from the tabulation in the R package FSA, and have not been
checked against the papers.
"""

import csv
import difflib
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from netlift.records import Species
from netlift.records.fish_list import look_up
from netlift.records.units import convert

CATEGORIES = ("stock", "quality", "preferred", "memorable", "trophy")
UNDER_STOCK = "under stock"
_OTHER_NAMES = {
    "bluegill sunfish": "Bluegill",
    "pumpkinseed sunfish": "Pumpkinseed",
    "largemouth": "Largemouth bass",
    "smallmouth": "Smallmouth bass",
    "muskie": "Muskellunge",
    "musky": "Muskellunge",
    # Former scientific names, which older sheets have.
    "Chaenobryttus gulosus": "Warmouth",
    "Ictalurus melas": "Black bullhead",
    "Ictalurus natalis": "Yellow bullhead",
    "Ictalurus nebulosus": "Brown bullhead",
    "Catostomus commersoni": "White sucker",
    "Micropterus dolomieui": "Smallmouth bass",
    "Salmo gairdneri": "Rainbow trout",
    "Stizostedion canadense": "Sauger",
    "Stizostedion vitreum": "Walleye",
    "Stizostedion vitreum vitreum": "Walleye",
}


@dataclass(frozen=True)
class Standard:
    species: str
    starts_mm: dict[str, float]  # where each category starts
    starts_in: dict[str, float]
    categories_source: str
    intercept: float
    slope: float
    shortest_mm: float  # that has a standard weight
    weight_source: str

    def starts(self, measured_in: str, unit: str) -> dict[str, float]:
        """In `unit`. The inch and the millimetre categories are two rounded standards, and not conversions."""
        if measured_in == "in":
            return {name: convert(start, "in", unit) for name, start in self.starts_in.items()}
        return {name: convert(start, "mm", unit) for name, start in self.starts_mm.items()}

    def grams_at(self, mm: float) -> float:
        """log₁₀(grams) = intercept + slope × log₁₀(mm)"""
        return float(10**self.intercept * mm**self.slope)


def standard_of(species: Species) -> Standard | None:
    """By common or scientific name. Codes and misspellings are never guessed at."""
    by_name = _by_name()
    if standard := by_name.get(_name_key(species.code)):
        return standard
    if look_up(species.code).scientific_name:
        return None  # another listed species
    return by_name.get(_name_key(species.scientific_name))


def why_no_standard(species: Species) -> str:
    if not species.code:
        return "No PSD or relative weight: the species is not named."
    words = f"No PSD or relative weight: Netlift has no standards for {species.code}."
    if look_up(species.code).scientific_name:
        return words
    if _name_key("Micropterus salmoides") in (_name_key(species.code), _name_key(species.scientific_name)):
        return (
            f"{words} Micropterus salmoides now names the Florida bass. For largemouth bass, write Largemouth bass, "
            "or give Micropterus nigricans in the plan."
        )
    if near := difflib.get_close_matches(_name_key(species.code), _by_name(), n=1, cutoff=0.8):
        return f"{words} If it is {_by_name()[near[0]].species}, spell it so, or give its scientific name in the plan."
    return f"{words} If that is a code or a local name, use the full name, or give its scientific name in the plan."


def _name_key(name: str) -> str:
    """Only the letters count, and "Bass, largemouth" is read as "largemouth bass"."""
    in_order = "".join(reversed(name.casefold().split(",")))
    return re.sub(r"[\W_]", "", in_order)


@cache
def _by_name() -> dict[str, Standard]:
    weights = {row["species"]: row for row in _rows("standard_weights.csv")}
    standards = {}
    for row in _rows("length_categories.csv"):
        name, weight = row["species"], weights[row["species"]]
        standard = Standard(
            species=name,
            starts_mm={each: float(row[f"{each}_mm"]) for each in CATEGORIES if row[f"{each}_mm"]},
            starts_in={each: float(row[f"{each}_in"]) for each in CATEGORIES if row[f"{each}_in"]},
            categories_source=_source(row),
            intercept=float(weight["intercept"]),
            slope=float(weight["slope"]),
            shortest_mm=float(weight["shortest_mm"]),
            weight_source=_source(weight),
        )
        standards[_name_key(name)] = standard
        standards[_name_key(look_up(name).scientific_name or name)] = standard
    return standards | {_name_key(other): standards[_name_key(name)] for other, name in _OTHER_NAMES.items()}


def _source(row: dict[str, str]) -> str:
    return f"{row['source']} [{row['note']}]" if row["note"] else row["source"]


def _rows(file_name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(file_name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
