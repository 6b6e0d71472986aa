"""New tags whose numbers lie far from the series that the crew is using."""

import re
from collections import Counter
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from netlift.analysis.tagged_fish import tagged_entries
from netlift.records import Catch, Lift, RecordedLift, Season
from netlift.records.caching import cached
from netlift.records.codes import fold

# Longer numbers, and those with letters among the digits, are PIT tags. They come out of the bag in no order.
_NUMBERED = re.compile(r"([^0-9]*)([0-9]{1,7})")
FEWEST_IN_SERIES = 20  # of a species. One with fewer may have a few tags of a size of its own
MOST_STRAY_SHARE = 0.1  # with more, the tags follow no series
LEAST_GAP = 100
TIMES_THE_USUAL_GAP = 50


class NumberedTag(NamedTuple):
    key: str
    prefix: str
    number: int
    species: str  # folded
    lift: Lift
    catch: Catch


def stray_tags(season: Season) -> list[NumberedTag]:
    """The first entry of each, if it was entered as a new fish."""
    first_entries: dict[str, NumberedTag] = {}
    for recorded in reversed(season.recorded_lifts):
        first_entries |= _numbered_tags(recorded)
    numbers: dict[str, list[int]] = {}
    for tag in first_entries.values():
        numbers.setdefault(tag.prefix, []).append(tag.number)
    neighbours = [(prefix, *pair) for prefix, series in numbers.items() for pair in pairwise(sorted(series))]
    if not neighbours:
        return []
    widest_gap = max(LEAST_GAP, TIMES_THE_USUAL_GAP * median(higher - lower for _, lower, higher in neighbours))
    in_series: dict[str, set[int]] = {prefix: set() for prefix in numbers}
    for prefix, lower, higher in neighbours:
        if higher - lower <= widest_gap:
            in_series[prefix].update((lower, higher))

    strays = [tag for tag in first_entries.values() if tag.number not in in_series[tag.prefix]]
    tags_of, strays_of = Counter(tag.species for tag in first_entries.values()), Counter(tag.species for tag in strays)
    return [
        tag
        for tag in strays
        if tags_of[tag.species] - strays_of[tag.species] >= FEWEST_IN_SERIES
        and strays_of[tag.species] <= MOST_STRAY_SHARE * tags_of[tag.species]
        and not tag.catch.recaptured
    ]


@cached
def _numbered_tags(recorded: RecordedLift) -> dict[str, NumberedTag]:
    tags: dict[str, NumberedTag] = {}
    for key, catch in tagged_entries(recorded):
        if parts := _NUMBERED.fullmatch(key):
            tags.setdefault(key, NumberedTag(key, parts[1], int(parts[2]), fold(catch.species), recorded.lift, catch))
    return tags
