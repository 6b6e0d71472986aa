"""Holding simulated surveys' results against the truth."""

from collections.abc import Iterable
from statistics import median

import numpy as np

import netlift
from netlift.api.population import _counts, _with_history
from netlift.estimators.counts import Counts
from netlift.estimators.daily_estimates import DailyEstimates
from netlift.estimators.methods import METHODS
from netlift.estimators.settings import Settings

TARGET = 0.25


def as_counts(caught: list[int], recaptures: list[int] | None = None, repeats: list[int] | None = None) -> Counts:
    return _with_history(_counts(caught, recaptures, None, None, None), repeats)


def last_days_estimate(method: str, counts: Counts) -> netlift.Estimate:
    """Much quicker than `netlift.estimate` for the methods that search, as it skips the earlier days."""
    return METHODS[method].estimate(counts, Settings(first_wanted=len(counts) - 1), range(1, len(counts) + 1))


def holds(result: netlift.Estimate, truth: int) -> bool:
    return (result.lower or 0) <= truth <= (np.inf if result.upper is None else result.upper)


def holds_on(day: int, daily: DailyEstimates, truth: int) -> bool:
    """For a day whose interval has both limits. Fish are whole, and limits are shown rounded."""
    return bool(round(daily.lower[day]) <= truth <= round(daily.upper[day]))


def summary(results: Iterable[netlift.Estimate], truth: int) -> str:
    """Coverage, median bias and median half-width, over the surveys that gave an estimate."""
    known = [result for result in results if result.estimate is not None]
    width = median(np.inf if result.precision is None else result.precision for result in known)
    bias = median(result.estimate or 0 for result in known) / truth - 1
    coverage = share(holds(result, truth) for result in known)
    return f"{coverage:.1%}, {bias:+.0%}, {'open' if width == np.inf else f'±{width:.0%}'}"


def share(outcomes: Iterable[bool]) -> float:
    return float(np.mean(list(outcomes)))
