"""Population size where fish differ in catchability: Netlift's own day-by-day form of Darroch's model Mth.

A day's catch C is n0, n1 and n2 fish that had been caught on no, one, and two or more earlier days. That morning the
lake holds M0, M1 and M2 such fish, and those of M2 have been caught J times each. Every earlier capture multiplies a
fish's odds of capture by exp(τ). θ stands for the day's effort and weather.

    w1 = exp(τ)    w2 = exp(τJ)    θ = C / [(M0 - n0) + (M1 - n1) w1 + (M2 - n2) w2]

    l(N, τ) = Σ [ln M0! - ln (M0 - n0)! + C ln θ + τ (n1 + J n2) - M0 ln(1 + θ) - M1 ln(1 + θ w1) - M2 ln(1 + θ w2)]

All days are solved together: each row of a matrix holds the terms of the estimate for one day.
"""

import math
from collections.abc import Callable

import numpy as np

from netlift.estimators.counts import ROUNDING, Array, CaptureHistory, Counts, Mask, running_sum
from netlift.estimators.daily_estimates import DailyEstimates, Doubt, no_estimates, recapture_doubts
from netlift.estimators.dispersion import Dispersion
from netlift.estimators.settings import Settings
from netlift.estimators.special import log_factorial

LARGEST_TAU = math.log(3)
NO_BOUND = 1000  # times the fish handled; an interval that reaches this has no upper bound
_SEARCH_STEPS = 26  # enough to place N within about one part in 20,000


def unequal(counts: Counts, settings: Settings) -> DailyEstimates:
    if counts.history is None or not len(counts):
        return no_estimates(len(counts), Doubt.NO_HISTORY)
    model = _Model(counts, counts.history, settings.wanted)
    fewest = model.fewest_fish
    most = NO_BOUND * np.maximum(fewest, 1)
    estimate = _peak(model.profile, fewest, most)

    best, tau = model.best_tau(estimate)
    floor = best - model.dispersion(estimate, tau).deviance_allowed(settings.level) / 2

    def kept(n: Array) -> Mask:
        return np.asarray(model.profile(n) >= floor)

    lower = _edge(kept, inside=estimate, outside=fewest, fewest=fewest)
    upper = np.where(kept(most), np.nan, _edge(kept, inside=estimate, outside=most, fewest=fewest))
    doubts = recapture_doubts(running_sum(counts.recaptures))[settings.wanted]
    found = DailyEstimates(estimate, lower, upper, np.full(len(estimate), np.nan), doubts)
    return found.placed_among(len(counts), settings.wanted)


