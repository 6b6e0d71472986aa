"""The special functions that the estimators share, without SciPy."""

import math
from collections.abc import Callable
from itertools import count

import numpy as np

from netlift.estimators.counts import Array

_EPSILON = 1e-15
_LOG_ROOT_2_PI = math.log(2 * math.pi) / 2


def log_factorial(x: Array) -> Array:
    """ln x!, good to 1e-9. Stirling's series needs a large number, so a small x goes by way of (x + 6)!."""
    small = x < 6
    if not small.any():
        return _stirling(x + 1)
    few, result = x[small], _stirling(np.where(small, x + 7, x + 1))
    result[small] -= np.log((few + 1) * (few + 2) * (few + 3) * (few + 4) * (few + 5) * (few + 6))
    return result


def _stirling(z: Array) -> Array:
    """ln Γ(z)"""
    w = 1 / z
    w2 = w * w
    return np.asarray((z - 0.5) * np.log(z) - z + _LOG_ROOT_2_PI + w * (1 / 12 - w2 * (1 / 360 - w2 / 1260)))


def _continued_fraction(first: float, term: Callable[[int], tuple[float, float]]) -> float:
    """1 / (first + a1 / (b1 + a2 / (b2 + ...))), by Lentz's method."""
    value = c = first
    d = 0.0
    for n in range(1, 100_000):
        a, b = term(n)
        d = 1 / (b + a * d or 1e-300)
        c = b + a / c or 1e-300
        value *= c * d
        if abs(c * d - 1) < _EPSILON:
            break
    return 1 / value


def beta_ratio(x: float, rest: float, a: float, b: float) -> float:
    """The regularised incomplete beta function (DLMF 8.17.22). `rest` is 1 - x, without its rounding."""
    if x > (a + 1) / (a + b + 2):
        return 1 - beta_ratio(rest, x, b, a)

    def term(n: int) -> tuple[float, float]:
        m = n // 2
        top = -(a + m) * (a + b + m) if n % 2 else m * (b - m)
        return top * x / ((a + n - 1) * (a + n)), 1.0

    log_beta = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
    return math.exp(a * math.log(x) + b * math.log(rest) - log_beta) / a * _continued_fraction(1.0, term)


def gamma_ratios(x: float, a: float) -> tuple[float, float]:
    """The regularised incomplete gamma function and its complement (DLMF 8.7.1 and 8.9)."""
    front = math.exp(a * math.log(x) - x - math.lgamma(a))
    if x > a + 1:
        above = front * _continued_fraction(x + 1 - a, lambda n: (n * (a - n), x + 1 - a + 2 * n))
        return 1 - above, above
    total = term = 1 / a
    for n in count(1):
        term *= x / (a + n)
        total += term
        if term < total * _EPSILON:
            break
    return front * total, 1 - front * total
