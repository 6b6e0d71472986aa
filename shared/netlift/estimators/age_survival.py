"""Annual survival from the numbers of fish at each age (Ricker 1975; Chapman and Robson 1960).

n₁ … nᵣ are the counts from the first fully caught age to the oldest age seen. All four methods assume
steady recruitment and the same survival at every age.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from netlift.errors import NetliftError

MAX_AGE = 200


@dataclass(frozen=True, kw_only=True)
class Survival:
    """Annual survival S, and the instantaneous mortality Z = -ln S. None means no value."""

    method: str
    survival: float | None = None
    standard_error: float | None = None
    z: float | None = None
    z_standard_error: float | None = None
    status: str = "none"
    notes: tuple[str, ...] = ()
    from_age: int | None = None


def _jackson(n: Sequence[float]) -> tuple[float, float | None]:
    """S = (n₂ + … + nᵣ) / (n₁ + … + nᵣ₋₁)"""
    return sum(n[1:]) / sum(n[:-1]), None


def _heincke(n: Sequence[float]) -> tuple[float, float | None]:
    """S = (n₂ + … + nᵣ) / (n₁ + … + nᵣ), a binomial share"""
    s = sum(n[1:]) / sum(n)
    return s, math.sqrt(s * (1 - s) / sum(n))


def _chapman_robson(n: Sequence[float]) -> tuple[float, float | None]:
    """S = T / (Σn + T - 1), where T = Σ coded age × count, and the first age is coded 0"""
    fish, t = sum(n), sum(age * count for age, count in enumerate(n))
    s = t / (fish + t - 1)
    return s, math.sqrt(max(s * (s - (t - 1) / (fish + t - 2)), 0)) if fish + t > 2 else None


def _catch_curve(n: Sequence[float]) -> tuple[float, float | None]:
    """S = exp(slope of ln count on age), over the ages that have fish"""
    age = np.flatnonzero(n)
    x, y = age - age.mean(), np.log(np.array(n)[age])
    slope = float(x @ (y - y.mean()) / (x @ x))
    residuals = y - y.mean() - slope * x
    s = math.exp(slope)
    return s, s * math.sqrt(residuals @ residuals / (len(x) - 2) / (x @ x)) if len(x) > 2 else None


SURVIVAL_METHODS: dict[str, tuple[str, Callable[[Sequence[float]], tuple[float, float | None]]]] = {
    "jackson": ("Jackson", _jackson),
    "heincke": ("Heincke", _heincke),
    "chapman-robson": ("Chapman-Robson", _chapman_robson),
    "catch-curve": ("Catch curve", _catch_curve),
}


def survival_from_ages(at_age: Mapping[int, float], method: str, from_age: int | None = None) -> Survival:
    if method not in SURVIVAL_METHODS:
        raise NetliftError(f"There is no method {method!r}. Choose from: {', '.join(SURVIVAL_METHODS)}.")
    if from_age is not None and not 0 <= from_age <= MAX_AGE:
        raise NetliftError(f"The first age must be from 0 to {MAX_AGE} (it is {from_age}).")
    seen = sorted(age for age, count in at_age.items() if count > 0)
    if not seen:
        return Survival(method=method, from_age=from_age, notes=("There are no aged fish.",))
    first = max(seen, key=lambda age: at_age[age]) if from_age is None else from_age
    chosen = (f"Counted from age {first}, the most numerous.",) if from_age is None else ()
    result = Survival(method=method, from_age=first)
    n = [at_age.get(age, 0) for age in range(first, seen[-1] + 1)]
    if sum(count > 0 for count in n) < 2 or sum(n) <= 1:
        return replace(result, notes=(*chosen, f"Too few ages: it takes fish of two ages from age {first} up."))
    if n[0] == 0:
        return replace(result, notes=(f"There are no fish of age {first}. Start from another age.",))

    s, error = SURVIVAL_METHODS[method][1](n)
    doubts = _doubts(n, first, s)
    return replace(
        result,
        survival=s,
        standard_error=error,
        z=0.0 - math.log(s),
        z_standard_error=None if error is None else error / s,
        status="weak" if doubts else "ok",
        notes=(*chosen, *doubts),
    )


def survival_slopes(at_age: Mapping[int, float], method: str, first: int) -> dict[int, float]:
    """How much S changes with one more fish of each age. The error of a key's numbers is carried into S by these."""
    formula = SURVIVAL_METHODS[method][1]
    scale = 1e9 / sum(at_age.values())  # so many fish that Chapman and Robson's "- 1" plays no part
    n = [at_age.get(age, 0) * scale for age in range(first, max(at_age) + 1)]
    slopes = {}
    for index, count in enumerate(n):
        if count:
            nudged = list(n)
            nudged[index] += count * 1e-4
            slopes[first + index] = (formula(nudged)[0] - formula(n)[0]) / (count * 1e-4) * scale
    return slopes


def _doubts(n: Sequence[float], first: int, s: float) -> list[str]:
    doubts = []
    if s >= 1:
        doubts.append("A survival of 1 or above is impossible: year classes differ, or the first age is too young.")
    if empty := [str(first + index) for index, count in enumerate(n) if count == 0]:
        doubts.append(f"There are no fish of age {', '.join(empty)}: a weak year class, or too small a sample.")
    if sum(count > 0 for count in n) < 3:
        doubts.append("Only two ages have fish, so this compares two year classes and little more.")
    return doubts


def geometric_mean(rates: Iterable[float]) -> float | None:
    """How the survival of several years combines."""
    values = list(rates)
    return math.prod(values) ** (1 / len(values)) if values else None
