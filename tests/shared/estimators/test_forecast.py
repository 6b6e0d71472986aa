import numpy as np
import pytest

import netlift
from benchmarks.study_of_forecasts import forecast_trials
from tests.support.papers import plummers


def test_reached_too_early_and_out_of_reach():
    assert netlift.forecast(*plummers()).status == "reached"
    assert netlift.forecast([20, 20], [0, 0]).status == "too_early"
    assert netlift.forecast([2000, *[2] * 30], [0, 1, *[0] * 29]).status == "out_of_reach"


def test_a_tighter_target_takes_longer_and_the_same_counts_give_the_same_forecast():
    counts = [50] * 6, [0, 1, 3, 3, 5, 6]
    loose, tight = netlift.forecast(*counts), netlift.forecast(*counts, target=0.1)
    assert 1 <= loose.fewest_days <= loose.likely_days <= loose.most_days < tight.fewest_days
    assert loose == netlift.forecast(*counts)


@pytest.mark.parametrize("case", [("schnabel-chapman", 2000, 0.01, 10), ("leslie", 3000, 0.06, 8)])
def test_the_range_holds_the_day_on_which_the_target_is_reached(case):
    held, _ = zip(*forecast_trials(*case, trials=150), strict=True)
    assert len(held) > 60
    assert np.mean(held) >= 0.8


def test_a_marking_forecast_is_narrow_enough_to_plan_by():
    assert np.median([span for _, span in forecast_trials("schnabel-chapman", 2000, 0.01, 10, trials=40)]) < 25


@pytest.mark.parametrize("recaptures", [[0, 15, 15, 15, 15, 15, 15, 15], [0, 2, 25, 5, 40, 12]])
def test_days_that_disagree_are_not_forgotten_by_tomorrow(recaptures):
    caught, recaptures = [100] * len(recaptures), list(recaptures)
    forecast = netlift.forecast(caught, recaptures, method="likelihood")

    # Netting goes on, and each day has just the recaptures that today's estimate expects.
    fish, days_needed = netlift.estimate(caught, recaptures, method="likelihood").estimate, 0
    while netlift.forecast(caught, recaptures, method="likelihood").status != "reached":
        recaptures.append(round(100 * (sum(caught) - sum(recaptures)) / fish))
        caught.append(100)
        days_needed += 1

    assert days_needed / 2 < forecast.likely_days < days_needed * 2
    assert 1 < forecast.fewest_days <= days_needed <= forecast.most_days


def test_days_that_disagree_so_much_as_to_leave_no_upper_bound_give_a_wide_range():
    counts = [200, 100, 100], [0, 10, 40]
    assert netlift.estimate(*counts, method="likelihood").upper is None
    forecast = netlift.forecast(*counts, method="likelihood")
    assert forecast.most_days > forecast.fewest_days + 10
