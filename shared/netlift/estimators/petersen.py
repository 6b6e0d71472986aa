"""Estimators from one recapture run: C fish caught, R of them recaptures, with M marks at large."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from netlift.estimators.counts import ROUNDING, Array, Counts, running_sum
from netlift.estimators.daily_estimates import (
    ENOUGH_RECAPTURES,
    DailyEstimates,
    Doubt,
    Doubts,
    doubt_if,
    recapture_doubts,
)
from netlift.estimators.settings import Settings

_LARGEST = 10**13  # an upper limit beyond this is no bound
_OR_MORE, _OR_FEWER = +1, -1


def petersen(counts: Counts, settings: Settings) -> DailyEstimates:
    m, c, r, doubts = _recapture_run(counts, settings.run_start)
    variance = m**2 * c * (c - r) / r**3
    return DailyEstimates(m * c / r, *_limits(m, c, r, settings.level), np.sqrt(variance), doubts)


def petersen_chapman(counts: Counts, settings: Settings) -> DailyEstimates:
    m, c, r, doubts = _recapture_run(counts, settings.run_start)
    variance = (m + 1) * (c + 1) * (m - r) * (c - r) / ((r + 1) ** 2 * (r + 2))
    estimate = (m + 1) * (c + 1) / (r + 1) - 1
    return DailyEstimates(estimate, *_limits(m, c, r, settings.level), np.sqrt(variance), doubts)


def petersen_bailey(counts: Counts, settings: Settings) -> DailyEstimates:
    """As Workman (1971) gives it."""
    m, c, r, doubts = _recapture_run(counts, settings.run_start)
    variance = m**2 * (c + 1) * (c - r) / ((r + 1) ** 2 * (r + 2))
    return DailyEstimates(m * (c + 1) / (r + 1), *_limits(m, c, r, settings.level), np.sqrt(variance), doubts)


def _recapture_run(counts: Counts, start: int | None) -> tuple[Array, Array, Array, Doubts]:
    """M, C and R as of each day. With no `start`, the run is the latest day with a catch."""
    days = np.arange(len(counts))
    if start is None:
        latest = np.maximum.accumulate(np.where(counts.caught > 0, days, 0))
        r = counts.recaptures[latest]
        return counts.at_large[latest], counts.caught[latest], r, _run_doubts(r, counts)
    in_run = days >= start
    m = np.full(len(counts), counts.at_large[start] if start < len(counts) else 0.0)
    c = running_sum(np.where(in_run, counts.caught, 0))
    r = running_sum(np.where(in_run, counts.recaptures, 0))
    new_marks = np.where(in_run, counts.marked, 0)
    doubts = doubt_if(running_sum(new_marks) > new_marks, Doubt.MARKED_DURING_RUN)
    doubts |= _run_doubts(r, counts) | doubt_if(m <= 0, Doubt.NONE_IN_RUN)
    return m, c, r, np.where(in_run, doubts, Doubt.RUN_NOT_BEGUN.value)


def _run_doubts(r: Array, counts: Counts) -> Doubts:
    """Where other days have recaptures too, the words must say that only the run's are meant."""
    of_the_run = doubt_if(r < ENOUGH_RECAPTURES - ROUNDING, Doubt.FEW_IN_RUN) | doubt_if(r <= 0, Doubt.NONE_IN_RUN)
    return np.where(running_sum(counts.recaptures) > r + ROUNDING, of_the_run, recapture_doubts(r))


def _limits(m: Array, c: Array, r: Array, level: float) -> tuple[Array, Array]:
    runs = zip(*(np.rint(values).astype(int).tolist() for values in (m, c, r)), strict=True)
    limits = np.array([hypergeometric_limits(*run, level) for run in runs]).reshape(-1, 2)
    return limits[:, 0], limits[:, 1]


@lru_cache(maxsize=16384)
def hypergeometric_limits(m: int, c: int, r: int, level: float) -> tuple[float, float]:
    """The least and greatest N at which neither tail of R is rarer than half of 1 - level."""
    if not 0 < r <= min(m, c):  # R can exceed M in a run of several days, and then there are no limits
        return math.nan, math.nan
    tail = (1 - level) / 2
    likeliest = m * c // r
    lower = _first(lambda n: _tail(n, m, c, r, _OR_FEWER) >= tail, m + c - r, likeliest)
    beyond = _first(lambda n: _tail(n, m, c, r, _OR_MORE) < tail, likeliest, _LARGEST)
    return float(lower), float(beyond - 1) if beyond < _LARGEST else math.nan


def fewest_likely_recaptures(n: int, m: int, c: int, chance: float) -> int:
    """The greatest R that a run has at least this chance of reaching, in a lake of n fish."""
    return _first(lambda r: _tail(n, m, c, r, _OR_MORE) < chance, max(m + c - n, 0) + 1, min(m, c) + 1) - 1


def _first(holds: Callable[[int], bool], low: int, high: int) -> int:
    """The first number from `low` at which `holds` turns true, or else `high`."""
    while low < high:
        middle = max(low, min(math.isqrt(low * high), high - 1))
        low, high = (low, middle) if holds(middle) else (middle + 1, high)
    return low


def _tail(n: int, m: int, c: int, r: int, direction: int) -> float:
    """The chance of r recaptures or more, or of r or fewer, in a lake of n fish."""
    reach = 30 + 14 * math.isqrt(r)  # beyond this, chances are too small to count
    mode = (m + 1) * (c + 1) // (n + 2)
    if abs(mode - r) > reach:
        return float((mode - r) * direction > 0)
    x = np.arange(max(0, m + c - n, r - 2 * reach), min(m, c, r + 2 * reach) + 1, dtype=float)
    before = x[:-1]
    steps = np.log((m - before) * (c - before) / ((before + 1) * (n - m - c + before + 1)))
    logs = np.concatenate(([0.0], np.cumsum(steps)))
    chances = np.exp(logs - logs.max())
    return float(chances[(x - r) * direction >= 0].sum() / chances.sum())
