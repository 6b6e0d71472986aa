"""The whole number N that makes the daily recaptures likeliest, with a profile-likelihood interval.

Each day's R is hypergeometric: C fish drawn from N, of which M are marked. Up to a constant,

    ln L(N) = Σ [ln (N - M)! - ln (N - M - U)! - ln N! + ln (N - C)!],  with U = C - R.

All days are solved together: each row of a matrix holds the terms of the estimate for one day.
"""

import numpy as np

from netlift.estimators.counts import ROUNDING, Array, Counts, Mask, running_sum
from netlift.estimators.daily_estimates import DailyEstimates, recapture_doubts
from netlift.estimators.dispersion import dispersion
from netlift.estimators.quantiles import normal_quantile
from netlift.estimators.settings import Settings
from netlift.estimators.special import first_whole_number, log_factorial

_LARGEST = 1e10  # an upper limit beyond this is no bound


def likelihood(counts: Counts, settings: Settings) -> DailyEstimates:
    # For each row, the days up to its own that had a catch.
    included = (np.tri(len(counts), dtype=bool) & (counts.caught > 0))[settings.wanted]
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
        terms = log_factorial(n - m) - log_factorial(n - m - u) - log_factorial(n) + log_factorial(n - c)
        return np.asarray(terms.sum(axis=1))

    fewest = np.ceil(np.maximum((m + u).max(axis=1, initial=0), 1) - ROUNDING)
    largest = np.maximum(fewest + 1, _LARGEST)
    estimate = first_whole_number(falling, fewest + 1, largest) - 1

    allowed = [
        dispersion(counts, n, last_day=day).deviance_allowed(settings.level)
        for day, n in enumerate(estimate, settings.first_wanted)
    ]
    floor = log_likelihood(estimate) - np.array(allowed) / 2
    lower = first_whole_number(lambda n: log_likelihood(n) >= floor, fewest, estimate)
    beyond = first_whole_number(lambda n: log_likelihood(n) < floor, estimate, largest)
    upper = np.where(beyond < largest, beyond - 1, np.nan)
    doubts = recapture_doubts(running_sum(counts.recaptures))[settings.wanted]
    found = DailyEstimates(estimate, lower, upper, np.full(len(estimate), np.nan), doubts)
    return found.placed_among(len(counts), settings.wanted)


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
