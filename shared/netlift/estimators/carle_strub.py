"""Removal in two or more passes of equal effort (Carle and Strub 1978).

The k passes catch c₁ … cₖ. T = Σc, and X = Σ (k - i) cᵢ, which is greater the more the catch comes early.
"""

import numpy as np

from netlift.estimators.counts import Array, Counts, Mask, running_sum
from netlift.estimators.daily_estimates import DailyEstimates, Doubt, doubt_if
from netlift.estimators.quantiles import normal_quantile, t_values
from netlift.estimators.searches import first_whole_number
from netlift.estimators.settings import Settings
from netlift.estimators.special import log_factorial

EFFORT_TOLERANCE = 0.02  # passes whose efforts differ by no more than this share count as equal
_LARGEST = 1e12


def carle_strub(counts: Counts, settings: Settings) -> DailyEstimates:
    """The smallest whole N ≥ T with (N + 1) / (N - T + 1) × Π (kN - X - T + 1 + k - i) / (kN - X + 2 + k - i) ≤ 1"""
    k, t, x = sums(counts)

    def is_enough(n: Array) -> Mask:
        # Each product is of k consecutive numbers, and so a ratio of two factorials.
        above, below = k * n - x - t, k * n - x + 1
        log_ratio = np.log((n + 1) / (n - t + 1)) + log_factorial(above + k) - log_factorial(above)
        return np.asarray(log_ratio - (log_factorial(below + k) - log_factorial(below)) <= 1e-9)

    # The ratio creeps back to 1 as N grows, where rounding hides it. So first find the nearest N that is surely enough.
    enough = np.ceil(t) + 1
    while (too_few := ~is_enough(enough) & (enough < _LARGEST)).any():
        enough = np.where(too_few, 2 * enough, enough)
    n = first_whole_number(is_enough, np.ceil(t), enough)

    # Zippin's variance, where p is a fish's chance of capture in one pass.
    p = t / (k * n - x)
    q = 1 - p
    error = np.sqrt(n * (1 - q**k) * q**k / ((1 - q**k) ** 2 - (p * k) ** 2 * q ** (k - 1)))

    # The fish left behind are taken as log-normal, so that the interval leans upward and never goes below T.
    z = normal_quantile((1 + settings.level) / 2)
    widened = error * _widening(counts, n, settings.level)
    left = n - t
    stretch = np.exp(z * np.sqrt(np.log1p((widened / np.maximum(left, 1)) ** 2)))
    lower = t + left / stretch
    upper = np.maximum(t + left * stretch, n + z * widened)

    # If every pass caught alike, X would have this mean and variance.
    fall = (x - t * (k - 1) / 2) / np.sqrt(t * (k**2 - 1) / 12)
    doubts = doubt_if(k < 2, Doubt.TOO_FEW_PASSES) | doubt_if(unequal_effort(counts), Doubt.UNEQUAL_EFFORT)
    doubts |= doubt_if(~(fall > 0), Doubt.NOT_FALLING) | doubt_if(fall < z, Doubt.SLOPE_UNSURE)
    earlier = counts.earlier_catch
    return DailyEstimates(earlier + n, earlier + lower, earlier + upper, error, doubts)


def _widening(counts: Counts, n: Array, level: float) -> Array:
    """The factor on the standard error, where the passes scatter more than chance allows.

    Only the excess is estimated, so only it takes Student's t. Three passes are given the t of four, since one degree
    of freedom would make a third of sound surveys useless.
    """
    df = sums(counts)[0] - 2
    excess = np.where(df > 0, np.maximum(pearson(counts, n) / df - 1, 0), 0)
    return np.asarray(
        np.sqrt(1 + excess * (t_values(level, np.maximum(df, 2)) / normal_quantile((1 + level) / 2)) ** 2)
    )


def pearson(counts: Counts, n: Array) -> Array:
    """As of each pass: Σ (catch - expected)² / expected, for that pass's N and a steady chance of capture."""
    k, t, x = sums(counts)
    chance = t / (k * n - x)
    statistic = np.zeros(t.shape)
    for index in range(len(counts)):
        # This pass is a term of its own statistic and of every later one.
        since = np.s_[..., index:]
        expected = np.maximum(n[since] * chance[since] * (1 - chance[since]) ** index, 0.5)
        statistic[since] += (counts.unmarked[..., index, np.newaxis] - expected) ** 2 / expected
    return statistic


def sums(counts: Counts) -> tuple[Array, Array, Array]:
    """k, T and X, as of each pass."""
    t = running_sum(counts.unmarked)
    return running_sum(np.ones(t.shape)), t, running_sum(t) - t


def unequal_effort(counts: Counts) -> Mask:
    """As of each pass. A compromised net makes its pass unequal."""
    most = np.maximum.accumulate(counts.effort, axis=-1)
    least = np.minimum.accumulate(counts.effort, axis=-1)
    return np.asarray(most > least * (1 + EFFORT_TOLERANCE))
