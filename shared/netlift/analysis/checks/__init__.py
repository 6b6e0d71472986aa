"""Checks on the assumptions behind a marking estimate. They use SciPy, so the tablet never imports them."""

from netlift.analysis.checks.closure import check_closure
from netlift.analysis.checks.coverage import check_coverage
from netlift.analysis.checks.homing import check_homing
from netlift.analysis.checks.mixing import check_mixing
from netlift.analysis.checks.outcome import Check
from netlift.analysis.checks.selectivity import check_selectivity
from netlift.analysis.estimates import Analysis
from netlift.estimators.methods import Method, default_method
from netlift.estimators.settings import Settings
from netlift.records import Season, Species
from netlift.records.caching import cached
from netlift.records.plan import REMOVAL

__all__ = ["Check", "run_checks"]


def run_checks(analysis: Analysis, species: Species) -> list[Check]:
    """All five rest on recaptures, so a removal survey has none."""
    if analysis.season.survey.design == REMOVAL:
        return []
    marking = analysis if analysis.method.pools_days else analysis.using(default_method(marking=True))
    return _checks(analysis.season, species, marking.method, marking.settings)


@cached
def _checks(season: Season, species: Species, method: Method, settings: Settings) -> list[Check]:
    analysis = Analysis(season, method, settings)
    checks = (check_mixing, check_homing, check_selectivity, check_closure, check_coverage)
    return [check(analysis, species) for check in checks]
