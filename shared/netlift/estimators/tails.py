"""The p-values that the checks need. A tablet has no SciPy; the tests compare these with it."""

import math

import numpy as np

from netlift.estimators.counts import Array
from netlift.estimators.special import beta_ratio, gamma_ratios, log_factorial


def normal_above(z: float) -> float:
    return math.erfc(z / math.sqrt(2)) / 2


def t_above(t: float, df: float) -> float:
    if t == 0:
        return 0.5
    if t < 0:
        return 1 - t_above(-t, df)
    return beta_ratio(df / (df + t * t), t * t / (df + t * t), df / 2, 0.5) / 2


def chi_square_above(statistic: float, df: float) -> float:
    return gamma_ratios(statistic / 2, df / 2)[1] if statistic > 0 else 1.0


def poisson_at_most(count: float, mean: float) -> float:
    return gamma_ratios(mean, count + 1)[1] if mean > 0 else 1.0


def binomial_at_least(count: int, trials: int, chance: float) -> float:
    if count <= 0 or chance >= 1:
        return 1.0
    if count > trials or chance <= 0:
        return 0.0
    return beta_ratio(chance, 1 - chance, count, trials - count + 1)


def binomial_two_sided(count: int, trials: int, chance: float) -> float:
    """The chance of any count that is no likelier than this one."""
    if not 0 < chance < 1:
        return 1.0 if count == round(trials * chance) else 0.0

    def log_chance(k: Array) -> Array:
        ways = math.lgamma(trials + 1) - log_factorial(k) - log_factorial(trials - k)
        return np.asarray(ways + k * math.log(chance) + (trials - k) * math.log1p(-chance))

    reach = 40 * math.sqrt(trials * chance * (1 - chance)) + 40  # counts further from the mean add nothing
    counts = np.arange(max(int(trials * chance - reach), 0), min(int(trials * chance + reach), trials) + 1, dtype=float)
    logs = log_chance(counts)
    return min(float(np.exp(logs[logs <= log_chance(np.array(float(count))) + 1e-7]).sum()), 1.0)
