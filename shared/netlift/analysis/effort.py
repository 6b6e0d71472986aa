"""The one unit of effort that a falling catch is fitted in. Hours cannot be added to net-nights."""

from collections import Counter
from collections.abc import Iterable, Sequence

from netlift.records import RecordedLift


def main_unit(recorded_lifts: Iterable[RecordedLift]) -> str:
    """That of the most lifts. A tie goes to the unit that sorts first, which is the net-night if it is in use."""
    lifts = Counter(recorded.lift.effort_unit for recorded in recorded_lifts if not recorded.lift.compromised)
    return max(sorted(lifts), key=lifts.__getitem__, default="")


def effort_to_catch(fish: Sequence[float], catch: Sequence[float], effort: Sequence[float]) -> list[float]:
    """By day, the effort that `fish` would have taken at the latest catch per effort, or else at the first.

    DeLury's method adds up effort, so this is how it learns of the fish that were taken by gear in another unit.
    """
    per_fish = {day: effort[day] / catch[day] for day in range(len(fish)) if catch[day] and effort[day]}
    latest = next(iter(per_fish.values()), 0.0)
    needed = []
    for day, taken in enumerate(fish):
        latest = per_fish.get(day, latest)
        needed.append(taken * latest)
    return needed
