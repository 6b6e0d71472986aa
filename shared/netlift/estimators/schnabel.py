"""Estimators for many days of marking and recapture, as Ricker (1975) and Crowe (1952) give them.

On each day C fish are caught, R of them recaptures, from a lake with M marks at large.
k counts the days with a catch. Each Σ runs to the day of the estimate.
"""

import numpy as np

from netlift.estimators.counts import Counts, running_sum
from netlift.estimators.daily_estimates import DailyEstimates, Doubt, doubt_if, recapture_doubts
from netlift.estimators.quantiles import normal_quantile, poisson_limits, t_values
from netlift.estimators.settings import Settings

POISSON_BELOW = 50  # recaptures; from there on the interval uses t


def schnabel(counts: Counts, settings: Settings) -> DailyEstimates:
    """N = ΣCM / ΣR"""
    return _schnabel(counts, settings.level, added=0)


def schnabel_chapman(counts: Counts, settings: Settings) -> DailyEstimates:
    """N = ΣCM / (ΣR + 1)"""
    return _schnabel(counts, settings.level, added=1)


def _schnabel(counts: Counts, level: float, added: int) -> DailyEstimates:
    sum_cm = running_sum(counts.caught * counts.at_large)
    sum_r = running_sum(counts.recaptures)
    k = running_sum(counts.caught > 0)
    divisor = sum_r + added
    estimate = sum_cm / divisor

    # Var(1/N) = divisor / (ΣCM)², so limits for 1/N are limits for the divisor.
    margin = t_values(level, k - 1) * np.sqrt(divisor)
    fewest, most = divisor - margin, divisor + margin
    # With very few days t is so large that it leaves no upper bound, so the Poisson limits are kept.
    exact = (sum_r < POISSON_BELOW) | ~(fewest > 0)
    low, high = poisson_limits(level, sum_r[exact])
    fewest[exact], most[exact] = low + added, high + added
    return DailyEstimates(
        estimate, sum_cm / most, sum_cm / fewest, estimate / np.sqrt(divisor), recapture_doubts(sum_r)
    )


def schumacher(counts: Counts, settings: Settings) -> DailyEstimates:
    """N = ΣCM² / ΣRM (Schumacher and Eschmeyer 1943)"""
    c, r, m = counts.caught, counts.recaptures, counts.at_large
    sum_cm2, sum_rm = running_sum(c * m**2), running_sum(r * m)
    k = running_sum(c > 0)
    estimate = sum_cm2 / sum_rm

    # S = ΣR²/C - (ΣRM)² / ΣCM², and Var(1/N) = S / (k - 2) / ΣCM²
    s = np.maximum(running_sum(np.where(c > 0, r**2 / c, 0)) - sum_rm**2 / sum_cm2, 0)
    margin = t_values(settings.level, k - 2) * np.sqrt(s / (k - 2) / sum_cm2)
    # Cooper (1952): N √(N s² / ΣRM), with s² = S / (k - 1)
    error = np.where(k > 2, estimate * np.sqrt(estimate * s / (k - 1) / sum_rm), np.nan)
    lower, upper = 1 / (1 / estimate + margin), 1 / (1 / estimate - margin)
    return DailyEstimates(estimate, lower, upper, error, recapture_doubts(running_sum(r)))


def chapman_1951(counts: Counts, settings: Settings) -> DailyEstimates:
    """The mean of the daily CM/R, weighted by (CM)² / ((C - R)(M - R)), over days with 0 < R < min(C, M)."""
    c, r, m = counts.caught, counts.recaptures, counts.at_large
    used = (r > 0) & (r < np.minimum(c, m))
    weight = np.where(used, (c * m) ** 2 / ((c - r) * (m - r)), 0)
    estimate = running_sum(np.where(used, weight * c * m / r, 0)) / running_sum(weight)

    # Var(N) = N / Σ[CM / ((N - C)(N - M))]. Row t holds the terms for day t's N.
    n = estimate[:, np.newaxis]
    terms = np.tril(np.where(used, c * m / (np.maximum(n - c, 0) * np.maximum(n - m, 0)), 0)).sum(axis=1)
    error = np.where(np.isfinite(terms), np.sqrt(estimate / terms), np.nan)
    margin = normal_quantile((1 + settings.level) / 2) * error
    doubts = recapture_doubts(running_sum(r)) | doubt_if(running_sum(used) == 0, Doubt.NO_USABLE_DAY)
    return DailyEstimates(estimate, estimate - margin, estimate + margin, error, doubts)
