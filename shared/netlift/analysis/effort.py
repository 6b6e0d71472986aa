"""The one unit of effort that a falling catch is fitted in. Hours cannot be added to net-nights."""

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import fmean

from netlift.records import RecordedLift


def main_unit(recorded_lifts: Iterable[RecordedLift]) -> str:
    """That of the most lifts. A tie goes to the unit that sorts first, which is the net-night if it is in use."""
    lifts = Counter(recorded.lift.effort_unit for recorded in recorded_lifts if not recorded.lift.compromised)
    return max(sorted(lifts), key=lifts.__getitem__, default="")


def effort_to_catch(fish: Sequence[float], catch: Sequence[float], effort: Sequence[float]) -> list[float]:
    """By day, the effort that `fish` would have taken at the mean catch per effort of the nearest day on each side.

    DeLury's method adds up effort, so this is how it learns of the fish that were taken by gear in another unit.
    """
    rates = {day: catch[day] / effort[day] for day in range(len(fish)) if catch[day] and effort[day]}
    needed = [0.0] * len(fish)
    for day, taken in enumerate(fish):
        if taken and rates:
            before = [rate for other, rate in rates.items() if other <= day]
            after = [rate for other, rate in rates.items() if other >= day]
            needed[day] = taken / fmean(before[-1:] + after[:1])
    return needed
