"""Which size group a fish belongs to."""

import math
import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from netlift.records import RecordedLift, Season, Species
from netlift.records.caching import cached
from netlift.records.codes import code_order, fold
from netlift.records.units import convert

UNMEASURED, UNDERSIZED = -1, -2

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
    def matters(self) -> bool:
        return bool(self.labels or self.min_size)

    def group(self, length: float | None, label: str, unit: str) -> int:
        """An index into `labels` (0 when there are none), or UNMEASURED or UNDERSIZED."""
        if not self.matters:
            return 0
        span = (length, length) if length is not None else label_span(label)
        low, high = (convert(end, unit, self.unit) for end in span) if span else (math.nan, math.nan)
        if self.min_size and low < self.min_size and high <= self.min_size:
            return UNDERSIZED
        if label and self.labels and not self.edges:
            return [fold(each) for each in self.labels].index(fold(label))
        if span is None:
            return UNMEASURED
        if self.edges:
            index = bisect_right(self.edges, low)
            return index if index == len(self.edges) or high <= self.edges[index] else UNMEASURED
        return self._label_holding(low) if self.labels else 0

    def _label_holding(self, length: float) -> int:
        """Labels such as 2.8-3.5 and 3.6-4.5 leave gaps, which belong to the group below."""
        spans = [(span, i) for i, span in enumerate(map(label_span, self.labels)) if span]
        below = [index for (low, _), index in spans if low <= length]
        return below[-1] if below and length <= max(high for (_, high), _ in spans) else UNMEASURED


def sizing_of(season: Season, species: Species) -> Sizing:
    unit = species.length_unit or season.survey.length_unit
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
