"""The error of a figure from two samples: many fish sorted into length classes, and a few of each class studied.

For a total of values u that add up to zero (a mean's deviations, or a ratio's), with N fish in a class, n of them
studied, and Q the sum of squares of the numbers that its measured fish stand for:

    variance = Σ N² s² / n  +  Σ Q ū²

The first sum is the error within the classes, and the second that of their shares of the catch.
"""

from collections.abc import Sequence
from typing import NamedTuple

from netlift.estimators.age_length import mean_and_error


class Stratum(NamedTuple):
    fish: float  # N
    squares: float  # Q
    values: Sequence[tuple[float, int]]  # (u, number of fish) of those studied


def variance_of_total(strata: Sequence[Stratum]) -> float:
    """A class with one fish studied shows no spread, so it takes the mean spread of the classes that do."""
    variance, lone_fish = 0.0, 0.0
    spreads = []
    for stratum in strata:
        mean, error = mean_and_error(stratum.values)
        variance += stratum.squares * mean**2
        if error is None:
            lone_fish += stratum.fish**2
        else:
            variance += (stratum.fish * error) ** 2
            spreads.append(error**2 * sum(number for _, number in stratum.values))
    if spreads:
        return variance + lone_fish * sum(spreads) / len(spreads)
    # With one fish from each class, all the spread is taken to be within the classes too.
    return variance + sum((stratum.fish * stratum.values[0][0]) ** 2 for stratum in strata)
