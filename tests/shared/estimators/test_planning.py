"""Netting needed before the season, and fish to examine before a recapture run."""

import itertools
from bisect import bisect_left

import pytest
from scipy.stats import hypergeom

from benchmarks.study_of_planning import planning_trial
from netlift.estimators.methods import METHODS
from netlift.estimators.petersen import fewest_likely_recaptures
from netlift.estimators.planning import Guess, days_needed, fish_to_examine


@pytest.mark.slow
@pytest.mark.parametrize("case", [("likelihood", 300, 0.03, 0, 0), ("leslie", 1000, 0.08, 0, 0.35)])
def test_the_range_holds_the_day_in_four_simulated_surveys_of_five(case):
    days, held = planning_trial(*case, surveys=60)
    assert held >= 0.8
    assert "over" not in days


def test_the_likely_day_is_near_that_on_which_the_expected_recaptures_suffice():
    """k days of c fish give ck − N [1 − (1 − c/N)^k] recaptures, and ±25% takes about (1.96 / 0.25)² of them."""
    n, c = 4000, 60
    k = next(k for k in itertools.count(1) if c * k - n * (1 - (1 - c / n) ** k) >= (1.96 / 0.25) ** 2)
    plan = days_needed(METHODS["likelihood"], Guess(fish=n, fewest_fish=n, most_fish=n, daily_catch=c), 0.25)
    assert plan.fewest <= k <= plan.most
    assert abs(plan.likely - k) <= 3


@pytest.mark.parametrize(("n", "m", "c"), [(1000, 200, 300), (50, 40, 30), (100_000, 900, 5000), (500, 1, 3)])
def test_the_recaptures_that_a_run_is_likely_to_reach(n, m, c):
    r = fewest_likely_recaptures(n, m, c, 0.9)
    assert hypergeom.sf(r - 1, n, m, c) >= 0.9 > hypergeom.sf(r, n, m, c)


@pytest.mark.parametrize("chance", [0.5, 0.9])
def test_a_run_of_that_size_reaches_the_target_about_as_often_as_said(chance):
    n, m = 2000, 300
    c = fish_to_examine(n, m, 0.25, chance)

    def half_width(r):
        lower = bisect_left(range(10 * n), True, m + c, key=lambda fish: hypergeom.cdf(r, fish, m, c) >= 0.025)
        beyond = bisect_left(range(10 * n), True, m + c, key=lambda fish: hypergeom.sf(r - 1, fish, m, c) < 0.025)
        return (beyond - 1 - lower) / 2 / ((m + 1) * (c + 1) / (r + 1) - 1)

    enough = bisect_left(range(120), True, 20, key=lambda r: half_width(r) <= 0.25)
    reached = hypergeom.sf(enough - 1, n, m, c)
    assert chance <= reached <= chance + 0.08


def test_too_few_marks_cannot_be_made_up_for():
    assert fish_to_examine(1000, 2, 0.25, 0.9) is None
