"""Whether the days' recaptures disagree with each other more than chance allows."""

from dataclasses import dataclass

import numpy as np

from netlift.estimators.counts import ROUNDING, Array, Counts, Mask
from netlift.estimators.quantiles import normal_quantile, t_quantile
from netlift.estimators.tails import chi_square_above


@dataclass(frozen=True)
class Dispersion:
    """It has a row for each of several estimates, and a column for each day."""

    used: Mask  # the days that bear on the row's estimate
    pearson: Array  # (R - expected)² / variance
    information: Array  # about N

    def deviance_allowed(self, level: float) -> Array:
        """χ²₁, plus an allowance for marked fish being more catchable on some days than on others.

        Such swings scale a day's expected recaptures, so they matter most on the days that weigh most. With
        weights h that sum to 1, Pearson's X² exceeds its df by about v Σh(1 - h), and the variance of the
        estimate grows by the share v Σh². Only that share is estimated, so only it takes Student's t, with
        degrees of freedom from the effective number of days, 1 / Σh².
        """
        p = (1 + level) / 2
        df = self.used.sum(axis=1) - 1
        excess = self.pearson.sum(axis=1, where=self.used) - df
        too_wide = (df >= 1) & (excess > 0)

        information = np.where(self.used, self.information, 0)[too_wide]
        concentration = (information**2).sum(axis=1) / information.sum(axis=1) ** 2  # Σh²
        t = np.array([t_quantile(p, max(round(1 / each - 1, 1), 1)) for each in concentration.tolist()])
        allowed = np.full(len(df), normal_quantile(p) ** 2)
        allowed[too_wide] += excess[too_wide] * concentration / np.maximum(1 - concentration, ROUNDING) * t**2
        return allowed


def dispersion(counts: Counts, estimates: Array, included: Mask) -> Dispersion:
    """Each row of `included` has the days of one estimate."""
    used, pearson, information = _against_chance(counts, estimates[:, np.newaxis])
    return Dispersion(used & included, pearson, information)


def chance_of_such_disagreement(counts: Counts, n: float) -> float:
    """The p-value of Pearson's X² over all the days."""
    with np.errstate(all="ignore"):
        used, pearson, _ = _against_chance(counts, n)
    df = np.count_nonzero(used) - 1
    return chi_square_above(float(pearson[used].sum()), int(df)) if df > 0 else 1.0


def _against_chance(counts: Counts, n: Array | float) -> tuple[Mask, Array, Array]:
    """Compare each day's R with its hypergeometric mean and variance in a lake of n fish."""
    c, r, m = counts.caught, counts.recaptures, counts.at_large
    marked_share = m / n
    expected = c * marked_share
    variance = expected * (1 - marked_share) * (n - c) / np.maximum(n - 1, 1)
    open_to_chance = (expected > 0) & (c < n) & (m < n)
    return open_to_chance, (r - expected) ** 2 / variance, variance / (1 - marked_share) ** 2
