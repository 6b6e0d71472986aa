"""The whole number N that makes the daily recaptures likeliest, with a profile-likelihood interval.

Each day's R is hypergeometric: C fish drawn from N, of which M are marked. Up to a constant,

    ln L(N) = Σ [ln (N - M)! - ln (N - M - U)! - ln N! + ln (N - C)!],  with U = C - R.

All days are solved together: row t of each matrix holds the terms of the estimate for day t.
"""

from collections.abc import Callable

import numpy as np

from netlift.estimators.counts import ROUNDING, Array, Counts, Mask, running_sum
from netlift.estimators.daily_estimates import DailyEstimates, recapture_doubts
from netlift.estimators.dispersion import dispersion
from netlift.estimators.quantiles import normal_quantile, t_quantile
from netlift.estimators.settings import Settings

_LARGEST = 1e10  # an upper limit beyond this is no bound


def likelihood(counts: Counts, settings: Settings) -> DailyEstimates:
    included = np.tri(len(counts), dtype=bool) & (counts.caught > 0)  # row t: the days up to t that had a catch
    c = np.where(included, counts.caught, 0)
    r = np.where(included, counts.recaptures, 0)
    m = np.where(included, counts.at_large, 0)
    u = c - r

    def falling(n: Array) -> Mask:
        """Whether L(N) < L(N - 1)."""
        n = n[:, np.newaxis]
        return np.asarray(np.log1p((c * m - n * r) / (n * (n - m - u))).sum(axis=1) < -1e-15)

    def log_likelihood(n: Array) -> Array:
        n = n[:, np.newaxis]
        terms = _log_factorial(n - m) - _log_factorial(n - m - u) - _log_factorial(n) + _log_factorial(n - c)
        return np.asarray(terms.sum(axis=1))

    fewest = np.ceil(np.maximum((m + u).max(axis=1, initial=0), 1) - ROUNDING)
    largest = np.maximum(fewest + 1, _LARGEST)
    estimate = _first(falling, fewest + 1, largest) - 1

    allowed = [_deviance_allowed(counts.window(0, t + 1), n, settings.level) for t, n in enumerate(estimate)]
    floor = log_likelihood(estimate) - np.array(allowed) / 2
    lower = _first(lambda n: log_likelihood(n) >= floor, fewest, estimate)
    beyond = _first(lambda n: log_likelihood(n) < floor, estimate, largest)
    upper = np.where(beyond < largest, beyond - 1, np.nan)
    doubts = recapture_doubts(running_sum(counts.recaptures))
    return DailyEstimates(estimate, lower, upper, np.full(len(counts), np.nan), doubts)


def large_sample_form(counts: Counts, settings: Settings) -> DailyEstimates:
    """The likelihood interval's large-sample form: ln N ± z / √I, where I = Σ R / (1 - M/N), near enough.

    Unlike the exact methods it runs on many seasons at once, so it stands in for them in a forecast.
    """
    recaptures = running_sum(counts.recaptures)
    n = running_sum(counts.caught * counts.at_large) / recaptures
    marked_share = running_sum(counts.recaptures * counts.at_large) / recaptures / n
    error = np.sqrt(np.maximum(1 - marked_share, 0) / recaptures)
    stretch = np.exp(normal_quantile((1 + settings.level) / 2) * error)
    return DailyEstimates(n, n / stretch, n * stretch, n * error, recapture_doubts(recaptures))


def _deviance_allowed(counts: Counts, n: float, level: float) -> float:
    """χ²₁, plus an allowance for marked fish being more catchable on some days than on others.

    Such swings scale a day's expected recaptures, so they matter most on the days that weigh most. With
    weights h that sum to 1, Pearson's X² exceeds its df by about v Σh(1 - h), and the variance of the
    estimate grows by the share v Σh². Only that share is estimated, so only it takes Student's t, with
    degrees of freedom from the effective number of days, 1 / Σh².
    """
    p = (1 + level) / 2
    chance = normal_quantile(p) ** 2
    spread = dispersion(counts, n)
    if spread.df < 1 or spread.pearson <= spread.df:
        return chance
    concentration = float(np.sum(spread.weights**2))
    extra = (spread.pearson - spread.df) * concentration / max(1 - concentration, ROUNDING)
    return chance + extra * t_quantile(p, max(round(1 / concentration - 1, 1), 1)) ** 2


def _first(holds: Callable[[Array], Mask], low: Array, high: Array) -> Array:
    """In each row, the first whole number from `low` at which `holds` turns true, or else `high`."""
    while (searching := low < high).any():
        middle = np.maximum(low, np.minimum(np.floor(np.sqrt(low * high)), high - 1))
        found = holds(middle)
        low, high = np.where(searching & ~found, middle + 1, low), np.where(searching & found, middle, high)
    return high


def _log_factorial(x: Array) -> Array:
    """ln x!, by Stirling's series for (x + 6)!, which is good to 1e-9."""
    z = x + 7
    series = (z - 0.5) * np.log(z) - z + np.log(2 * np.pi) / 2 + (1 / 12 - (1 / 360 - 1 / (1260 * z * z)) / (z * z)) / z
    return np.asarray(series - np.log((x + 1) * (x + 2) * (x + 3) * (x + 4) * (x + 5) * (x + 6)))
