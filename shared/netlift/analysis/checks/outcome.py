"""What a check found."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import stats

SIGNIFICANCE = 0.05
PASSED, FIRED, NOT_TESTED = "passed", "fired", "not_tested"


class ChiSquare(NamedTuple):
    statistic: float
    df: int
    p: float


@dataclass(frozen=True)
class Check:
    name: str
    sentence: str  # what it means for the estimate
    p_value: float | None = None
    figures: object = None  # the numbers behind the verdict, in a class that the check's own file defines

    @property
    def outcome(self) -> str:
        if self.p_value is None:
            return NOT_TESTED
        return FIRED if self.p_value < SIGNIFICANCE else PASSED

    @property
    def verdict(self) -> str:
        return {PASSED: "no sign of a fault", FIRED: "warning", NOT_TESTED: "not tested"}[self.outcome]


def chi_square_test(observed: NDArray[np.float64], expected: NDArray[np.float64], df: int) -> ChiSquare:
    statistic = float(((observed - expected) ** 2 / expected).sum())
    return ChiSquare(statistic, df, float(stats.chi2.sf(statistic, df)))
