"""The age-length key: the ages of a few fish, projected onto many. It makes no random draws."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class AgeComposition:
    """`key` gives each size group's share at each age. Groups in `unaged` are missing from `numbers`."""

    key: dict[str, dict[int, float]]
    numbers: dict[int, float]
    unaged: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class LengthAtAge:
    age: int
    fish: int
    mean: float
    standard_error: float | None


def project_ages(numbers: Mapping[str, float], aged: Iterable[tuple[str, int, int]]) -> AgeComposition:
    """`numbers` is the fish in each size group, and `aged` holds (size group, age, count)."""
    tallies: dict[str, Counter[int]] = {}
    for group, age, count in aged:
        tallies.setdefault(group, Counter())[age] += count
    key = {
        group: {age: count / tallies[group].total() for age, count in sorted(tallies[group].items())}
        for group in numbers
        if group in tallies
    }
    ages = sorted({age for shares in key.values() for age in shares})
    return AgeComposition(
        key=key,
        numbers={age: sum(numbers[group] * shares.get(age, 0) for group, shares in key.items()) for age in ages},
        unaged={group: number for group, number in numbers.items() if number and group not in key},
    )


def mean_and_error(values: Iterable[tuple[float, int]]) -> tuple[float, float | None]:
    """The mean of (value, count) pairs, with its standard error when there are two or more."""
    pairs = list(values)
    n = sum(count for _, count in pairs)
    mean = math.fsum(value * count for value, count in pairs) / n
    squares = math.fsum((value - mean) ** 2 * count for value, count in pairs)
    return mean, math.sqrt(squares / (n - 1) / n) if n > 1 else None


def lengths_at_age(fish: Iterable[tuple[int, float, int]]) -> tuple[LengthAtAge, ...]:
    """From (age, length, count)."""
    by_age: dict[int, list[tuple[float, int]]] = {}
    for age, length, count in fish:
        by_age.setdefault(age, []).append((length, count))
    means = {age: mean_and_error(lengths) for age, lengths in sorted(by_age.items())}
    return tuple(
        LengthAtAge(age=age, fish=sum(count for _, count in by_age[age]), mean=mean, standard_error=error)
        for age, (mean, error) in means.items()
    )
