"""Whether the days' recaptures disagree with each other more than chance allows."""

from dataclasses import dataclass

import numpy as np

from netlift.estimators.counts import ROUNDING, Array, Counts
from netlift.estimators.quantiles import normal_quantile, t_quantile
from netlift.estimators.tails import chi_square_above


@dataclass(frozen=True)
class Dispersion:
    pearson: float  # Σ (R - expected)² / variance
    weights: Array  # each day's share of the information about N

    @property
    def df(self) -> int:
        return len(self.weights) - 1

    @property
    def p(self) -> float:
        return chi_square_above(self.pearson, self.df) if self.df > 0 else 1.0

    def deviance_allowed(self, level: float) -> float:
        """χ²₁, plus an allowance for marked fish being more catchable on some days than on others.

        Such swings scale a day's expected recaptures, so they matter most on the days that weigh most. With
        weights h that sum to 1, Pearson's X² exceeds its df by about v Σh(1 - h), and the variance of the
        estimate grows by the share v Σh². Only that share is estimated, so only it takes Student's t, with
        degrees of freedom from the effective number of days, 1 / Σh².
        """
        p = (1 + level) / 2
        chance = normal_quantile(p) ** 2
        if self.df < 1 or self.pearson <= self.df:
            return chance
        concentration = float(np.sum(self.weights**2))
        extra = (self.pearson - self.df) * concentration / max(1 - concentration, ROUNDING)
        return chance + extra * t_quantile(p, max(round(1 / concentration - 1, 1), 1)) ** 2


def dispersion(counts: Counts, n: float, last_day: int | None = None) -> Dispersion:
    """Compare each day's R with its hypergeometric mean and variance in a lake of n fish."""
    open_to_chance = (counts.caught > 0) & (counts.at_large > 0) & (counts.caught < n) & (counts.at_large < n)
    if last_day is not None:
        open_to_chance[last_day + 1 :] = False
    c, r, m = (values[open_to_chance] for values in (counts.caught, counts.recaptures, counts.at_large))
    expected = c * m / n
    variance = expected * (1 - m / n) * (n - c) / max(n - 1, 1)
    information = variance / (1 - m / n) ** 2
    return Dispersion(float(np.sum((r - expected) ** 2 / variance)), information / information.sum())
