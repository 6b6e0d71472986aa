"""Standing crop: numbers times mean weight, with mean weights from a length-weight fit where need be."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from netlift.estimators.quantiles import normal_quantile
from netlift.estimators.result import Estimate

FEWEST_FOR_A_FIT = 5


@dataclass(frozen=True, kw_only=True)
class Amount:
    """A figure with its limits. None means no bound."""

    value: float
    lower: float | None = None
    upper: float | None = None

    def per(self, area: float) -> "Amount":
        lower, upper = (None if limit is None else limit / area for limit in (self.lower, self.upper))
        return Amount(value=self.value / area, lower=lower, upper=upper)


@dataclass(frozen=True, kw_only=True)
class StandingCrop:
    """The fish of a species or size group, as numbers and weight, in all and for each unit of area."""

    number: Amount
    weight: Amount | None
    number_per_area: Amount | None
    weight_per_area: Amount | None


@dataclass(frozen=True)
class LengthWeight:
    """W = a Lᵇ, fitted on logarithms."""

    a: float
    b: float
    fish: int
    mean_log_length: float
    sxx: float
    variance: float

    def mean_weight(self, lengths: Sequence[tuple[float, float]]) -> tuple[float, float]:
        """The mean weight of fish of these (length, count), and the error that the fit gives it."""
        length, count = np.array(lengths).T
        # A fit on logarithms predicts the median; exp(s²/2) makes it the mean.
        weights = self.a * length**self.b * math.exp(self.variance / 2) * count
        distance = float(weights @ np.log(length) / weights.sum()) - self.mean_log_length
        mean = float(weights.sum() / count.sum())
        return mean, mean * math.sqrt(self.variance * (1 / self.fish + distance**2 / self.sxx))


def fit_length_weight(fish: Sequence[tuple[float, float, int]]) -> LengthWeight | None:
    """From (length, weight, count). None when the fish are too few, or too alike in length to give a slope."""
    if sum(count for *_, count in fish) < FEWEST_FOR_A_FIT or len({length for length, *_ in fish}) < 3:
        return None
    length, weight, count = np.array(sorted(fish)).T
    x, y, n = np.log(length), np.log(weight), count.sum()
    mean_x, mean_y = count @ x / n, count @ y / n
    sxx = count @ (x - mean_x) ** 2
    b = count @ ((x - mean_x) * (y - mean_y)) / sxx
    variance = count @ (y - mean_y - b * (x - mean_x)) ** 2 / (n - 2)
    if not 1 <= b <= 5:  # fish grow near the cube of length; this is noise, or a slip of the pen
        return None
    return LengthWeight(math.exp(mean_y - b * mean_x), float(b), int(n), float(mean_x), float(sxx), float(variance))


def weight_of(result: Estimate, mean_weight: float, error: float = 0.0) -> Amount | None:
    """Estimate × mean weight. The two relative margins add in quadrature, on each side."""
    if result.estimate is None:
        return None
    value = result.estimate * mean_weight
    weighing = normal_quantile((1 + result.level) / 2) * error * result.estimate
    below, above = (
        None if limit is None else math.hypot((limit - result.estimate) * mean_weight, weighing)
        for limit in (result.lower, result.upper)
    )
    lower = None if below is None else max(value - below, 0)
    return Amount(value=value, lower=lower, upper=None if above is None else value + above)


def total_of(parts: Sequence[Amount]) -> Amount:
    """Independent parts, summed as size groups are."""
    value = math.fsum(part.value for part in parts)
    below = [part.value - part.lower for part in parts if part.lower is not None]
    above = [part.upper - part.value for part in parts if part.upper is not None]
    return Amount(
        value=value,
        lower=value - math.hypot(*below) if len(below) == len(parts) else None,
        upper=value + math.hypot(*above) if len(above) == len(parts) else None,
    )


def crop_of(result: Estimate, weight: Amount | None, area: float | None) -> StandingCrop | None:
    if result.estimate is None:
        return None
    number = Amount(value=result.estimate, lower=result.lower, upper=result.upper)
    return StandingCrop(
        number=number,
        weight=weight,
        number_per_area=number.per(area) if area else None,
        weight_per_area=weight.per(area) if area and weight else None,
    )
