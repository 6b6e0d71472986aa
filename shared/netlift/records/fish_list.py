"""Common North American freshwater fish. A survey can add any other by name.

`longest_mm` is a generous round figure that only prompts a question. It is no record of size.
"""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from netlift.records.codes import fold


@dataclass(frozen=True)
class ListedFish:
    name: str
    scientific_name: str = ""
    longest_mm: int = 3000


@cache
def listed_fish() -> dict[str, ListedFish]:
    """By folded name."""
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    return {fold(name): ListedFish(name, scientific, int(longest)) for name, scientific, longest in rows}


def look_up(name: str) -> ListedFish:
    return listed_fish().get(fold(name), ListedFish(name))
