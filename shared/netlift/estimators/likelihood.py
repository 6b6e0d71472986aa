"""The whole number N that makes the daily recaptures likeliest, with a profile-likelihood interval.

Each day's R is hypergeometric: C fish drawn from N, of which M are marked. Up to a constant,

    ln L(N) = Σ [ln (N - M)! - ln (N - M - U)! - ln N! + ln (N - C)!],  with U = C - R.

All days are solved together: each row is the estimate as it stood at the end of one day.
"""

import numpy as np

from netlift.estimators.counts import ROUNDING, Array, Counts, Mask, running_sum
from netlift.estimators.daily_estimates import DailyEstimates, recapture_doubts
from netlift.estimators.dispersion import dispersion
from netlift.estimators.quantiles import normal_quantile
from netlift.estimators.searches import first_above_zero
from netlift.estimators.settings import Settings
from netlift.estimators.special import log_factorial

_LARGEST = 1e10  # an upper limit beyond this is no bound


def likelihood(counts: Counts, settings: Settings) -> DailyEstimates:
    # For each row, the days up to its own that had a catch.
    included = (np.tri(len(counts), dtype=bool) & (counts.caught > 0))[settings.wanted]
    terms = _Terms(counts, included)
    recaptures = running_sum(counts.recaptures)[settings.wanted]
    known = np.where(counts.caught > 0, counts.at_large + counts.unmarked, 1)
    fewest = np.ceil(np.maximum.accumulate(np.maximum(known, 1))[settings.wanted] - ROUNDING)
    # With no recaptures L has no peak, and there is nothing to search for.
    largest = np.where(recaptures > 0, np.maximum(fewest + 1, _LARGEST), fewest + 1)

    schnabel = running_sum(counts.caught * counts.at_large)[settings.wanted] / recaptures
    estimate = first_above_zero(terms.fall, fewest + 1, largest, guess=schnabel) - 1
    peak = terms.log_likelihood(estimate)
    allowed = np.sqrt(dispersion(counts, estimate, included).deviance_allowed(settings.level))

    def past_the_limit(n: Array) -> Array:
        """By the root of the deviance, which is nearly straight in ln N on each side of the peak."""
        return np.asarray(np.sqrt(2 * np.maximum(peak - terms.log_likelihood(n), 0)) - allowed)

    stretch = np.exp(allowed * np.sqrt(terms.log_variance(estimate)))
    lower = first_above_zero(lambda n: -past_the_limit(n), fewest, estimate, guess=estimate / stretch)
    beyond = first_above_zero(past_the_limit, estimate, largest, guess=estimate * stretch)
    upper = np.where(beyond < largest, beyond - 1, np.nan)
    found = DailyEstimates(estimate, lower, upper, np.full(len(estimate), np.nan), recapture_doubts(recaptures))
    return found.placed_among(len(counts), settings.wanted)


class _Terms:
    """Those of every row's Σ, end to end. Each method takes an N for each row, and returns a value for each."""

    def __init__(self, counts: Counts, included: Mask) -> None:
        self.rows = len(included)
        self.row, day = np.nonzero(included)
        self.c, self.r, self.m = counts.caught[day], counts.recaptures[day], counts.at_large[day]
        self.u = self.c - self.r

    def _sum(self, terms: Array) -> Array:
        return np.asarray(np.bincount(self.row, terms, self.rows), dtype=float)

    def log_likelihood(self, each_n: Array) -> Array:
        n, c, m, u = each_n[self.row], self.c, self.m, self.u
        first, second, third, fourth = log_factorial(np.array([n - m, n - m - u, n, n - c]))
        return self._sum(first - second - third + fourth)

    def fall(self, each_n: Array) -> Array:
        """N ln [L(N - 1) / L(N)], which is above zero past the peak. Rounding must not break a tie."""
        n, c, r, m, u = each_n[self.row], self.c, self.r, self.m, self.u
        return -each_n * (self._sum(np.log1p((c * m - n * r) / (n * (n - m - u)))) + 1e-15)

    def log_variance(self, each_n: Array) -> Array:
        """Roughly that of ln N."""
        return 1 / self._sum(self.r / np.maximum(1 - self.m / each_n[self.row], ROUNDING))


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
