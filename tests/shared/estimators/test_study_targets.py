"""Small seeded runs of the studies in docs/figures.md, held to their targets."""

from statistics import median

import numpy as np
import pytest

from benchmarks.lakes import MARKING, REMOVAL, UNEVEN, sized_season
from benchmarks.scoring import holds, last_days_estimate, share
from benchmarks.study_of_catchability import tagged_surveys
from benchmarks.study_of_forecasts import forecast_trials
from benchmarks.study_of_leslie import ever_ok, leslie_estimates
from benchmarks.study_of_size_groups import TWO_GROUPS
from benchmarks.study_of_stopping import marking_stops, removal_stops
from netlift.analysis.estimates import Analysis

pytestmark = pytest.mark.slow


def test_the_interval_holds_when_uneven_days_of_marking_reach_the_target():
    stopped = marking_stops(MARKING[4], UNEVEN, 150)["likelihood"]
    assert len(stopped) > 140
    assert share(each.held for each in stopped) >= 0.9
    assert median(each.extra_days for each in stopped) <= 3


@pytest.mark.parametrize("method", ["leslie", "delury", "carle-strub"])
def test_the_interval_holds_when_a_removal_reaches_the_target(method):
    stopped = removal_stops(REMOVAL[1], 0.15, 150)[method]
    assert len(stopped) > 140
    assert share(each.held for each in stopped) >= 0.9
    assert median(each.extra_days for each in stopped) <= 3


def test_unequal_holds_fish_that_differ_where_likelihood_does_not():
    surveys = tagged_surveys(MARKING[4], 0.5, 50)
    assert share(holds(last_days_estimate("unequal", counts), 8000) for counts in surveys) >= 0.9
    assert share(holds(last_days_estimate("likelihood", counts), 8000) for counts in surveys) < 0.1


@pytest.mark.parametrize("measured", [0, 0.1])
def test_size_groups_with_few_fish_measured_hold_the_truth_or_say_why_not(measured):
    rng = np.random.default_rng(1)
    seasons = [sized_season(rng, TWO_GROUPS, 14, measured, measured) for _ in range(30)]
    results = [Analysis.of(season).estimate(season.species[0]) for season in seasons]
    assert share(holds(each, 5000) or each.status != "ok" or bool(each.warnings) for each in results) >= 0.9


def test_the_forecast_for_unequal_holds_the_day():
    assert share(held for held, _ in forecast_trials("unequal", 2000, 0.03, 8, trials=30)) >= 0.75


def test_leslie_is_never_ok_with_a_tenth_of_the_fish_marked():
    assert not any(map(ever_ok, leslie_estimates("Marking, 10% marked", 100)))
