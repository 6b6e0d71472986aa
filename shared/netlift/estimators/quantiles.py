"""The quantiles that running estimates need. A tablet has no SciPy; the tests compare these with it."""

import math
from collections.abc import Callable
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from netlift.estimators.counts import Array
from netlift.estimators.special import beta_ratio, gamma_ratios


@lru_cache(maxsize=256)
def normal_quantile(p: float) -> float:
    return NormalDist().inv_cdf(p)


@lru_cache(maxsize=65536)
def t_quantile(p: float, df: float) -> float:
    """Student's t."""
    if p <= 0.5:
        return -t_quantile(1 - p, df) if p < 0.5 else 0.0
    z = normal_quantile(p)
    start = z + (z**3 + z) / (4 * df) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * df**2)  # Fisher's series
    if df > 100_000:
        return start
    scale = math.lgamma((df + 1) / 2) - math.lgamma(df / 2) - math.log(df * math.pi) / 2

    def error_and_density(t: float) -> tuple[float, float]:
        tail = beta_ratio(df / (df + t * t), t * t / (df + t * t), df / 2, 0.5) / 2
        return (1 - p) - tail, math.exp(scale - (df + 1) / 2 * math.log1p(t * t / df))

    return _solve(error_and_density, start)


@lru_cache(maxsize=65536)
def gamma_quantile(p: float, shape: float) -> float:
    """The gamma distribution with scale 1."""
    cube_root = 1 - 1 / (9 * shape) + normal_quantile(p) / (3 * math.sqrt(shape))  # Wilson and Hilferty
    near_zero = math.exp((math.log(p) + math.lgamma(shape + 1)) / shape)
    if near_zero < 1e-100:
        return near_zero

    def error_and_density(x: float) -> tuple[float, float]:
        below, above = gamma_ratios(x, shape)
        density = math.exp((shape - 1) * math.log(x) - x - math.lgamma(shape))
        return below - p if p < 0.5 else (1 - p) - above, density

    return _solve(error_and_density, max(shape * cube_root**3, near_zero))


def t_values(level: float, df: Array) -> Array:
    """The two-sided t for each df, and NaN where there are no degrees of freedom."""
    return _t_table(level, int(df.max(initial=0))).take(np.maximum(df, 0).astype(int))


@lru_cache(maxsize=256)
def _t_table(level: float, most_df: int) -> Array:
    return np.array([math.nan, *(t_quantile((1 + level) / 2, df) for df in range(1, most_df + 1))])


def poisson_limits(level: float, observed: Array) -> tuple[Array, Array]:
    """Exact (Garwood) limits for the mean of each observed count."""
    tail, counts = (1 - level) / 2, observed.tolist()
    low = [gamma_quantile(tail, n) if n > 0 else 0.0 for n in counts]
    return np.array(low), np.array([gamma_quantile(1 - tail, n + 1) for n in counts])


def _solve(error_and_slope: Callable[[float], tuple[float, float]], x: float) -> float:
    """The positive root of a rising function: Newton's steps, kept inside a bracket that only shrinks."""
    low, high = 0.0, math.inf
    for _ in range(300):
        error, slope = error_and_slope(x)
        low, high = (low, x) if error > 0 else (x, high)
        step = x - error / slope if slope > 0 else math.nan
        if abs(step - x) <= 1e-12 * x:
            return step
        x = step if low < step < high else (2 * x if high == math.inf else (low + high) / 2)
    return x
