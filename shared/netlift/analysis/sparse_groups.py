"""Joining a sparse size group to its neighbour, for the total and the forecast.

A group with few recaptures biases the total, and one with none takes its upper bound away. But joining assumes that
the two are caught alike. So only a small part of the catch is joined, and only if its own recaptures do not speak
against that. Any other sparse group stays apart, and the total is weak until it has been netted enough.
"""

from dataclasses import dataclass
from itertools import pairwise

from netlift.estimators.counts import ROUNDING, Counts, running_sum
from netlift.estimators.daily_estimates import ENOUGH_RECAPTURES
from netlift.estimators.tails import poisson_at_most

SMALL_PART = 0.2  # of the fish handled
ENOUGH_FOR_A_LINE = 30  # fish, for the methods that need no recaptures

Labels = tuple[str, ...]  # neighbouring size groups that are estimated as one


@dataclass(frozen=True)
class _Part:
    """As of one day."""

    labels: Labels
    handled: float
    recaptures: float
    measured_recaptures: float
    mark_days: float  # the marks at large, added up over the days

    def joined_to(self, longer: "_Part") -> "_Part":
        return _Part(
            labels=self.labels + longer.labels,
            handled=self.handled + longer.handled,
            recaptures=self.recaptures + longer.recaptures,
            measured_recaptures=self.measured_recaptures + longer.measured_recaptures,
            mark_days=self.mark_days + longer.mark_days,
        )


def parts_by_day(groups: dict[str, Counts], *, uses_marks: bool) -> list[list[Labels]]:
    """For each day, how the groups that had been seen by then are joined. Later days do not change it."""
    daily = []
    for label, counts in groups.items():
        recaptures = running_sum(counts.recaptures)
        measured = recaptures if counts.sharing is None else counts.sharing.measured_recaptures
        columns = (counts.handled, recaptures, measured, running_sum(counts.at_large))
        daily.append([_Part((label,), *values) for values in zip(*(each.tolist() for each in columns), strict=True)])
    return [_joined([p for p in parts if p.handled or p.recaptures], uses_marks) for parts in zip(*daily, strict=True)]


def _joined(parts: list[_Part], uses_marks: bool) -> list[Labels]:
    small = SMALL_PART * sum(part.handled for part in parts)

    def may_join(part: _Part, neighbour: _Part) -> bool:
        if part.handled > small:
            return False
        if not uses_marks:
            return part.handled < ENOUGH_FOR_A_LINE
        if part.measured_recaptures >= ENOUGH_RECAPTURES - ROUNDING:
            return False
        at_neighbours_rate = part.mark_days * neighbour.recaptures / max(neighbour.mark_days, 1)
        return poisson_at_most(part.recaptures, at_neighbours_rate) >= 0.05

    while True:
        pairs = [(a, b) for a, b in pairwise(parts) if may_join(a, b) or may_join(b, a)]
        if not pairs:
            return [part.labels for part in parts]
        shorter, longer = min(pairs, key=lambda pair: pair[0].handled + pair[1].handled)
        index = parts.index(shorter)
        parts[index : index + 2] = [shorter.joined_to(longer)]
