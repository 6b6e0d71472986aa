"""The classes that fish were tallied in. Such a fish is stored at the middle of its class, and no sum may cut finer."""

import math
from typing import NamedTuple

from netlift.records import RecordedLift, Season
from netlift.records.caching import cached
from netlift.records.units import convert


class TalliedClass(NamedTuple):
    start: float
    width: float

    def is_cut_by(self, length: float) -> bool:
        return self.start < length < round(self.start + self.width, 9)

    @property
    def middle(self) -> float:
        return round(self.start + self.width / 2, 9)


@cached
def _classes_in_lift(recorded: RecordedLift, species: str, unit: str) -> set[TalliedClass]:
    classes = set()
    for catch in recorded.of(species):
        if catch.length_class is not None and (start := catch.class_start) is not None:
            width = convert(catch.length_class, catch.length_unit, unit)
            classes.add(TalliedClass(convert(start, catch.length_unit, unit), width))
    return classes


@cached
def tallied_classes(season: Season, species: str, unit: str) -> list[TalliedClass]:
    return sorted({each for recorded in season.recorded_lifts for each in _classes_in_lift(recorded, species, unit)})


def whole_classes(width: float, classes: list[TalliedClass]) -> float:
    """The width, raised to a whole number of the widest class. Any other would leave some classes empty or doubled."""
    if not classes:
        return width
    widest = max(each.width for each in classes)
    return round(widest * math.ceil(round(width / widest, 9)), 9)
