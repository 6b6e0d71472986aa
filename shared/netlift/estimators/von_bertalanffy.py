"""The von Bertalanffy growth curve, L = L∞ (1 - exp(-K (age - t₀))), fitted by least squares.

For a given K the curve is a straight line in exp(-K age), which ordinary regression fits exactly. So only K is
searched for, and there are no starting values to go wrong.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

SLOWEST_K, FASTEST_K = 0.005, 5.0  # a year. Beyond these the curve is a straight line, or a step
LONGEST_LINF = 3  # times the longest fish


class AgedLength(NamedTuple):
    age: int
    length: float
    fish: int


@dataclass(frozen=True)
class GrowthCurve:
    """The standard errors are None with only three fish."""

    linf: float
    k: float
    t0: float
    linf_error: float | None = None
    k_error: float | None = None
    t0_error: float | None = None

    def length_at(self, age: float) -> float:
        return self.linf * (1 - math.exp(-self.k * (age - self.t0)))


@dataclass(frozen=True)
class NoCurve:
    reason: str


class _Line(NamedTuple):
    """L = L∞ - shortfall × exp(-K (age - youngest age))"""

    k: float
    linf: float
    shortfall: float
    squares: float  # of the residuals


def fit_growth(sample: Sequence[AgedLength]) -> GrowthCurve | NoCurve:
    if len({each.age for each in sample}) < 3:
        return NoCurve("it takes measured fish of three ages")
    age, length, fish = np.array(sample, dtype=float).T
    line = _best_line(age - age.min(), length, fish)
    if line.shortfall <= 1e-9 * length.max():
        return NoCurve("the older fish are no longer than the younger")
    if line.k < 1.01 * SLOWEST_K or line.linf > LONGEST_LINF * length.max():
        return NoCurve("growth hardly slows over these ages, so they do not show where it ends")
    if line.k > 0.99 * FASTEST_K:
        return NoCurve("length does not rise steadily with age")
    k, linf = line.k, line.linf
    t0 = float(age.min()) + math.log(line.shortfall / linf) / k
    if fish.sum() <= 3:
        return GrowthCurve(linf, k, t0)

    # The covariance is s² (JᵀJ)⁻¹, where J holds each fish's slopes of L in L∞, K and t₀.
    to_grow = np.exp(-k * (age - t0))
    slopes = np.column_stack([1 - to_grow, linf * (age - t0) * to_grow, -linf * k * to_grow])
    inverse = np.linalg.pinv(slopes * np.sqrt(fish)[:, np.newaxis])
    variances = line.squares / (fish.sum() - 3) * (inverse**2).sum(axis=1)
    linf_error, k_error, t0_error = np.sqrt(variances).tolist()
    return GrowthCurve(linf, k, t0, linf_error, k_error, t0_error)


def _best_line(years: np.ndarray, length: np.ndarray, fish: np.ndarray) -> _Line:
    """Tries a range of K, then a finer one round the best, and so on."""
    mean_length = np.average(length, weights=fish)

    def line_for(k: float) -> _Line:
        x = np.exp(-k * years)
        mean_x = np.average(x, weights=fish)
        slope = (fish * (x - mean_x)) @ (length - mean_length) / (fish @ (x - mean_x) ** 2)
        residuals = length - mean_length - slope * (x - mean_x)
        return _Line(k, float(mean_length - slope * mean_x), float(-slope), float(fish @ residuals**2))

    low, high = SLOWEST_K, FASTEST_K
    for _ in range(7):
        lines = [line_for(k) for k in np.geomspace(low, high, 25).tolist()]
        best = int(np.argmin([line.squares for line in lines]))
        low, high = lines[max(best - 1, 0)].k, lines[min(best + 1, len(lines) - 1)].k
    return lines[best]
