"""What a convergence chart shows, and its scale: the same on the tablet and at the office."""

import math
from collections.abc import Sequence
from dataclasses import replace

from netlift.estimators.methods import METHODS
from netlift.estimators.result import Estimate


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
