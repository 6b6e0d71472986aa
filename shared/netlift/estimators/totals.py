"""The total of size groups, which are estimated apart because nets catch large fish more readily."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from netlift.estimators.counts import Array, Mask
from netlift.estimators.daily_estimates import DailyEstimates, Doubt, doubt_if
from netlift.estimators.result import Estimate, running_result


def summed(groups: Sequence[DailyEstimates], seen: Mask) -> DailyEstimates:
    """`seen` tells, for each group and day, whether any of its fish had been caught by then.

    Each side of the interval adds the groups' own margins in quadrature, which keeps their skew (the method
    of variance estimates recovery, MOVER).
    """
    estimate, lower, upper, error, doubts = (
        np.array([getattr(group, name) for group in groups])
        for name in ("estimate", "lower", "upper", "standard_error", "doubts")
    )
    known = ~np.isnan(estimate)

    def combined(margins: Array) -> Array:
        return np.asarray(np.sqrt(np.where(known, margins**2, 0).sum(axis=0)))

    total = np.where(known.any(axis=0), np.nansum(estimate, axis=0), np.nan)
    missing = (seen & ~known).any(axis=0)
    highest = np.where(missing, np.nan, total + combined(upper - estimate))
    return DailyEstimates(
        estimate=total,
        lower=np.maximum(total - combined(estimate - lower), 0),
        upper=highest,
        standard_error=np.where(missing | np.isnan(total), np.nan, combined(error)),
        doubts=doubt_if(np.isnan(total), Doubt.NO_GROUP)
        | doubt_if((known & (doubts & Doubt.FEW_MARKED != 0)).any(axis=0), Doubt.FEW_MARKED)
        | doubt_if(missing, Doubt.GROUP_MISSING)
        | doubt_if((known & (doubts != 0)).any(axis=0), Doubt.GROUP_WEAK)
        | doubt_if(np.isnan(highest), Doubt.NO_UPPER_BOUND),
    )


def total_of_groups(groups: Sequence[Estimate]) -> Estimate:
    """From finished estimates. A group is seen from the day of its first unmarked fish."""

    def by_day(group: Estimate, name: str) -> Array:
        return np.array([getattr(day, name) for day in group.days], dtype=float)

    parts = [
        DailyEstimates(
            estimate=by_day(group, "estimate"),
            lower=by_day(group, "lower"),
            upper=by_day(group, "upper"),
            standard_error=by_day(group, "standard_error"),
            doubts=np.array([day.status != "ok" for day in group.days], dtype=np.int64),
        )
        for group in groups
    ]
    handled = np.array([by_day(group, "handled") for group in groups])
    days = [day.day for day in groups[0].days if day.day is not None]
    running = summed(parts, handled > 0)
    total = running_result(running, handled.sum(axis=0), days, groups[0].method, groups[0].level)
    warnings = [f"Size group {group.size_group}: {words}" for group in groups for words in group.warnings]
    return replace(total, size_groups=tuple(groups), warnings=tuple(warnings))
