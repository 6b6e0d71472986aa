"""What a check found."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from netlift.presentation.table import Table

SIGNIFICANCE = 0.05
TRIALS = 1999
PASSED, FIRED, NOT_TESTED = "passed", "fired", "not_tested"


@dataclass(frozen=True)
class Check:
    name: str
    sentence: str  # what it means for the estimate
    p_value: float | None = None
    tables: tuple[Table, ...] = ()

    @property
    def outcome(self) -> str:
        if self.p_value is None:
            return NOT_TESTED
        return FIRED if self.p_value < SIGNIFICANCE else PASSED

    @property
    def verdict(self) -> str:
        return {PASSED: "no sign of a fault", FIRED: "warning", NOT_TESTED: "not tested"}[self.outcome]


def p_in_words(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def chi_square_test(observed: NDArray[np.float64], expected: NDArray[np.float64], df: int) -> tuple[float, float]:
    statistic = float(((observed - expected) ** 2 / expected).sum())
    return statistic, float(stats.chi2.sf(statistic, df))
