"""The special functions and searches that the estimators share, without SciPy."""

import math
from collections.abc import Callable
from itertools import count

import numpy as np

from netlift.estimators.counts import Array, Mask

_EPSILON = 1e-15


def first_whole_number(holds: Callable[[Array], Mask], low: Array, high: Array) -> Array:
    """In each row, the first whole number from `low` at which `holds` turns true, or else `high`."""
    while (searching := low < high).any():
        middle = np.maximum(low, np.minimum(np.floor(np.sqrt(low * high)), high - 1))
        found = holds(middle)
        low, high = np.where(searching & ~found, middle + 1, low), np.where(searching & found, middle, high)
    return high


def log_factorial(x: Array) -> Array:
    """ln x!, by Stirling's series for (x + 6)!, which is good to 1e-9."""
    z = x + 7
    series = (z - 0.5) * np.log(z) - z + np.log(2 * np.pi) / 2 + (1 / 12 - (1 / 360 - 1 / (1260 * z * z)) / (z * z)) / z
    return np.asarray(series - np.log((x + 1) * (x + 2) * (x + 3) * (x + 4) * (x + 5) * (x + 6)))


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
