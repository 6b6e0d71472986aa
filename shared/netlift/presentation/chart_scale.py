"""What a convergence chart shows, and its scale: the same on the tablet and at the office."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from netlift.estimators.methods import METHODS
from netlift.estimators.result import Estimate
from netlift.records.days import LONG_GAP, Day, day_label, nights_between


def scale_top(days: Sequence[Estimate]) -> float:
    """A round number above the latest interval. The very wide limits of the first days may go off the chart."""
    known = [(day.estimate, day.upper or math.inf) for day in days if day.estimate is not None]
    if not known:
        return 1.0
    latest, latest_upper = known[-1]
    ceiling = max(2 * latest, min(latest_upper * 1.1, 4 * latest))  # two to four times the latest estimate
    highest = min(max(upper for _, upper in known) * 1.05, ceiling)
    # The scale has four divisions, and each is a round number.
    step = 10 ** math.floor(math.log10(max(highest, 4) / 4))
    return float(next(4 * step * nice for nice in (1, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10) if 4 * step * nice >= highest))


def _is_break(earlier: Day, later: Day) -> bool:
    return type(earlier) is not type(later) or nights_between(earlier, later) > LONG_GAP


def day_positions(days: Sequence[Day]) -> list[float]:
    """Each day's place along the chart, in days. A long gap is drawn short, so that it does not crush the season."""
    steps = [None if _is_break(a, b) else nights_between(a, b) for a, b in pairwise(days)]
    shortened = max(sum(step for step in steps if step) / 4, 1.5)
    positions = [0.0]
    for step in steps:
        positions.append(positions[-1] + (shortened if step is None else step))
    return positions


def break_positions(days: Sequence[Day]) -> list[float]:
    """The middle of each gap that is drawn short."""
    neighbours = zip(pairwise(days), pairwise(day_positions(days)), strict=True)
    return [(left + right) / 2 for (earlier, later), (left, right) in neighbours if _is_break(earlier, later)]


def day_ticks(days: Sequence[Day], room: int) -> list[tuple[float, str]]:
    """The places and words of the labels, on an axis that has room for that many. With a break, dates have years."""
    positions, with_years = day_positions(days), bool(break_positions(days))
    apart = positions[-1] / max(room, 1)
    ticks: list[tuple[float, str]] = []
    for position, day in reversed(list(zip(positions, days, strict=True))):
        if ticks and ticks[-1][0] - position < apart:
            continue
        if not isinstance(day, date):
            ticks.append((position, day_label(day) if with_years else str(day)))
        elif with_years:
            ticks.append((position, f"{day.day} {day:%b}\n{day.year:04}"))
        else:
            ticks.append((position, f"{day.day} {day:%b}"))
    return ticks


def charted_beside(second: Estimate | None) -> Estimate | None:
    """Beside a marking method, Leslie's weak days are left off, as they can be a fraction of the truth.

    While its latest estimate is weak, so are the earlier ones in hindsight, and it is left off altogether.
    """
    if second is None or not METHODS[second.method].uses_depletion:
        return second
    if second.status != "ok":
        return None
    days = [day if day.status == "ok" else replace(day, estimate=None, lower=None, upper=None) for day in second.days]
    return replace(second, days=tuple(days))
