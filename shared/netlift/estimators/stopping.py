"""When a survey has netted enough.

A crew stops on the first day that it is told to, and the first day on which an interval is narrow is often a lucky
one. So the method's own interval is not enough: a more careful one must agree, and there must be enough days.
"""

from dataclasses import replace

import numpy as np

from netlift.estimators.counts import Counts, Mask, running_sum
from netlift.estimators.daily_estimates import DailyEstimates, Doubt
from netlift.estimators.methods import METHODS, Method, Needs
from netlift.estimators.settings import Settings
from netlift.estimators.totals import summed

# Until this netting day, a marking estimate must not hang on one or two large catches.
BALANCED_UNTIL_DAY = 8
FEWEST_EFFECTIVE_DAYS = 3.5
NOTICEABLY_WIDER = 1.1


def judge_of(method: Method) -> Method:
    """The method whose interval the stop is judged by."""
    if method.stop.judged_by is None:
        return method
    # A formula that is in the catalogue brings its own way of being forecast.
    listed = (each for each in METHODS.values() if each.formula is method.stop.judged_by)
    return next(listed, replace(method, formula=method.stop.judged_by))


def total_to_act_on(method: Method, groups: list[Counts], settings: Settings) -> DailyEstimates:
    """The total of the size groups. Its doubts are all of theirs that stand in the way of stopping."""
    parts = [method.run(counts, settings) for counts in groups]
    seen = np.array([counts.seen for counts in groups])
    doubts = np.zeros_like(parts[0].doubts)
    for part, counts, is_seen in zip(parts, groups, seen, strict=True):
        # When nearly every fish has been caught, an estimate a little below their number is no reason to go on.
        excused = np.where(part.upper >= counts.fewest_fish, int(Doubt.BELOW_HANDLED), 0)
        doubts |= np.where(is_seen, part.doubts & ~excused, 0)
    return replace(summed(parts, seen), doubts=doubts)


def within_target(total: DailyEstimates, target: float) -> Mask:
    with np.errstate(invalid="ignore"):
        return np.asarray((total.precision <= target) & (total.doubts == 0))


def careful_is_wider(method: Method, own: DailyEstimates, careful: DailyEstimates) -> Mask:
    """The days on which the crew is told to report the judge's interval instead of the method's own."""
    if Needs.EQUAL_EFFORT in method.needs:
        # Carle-Strub's own interval allows for scatter, and Leslie's can go below the fish already caught.
        return np.zeros(own.doubts.shape, dtype=bool)
    return np.asarray(careful.precision > NOTICEABLY_WIDER * own.precision)


def enough_days(method: Method, groups: list[Counts]) -> Mask:
    """Whether, by each day, the days are enough to show if they disagree with each other."""
    if not method.pools_days:
        return running_sum(groups[0].effort > 0) >= method.stop.fewest_days
    netting_days = running_sum(np.sum([counts.caught for counts in groups], axis=0) > 0)
    weight = np.sum([counts.caught * counts.at_large for counts in groups], axis=0)  # CM, a day's say in the estimate
    balanced = running_sum(weight) ** 2 >= FEWEST_EFFECTIVE_DAYS * running_sum(weight**2)
    return np.asarray((netting_days >= method.stop.fewest_days) & (balanced | (netting_days >= BALANCED_UNTIL_DAY)))


def days_reached(method: Method, groups: list[Counts], settings: Settings, target: float) -> Mask:
    """Whether the target stood as reached at the end of each day."""
    totals = [total_to_act_on(judge, groups, settings) for judge in dict.fromkeys([method, judge_of(method)])]
    return days_reached_by(method, groups, totals, target)


def days_reached_by(method: Method, groups: list[Counts], totals: list[DailyEstimates], target: float) -> Mask:
    """The same, given the totals of the method and of its judge."""
    reached = enough_days(method, groups)
    for total in totals:
        reached &= within_target(total, target)
    return reached
