"""Common North American freshwater fish, and other animals that nets catch. A survey can add any other by name.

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
    is_fish: bool = True

    @property
    def genus(self) -> str:
        return self.scientific_name.partition(" ")[0]


def _read_list(file_name: str, *, is_fish: bool) -> dict[str, ListedFish]:
    with Path(__file__).with_name(file_name).open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    return {fold(name): ListedFish(name, scientific, int(longest), is_fish) for name, scientific, longest in rows}


@cache
def listed_fish() -> dict[str, ListedFish]:
    """By folded name."""
    return _read_list("fish_list.csv", is_fish=True) | _read_list("bycatch_list.csv", is_fish=False)


def look_up(name: str) -> ListedFish:
    return listed_fish().get(fold(name), ListedFish(name))
