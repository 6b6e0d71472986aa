"""Checks on the assumptions behind an estimate. Tablet and server run the same ones."""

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
    if species.count_only:
        return []
    subject = Subject(as_counted(season), species, method, settings)
    marking = season.survey.design == MARK_RECAPTURE
    tests: list[Test] = []
    if marking:
        by_marks = method if method.pools_days else default_method(marking=True)
        tests += _tests_of_marking(subject.season, species, by_marks, settings)
    if method.uses_depletion:
        tests.append(check_curvature(subject))
        if marking:
            tests.append(check_against_marks(subject))
    return judged_together(tests)


@cached
def _tests_of_marking(counted: Season, species: Species, method: Method, settings: Settings) -> list[Test]:
    subject = Subject(counted, species, method, settings)
    tests = [check(subject) for check in (check_mixing, check_homing, check_selectivity, check_closure, check_coverage)]
    if subject.tallies().pooled.history is not None:
        tests.append(check_catchability(subject))
    return tests
