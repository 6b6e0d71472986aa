"""Checks on the assumptions behind an estimate. Tablet and server run the same ones."""

from dataclasses import replace

from netlift.analysis.checks.catchability import check_catchability
from netlift.analysis.checks.closure import check_closure
from netlift.analysis.checks.coverage import check_coverage
from netlift.analysis.checks.falling_catch import check_against_marks, check_curvature
from netlift.analysis.checks.homing import check_homing
from netlift.analysis.checks.mixing import check_mixing
from netlift.analysis.checks.outcome import Check, Subject, Test, judged_together
from netlift.analysis.checks.selectivity import check_selectivity
from netlift.analysis.tagged_fish import as_counted
from netlift.estimators.methods import Method, default_method
from netlift.estimators.settings import Settings
from netlift.records import Season, Species
from netlift.records.caching import cached
from netlift.records.plan import MARK_RECAPTURE

__all__ = ["Check", "checks_of"]


@cached
def checks_of(season: Season, species: Species, method: Method, settings: Settings) -> list[Check]:
    subject = Subject(as_counted(season), species, method, settings)
    marking = season.survey.design == MARK_RECAPTURE
    tests: list[Test] = []
    if marking:
        by_marks = subject if method.pools_days else replace(subject, method=default_method(marking=True))
        for check in (check_mixing, check_homing, check_selectivity, check_closure, check_coverage):
            tests.append(check(by_marks))
        if by_marks.tallies().pooled.history is not None:
            tests.append(check_catchability(by_marks))
    if method.uses_depletion:
        tests.append(check_curvature(subject))
        if marking:
            tests.append(check_against_marks(subject))
    return judged_together(tests)
