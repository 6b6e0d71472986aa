"""Whether the days' recaptures disagree with each other more than chance allows."""

from dataclasses import dataclass

import numpy as np

from netlift.estimators.counts import Array, Counts
from netlift.estimators.quantiles import chi_square_quantile


@dataclass(frozen=True)
class Dispersion:
    pearson: float  # Σ (R - expected)² / variance
    weights: Array  # each day's share of the information about N

    @property
    def df(self) -> int:
        return len(self.weights) - 1

    @property
    def beyond_chance(self) -> bool:
        return self.df > 0 and self.pearson > chi_square_quantile(0.95, self.df)


def dispersion(counts: Counts, n: float) -> Dispersion:
    """Compare each day's R with its hypergeometric mean and variance in a lake of n fish."""
    open_to_chance = (counts.caught > 0) & (counts.at_large > 0) & (counts.caught < n) & (counts.at_large < n)
    c, r, m = (values[open_to_chance] for values in (counts.caught, counts.recaptures, counts.at_large))
    expected = c * m / n
    variance = expected * (1 - m / n) * (n - c) / max(n - 1, 1)
    information = variance / (1 - m / n) ** 2
    return Dispersion(float(np.sum((r - expected) ** 2 / variance)), information / information.sum())
