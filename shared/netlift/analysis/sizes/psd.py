"""Proportional size distribution: of the fish of at least stock length, the percentage that reach a longer category."""

import math
from typing import NamedTuple

from netlift.analysis.sizes.categories import SortedCatch
from netlift.analysis.sizes.standards import CATEGORIES
from netlift.estimators.quantiles import normal_quantile


class Psd(NamedTuple):
    value: float
    lower: float
    upper: float


def fish_reaching(catch: SortedCatch, category: str) -> float:
    return sum(catch.fish.get(name, 0) for name in CATEGORIES[CATEGORIES.index(category) :])


def psd_of(catch: SortedCatch) -> dict[str, Psd]:
    """Empty with no stock-length fish, or if some fish cannot be placed."""
    stock = fish_reaching(catch, "stock")
    if not stock or catch.unplaced:
        return {}
    longer = [name for name in CATEGORIES[1:] if name in catch.fish]
    return {name: _with_limits(fish_reaching(catch, name) / stock, catch.effective_stock) for name in longer}


def _with_limits(p: float, n: float) -> Psd:
    """Wilson's 95% interval for a share p of n fish: (p + z²/2n ± z √(p(1 − p)/n + z²/4n²)) / (1 + z²/n)."""
    z = normal_quantile(0.975)
    middle = (p + z**2 / (2 * n)) / (1 + z**2 / n)
    half = z * math.sqrt(p * (1 - p) / n + z**2 / (4 * n**2)) / (1 + z**2 / n)
    return Psd(100 * p, 100 * max(0, round(middle - half, 12)), 100 * min(round(middle + half, 12), 1))
