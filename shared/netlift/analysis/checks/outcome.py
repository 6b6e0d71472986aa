"""What a check found, and the verdict on it once all of a species' checks are in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from netlift.analysis.fitting import Fit, fit_of
from netlift.analysis.tallies import Tallies, tallies_of
from netlift.estimators.counts import Array
from netlift.estimators.methods import Method
from netlift.estimators.settings import Settings
from netlift.estimators.tails import chi_square_above
from netlift.records import Season, Species

SIGNIFICANCE = 0.05  # for all of a species' checks together
PASSED, FIRED, NOT_TESTED = "passed", "fired", "not_tested"


@dataclass(frozen=True)
class Subject:
    """What a check is given."""

    season: Season  # as counted
    species: Species
    method: Method  # for the estimates among its figures
    settings: Settings

    def tallies(self, species: Species | None = None) -> Tallies:
        return tallies_of(self.season, species or self.species, depletion=self.method.uses_depletion)

    def fit(self, species: Species | None = None) -> Fit:
        return fit_of(self.season, species or self.species, self.method, self.settings)


class ChiSquare(NamedTuple):
    statistic: float
    df: int
    p: float


def _no_figures() -> None:
    return None


@dataclass(frozen=True, kw_only=True)
class Test:
    """One check's own result. With no `p`, `if_quiet` says what it would take."""

    name: str
    if_quiet: str
    if_fired: str = ""  # completes "There is good evidence that …"
    p: float | None = None
    allowed_for: bool = False  # whether the estimate already corrects for what the check looks for
    method: str = ""  # the name of a method that corrects for it
    # The numbers behind it, in a class of the check's own. Some are slow, so they wait until someone looks.
    figures: Callable[[], object] = _no_figures


@dataclass(frozen=True, kw_only=True)
class Check:
    name: str
    sentence: str  # what it means for the estimate
    outcome: str
    p_value: float | None  # of this check alone
    allowed_for: bool
    method: str
    figures: Callable[[], object]

    @property
    def fired(self) -> bool:
        return self.outcome == FIRED

    @property
    def warns(self) -> bool:
        return self.fired and not self.allowed_for

    @property
    def verdict(self) -> str:
        if self.fired:
            return "allowed for" if self.allowed_for else "warning"
        return "no sign of a fault" if self.outcome == PASSED else "not tested"


def judged_together(tests: list[Test]) -> list[Check]:
    """Holm's method: the smallest of m p-values is multiplied by m, the next by m - 1, and so on."""
    made = sorted((test.p, test.name) for test in tests if test.p is not None)
    adjusted, so_far = {}, 0.0
    for rank, (p, name) in enumerate(made):
        so_far = adjusted[name] = max(so_far, p * (len(made) - rank))
    return [_check(test, adjusted.get(test.name)) for test in tests]


def _check(test: Test, adjusted_p: float | None) -> Check:
    if test.p is None or adjusted_p is None:
        outcome, sentence = NOT_TESTED, test.if_quiet
    elif adjusted_p < SIGNIFICANCE:
        outcome, sentence = FIRED, f"There is {_strength(adjusted_p)} that {test.if_fired}"
    elif test.p < SIGNIFICANCE:
        outcome, sentence = (
            PASSED,
            "The figures lean towards a fault, but no more than one of several checks often will.",
        )
    else:
        outcome, sentence = PASSED, test.if_quiet
    return Check(
        name=test.name,
        sentence=sentence,
        outcome=outcome,
        p_value=test.p,
        allowed_for=test.allowed_for,
        method=test.method,
        figures=test.figures,
    )


def _strength(adjusted_p: float) -> str:
    if adjusted_p < 0.001:
        return "strong evidence"
    return "good evidence" if adjusted_p < 0.01 else "some evidence, which could be chance,"


def chi_square_test(observed: Array, expected: Array, df: int) -> ChiSquare:
    statistic = float(np.sum((observed - expected) ** 2 / expected))
    return ChiSquare(statistic, df, chi_square_above(statistic, df))
