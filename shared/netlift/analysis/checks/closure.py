"""Did the population stay the same? If so, R/C against M is a line through the origin."""

from dataclasses import dataclass

import numpy as np

from netlift.analysis.checks.outcome import Subject, Test
from netlift.estimators.tails import normal_above, t_above
from netlift.records.days import Day

FEWEST_DAYS, FEWEST_RECAPTURES = 4, 10


@dataclass(frozen=True)
class ClosureDay:
    day: Day
    at_large: float
    recaptures: float
    expected: float  # recaptures, were R/C on the line
    marked_share: float
    running_estimate: float | None


@dataclass(frozen=True)
class ClosureFigures:
    days: list[ClosureDay]
    drift: float  # the daily change in recaptures / expected
    p: float


def check_closure(subject: Subject) -> Test:
    tallies = subject.tallies()
    pooled = tallies.pooled
    used = (pooled.caught > 0) & (pooled.at_large > 0)
    if used.sum() < FEWEST_DAYS or pooled.recaptures.sum() < FEWEST_RECAPTURES:
        return Test(
            name="Closure",
            if_quiet=f"It takes {FEWEST_DAYS} days with marks at large, and {FEWEST_RECAPTURES} recaptures.",
        )

    # Fit a line for each size group, and add up the recaptures that the lines predict for each day.
    expected, variance = np.zeros(len(pooled)), np.zeros(len(pooled))
    for counts in tallies.groups_or_pooled:
        at_large = np.maximum(counts.at_large, 0)
        share = np.minimum(at_large * counts.recaptures.sum() / max(float(counts.caught @ at_large), 1e-9), 1)
        expected += counts.caught * share
        variance += counts.caught * share * (1 - share)
    used &= variance > 0
    df = int(used.sum()) - 2
    if df < 1:
        return Test(name="Closure", if_quiet="Nearly every fish is marked, which leaves nothing to test.")

    # Test for a trend in R / expected over the days, by weighted regression. The larger of two p-values is used:
    # one assumes binomial scatter, and the other uses the scatter that was seen.
    weight = expected[used] ** 2 / variance[used]
    x, y = np.flatnonzero(used).astype(float), pooled.recaptures[used] / expected[used]
    x, y = x - np.average(x, weights=weight), y - np.average(y, weights=weight)
    slope = (weight * x) @ y / (weight @ x**2)
    scatter = weight @ (y - slope * x) ** 2 / df
    z = abs(slope) * np.sqrt(weight @ x**2)
    p = 2 * max(normal_above(z), t_above(z / np.sqrt(max(scatter, 1e-12)), df))

    if slope < 0:
        fault = (
            "the estimate drifts upward: fish may be arriving, or marked ones dying, leaving or losing their "
            "marks, so it is too high for the start of the survey."
        )
    else:
        fault = (
            "the estimate drifts downward: unmarked fish may be leaving, or marked ones slow to mix or drawn "
            "to the nets, so early and late days describe different populations."
        )

    def figures() -> ClosureFigures:
        result = subject.fit().result
        days = [
            ClosureDay(
                day=tallies.days[i],
                at_large=pooled.at_large[i],
                recaptures=pooled.recaptures[i],
                expected=expected[i],
                marked_share=pooled.recaptures[i] / pooled.caught[i],
                running_estimate=result.days[i].estimate,
            )
            for i in np.flatnonzero(used)
        ]
        return ClosureFigures(days, slope, p)

    quiet = "The marked share grows in step with the marks, and the estimate does not drift."
    return Test(name="Closure", p=float(p), if_quiet=quiet, if_fired=fault, figures=figures)
