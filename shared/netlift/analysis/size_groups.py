"""Which size group a fish belongs to."""

import math
import re
from bisect import bisect_right
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from itertools import pairwise

from netlift.records import AgedSample, Catch, Loss, RecordedLift, Season, Species
from netlift.records.caching import cached
from netlift.records.codes import code_order, fold
from netlift.records.units import convert


class NoGroup(Enum):
    UNMEASURED = "has no length that fits one group"
    UNDERSIZED = "is below the minimum size"


UNMEASURED = NoGroup.UNMEASURED
UNDERSIZED = NoGroup.UNDERSIZED
ALL_SIZES = ""  # the one group of a species that has no size groups

Size = str | NoGroup  # a size group's label, or why a fish is in none

_NUMBER = r"([0-9]+(?:[.,][0-9]+)?)"


def edge_labels(edges: tuple[float, ...]) -> tuple[str, ...]:
    """Worded so that a spreadsheet does not take them for dates, as it would `4-6`."""
    if not edges:
        return ()
    return (f"under {edges[0]:g}", *(f"{a:g} to <{b:g}" for a, b in pairwise(edges)), f"{edges[-1]:g}+")


@lru_cache(maxsize=1024)
def label_span(label: str) -> tuple[float, float] | None:
    """The shortest and longest length that a label such as `2.8-3.5`, `under 4` or `8+` stands for."""
    text = re.sub(r'(mm|cm|inches|inch|in|")', "", fold(label))
    lengths = [float(number.replace(",", ".")) for number in re.findall(_NUMBER, text)]
    shape = re.sub(_NUMBER, "#", text)
    if re.fullmatch(r"(under|<=?|≤)#", shape):
        return 0, lengths[0]
    if re.fullmatch(r"#\+|(over|>=?|≥)#", shape):
        return lengths[0], math.inf
    return (lengths[0], lengths[-1]) if re.fullmatch(r"#((-|–|to)<?#)?", shape) else None


@dataclass(frozen=True)
class Sizing:
    """A species' size groups: those of its plan, or else the labels that its catches carry."""

    labels: tuple[str, ...]
    edges: tuple[float, ...]
    min_size: float | None
    unit: str

    @property
    def estimated_sizes(self) -> list[Size]:
        return list(self.labels or [ALL_SIZES])

    @property
    def sizes(self) -> list[Size]:
        """All that `size_of` can give."""
        return [*self.estimated_sizes, UNDERSIZED, UNMEASURED]

    def size_of(self, fish: Catch | Loss | AgedSample) -> Size:
        if not self.labels and not self.min_size:
            return ALL_SIZES
        label = "" if isinstance(fish, AgedSample) else fish.size_group
        span = label_span(label) if fish.length is None else (fish.length, fish.length)
        if span is None:
            return self._label_spelt(label) or UNMEASURED
        shortest = convert(span[0], fish.length_unit, self.unit)
        longest = convert(span[1], fish.length_unit, self.unit)
        if self.min_size and shortest < self.min_size and longest <= self.min_size:
            return UNDERSIZED
        if not self.labels:
            return ALL_SIZES
        if not self.edges:
            return self._label_spelt(label) or self._label_holding(shortest)
        index = bisect_right(self.edges, shortest)
        fits_one_group = index == len(self.edges) or longest <= self.edges[index]
        return self.labels[index] if fits_one_group else UNMEASURED

    def _label_spelt(self, label: str) -> str | None:
        """The group that a catch names, where the groups are the catches' own labels."""
        if not label or self.edges:
            return None
        return next((each for each in self.labels if fold(each) == fold(label)), None)

    def _label_holding(self, length: float) -> Size:
        """Labels such as 2.8-3.5 and 3.6-4.5 leave gaps, which belong to the group below."""
        spans = {label: span for label in self.labels if (span := label_span(label))}
        starting_below = [label for label, (shortest, _) in spans.items() if shortest <= length]
        if not starting_below or length > max(longest for _, longest in spans.values()):
            return UNMEASURED
        return starting_below[-1]


def sizing_of(season: Season, species: Species) -> Sizing:
    unit = species.length_unit or season.survey.length_unit
    if species.sizes_pooled:
        return Sizing((), (), species.min_size, unit)
    labels = edge_labels(species.size_groups) or _labels_in_use(season, species.code)
    return Sizing(labels, species.size_groups, species.min_size, unit)


@cached
def _labels_in_lift(recorded: RecordedLift, species: str) -> set[str]:
    return {catch.size_group for catch in recorded.of(species) if catch.size_group}


@cached
def _labels_in_use(season: Season, species: str) -> tuple[str, ...]:
    labels = {label for recorded in season.recorded_lifts for label in _labels_in_lift(recorded, species)}
    labels |= {loss.size_group for loss in season.losses if loss.size_group and fold(loss.species) == fold(species)}
    spellings = {fold(label): label for label in sorted(labels)}
    return tuple(sorted(spellings.values(), key=lambda s: (label_span(s) or (math.inf,), code_order(s))))


def merged_edges(sizing: Sizing, label: str) -> tuple[float, ...] | None:
    """The edges that join one group to its neighbour. None when the labels give no lengths."""
    spans = [span for span in map(label_span, sizing.labels) if span]
    edges = list(sizing.edges or (low for low, _ in spans[1:]))
    if len(edges) != len(sizing.labels) - 1 or not edges:
        return None
    del edges[min(sizing.labels.index(label), len(edges) - 1)]
    return tuple(edges)