class _Model:
    def __init__(self, counts: Counts, history: CaptureHistory, wanted: slice) -> None:
        self.c = counts.caught
        self.n0 = counts.unmarked
        self.n1 = counts.recaptures - history.repeats
        self.n2 = history.repeats
        self.m1 = np.maximum(counts.at_large - history.twice_at_large, self.n1)
        self.m2 = history.twice_at_large
        self.j = history.captures_each
        self.n_less_m0 = history.no_longer_unmarked
        # For each row, the days up to its own that had a catch.
        self.included = (np.tri(len(counts), dtype=bool) & (self.c > 0))[wanted]
        self.fewest_fish = np.maximum.accumulate(self.n_less_m0 + self.n0)[wanted]

    def _odds(self, m0: Array, tau: Array) -> tuple[Array, Array, Array]:
        """θ, θ w1 and θ w2."""
        w1, w2 = np.exp(tau), np.exp(tau * self.j)
        uncaught = (m0 - self.n0) + (self.m1 - self.n1) * w1 + (self.m2 - self.n2) * w2
        theta = self.c / np.maximum(uncaught, ROUNDING)
        return theta, theta * w1, theta * w2

    def _terms_with_tau(self, m0: Array, tau: Array) -> Array:
        """For each of several τ, and each row."""
        tau = tau[..., np.newaxis]
        odds0, odds1, odds2 = self._odds(m0, tau)
        terms = self.c * np.log(odds0) + tau * (self.n1 + self.j * self.n2)
        terms -= m0 * np.log1p(odds0) + self.m1 * np.log1p(odds1) + self.m2 * np.log1p(odds2)
        return np.asarray(np.where(self.included, terms, 0).sum(axis=-1))

    def best_tau(self, n: Array) -> tuple[Array, Array]:
        """For each row's N: the greatest l, and the τ that gives it."""
        m0 = np.maximum(n[:, np.newaxis] - self.n_less_m0, self.n0)
        # l is close to a parabola in τ. A wide one finds the peak roughly, and two narrower ones settle it.
        tau = np.full(len(n), LARGEST_TAU / 2)
        for step in (LARGEST_TAU / 2, 0.1, 0.01):
            middle = np.clip(tau, step, LARGEST_TAU - step)
            before, at, after = self._terms_with_tau(m0, np.array([middle - step, middle, middle + step]))
            slope = (after - before) / (2 * step)
            bend = np.minimum((after - 2 * at + before) / step**2, -1e-6)
            tau = np.clip(middle - slope / bend, 0, LARGEST_TAU)
        peak = at + slope * (tau - middle) + bend * (tau - middle) ** 2 / 2
        factorials = np.where(self.included, log_factorial(m0) - log_factorial(m0 - self.n0), 0).sum(axis=1)
        return factorials + peak, tau

    def profile(self, n: Array) -> Array:
        return self.best_tau(n)[0]

    def dispersion(self, n: Array, tau: Array) -> Dispersion:
        """Each day's recaptures against the mean and variance that the model gives them."""
        m0 = n[:, np.newaxis] - self.n_less_m0
        p0, p1, p2 = (odds / (1 + odds) for odds in self._odds(m0, tau[:, np.newaxis]))
        marked_catch = self.m1 * p1 + self.m2 * p2
        expected = self.c * marked_catch / (marked_catch + m0 * p0)
        v0 = m0 * p0 * (1 - p0)
        v1 = self.m1 * p1 * (1 - p1) + self.m2 * p2 * (1 - p2)
        variance = v0 * v1 / (v0 + v1)
        pearson = (self.n1 + self.n2 - expected) ** 2 / variance
        return Dispersion(self.included & (variance > ROUNDING), pearson, variance / m0**2)


# Both searches work on ln(1 + the fish never caught), which suits a few hundred fish and a few million alike.


def _peak(height: Callable[[Array], Array], fewest: Array, most: Array) -> Array:
    """In each row, the N at which `height` is greatest, by golden-section search."""
    ratio = (math.sqrt(5) - 1) / 2
    low, high = np.zeros(len(fewest)), np.log1p(most - fewest)
    best = low + ratio * (high - low)
    best_height = height(fewest + np.expm1(best))
    for _ in range(_SEARCH_STEPS):
        trial = low + high - best
        trial_height = height(fewest + np.expm1(trial))
        better = trial_height > best_height
        worse = np.where(better, best, trial)
        best, best_height = np.where(better, trial, best), np.where(better, trial_height, best_height)
        low, high = np.where(worse < best, worse, low), np.where(worse > best, worse, high)
    return np.asarray(fewest + np.expm1(best))


def _edge(kept: Callable[[Array], Mask], *, inside: Array, outside: Array, fewest: Array) -> Array:
    """In each row, the last N that is kept on the way from `inside` to `outside`, by halving."""
    inside, outside = np.log1p(inside - fewest), np.log1p(outside - fewest)
    for _ in range(_SEARCH_STEPS * 2 // 3):
        middle = (inside + outside) / 2
        is_kept = kept(fewest + np.expm1(middle))
        inside, outside = np.where(is_kept, middle, inside), np.where(is_kept, outside, middle)
    return np.asarray(fewest + np.expm1(outside))
