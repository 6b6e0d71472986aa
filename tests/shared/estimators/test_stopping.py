"""When the target counts as reached, and what is said while it only looks so."""

import re

import pytest
from scipy import stats

import netlift


def steady_days(days, caught=500, fish=5000):
    """The expected recaptures, when the same number is caught each day."""
    return [caught] * days, [round(caught * (1 - (1 - caught / fish) ** day)) for day in range(days)]


@pytest.mark.parametrize("method", ["schnabel-chapman", "schumacher", "likelihood"])
def test_a_narrow_interval_is_not_enough_before_the_sixth_day(method):
    assert netlift.estimate(*steady_days(4), method=method).precision < 0.25
    early = netlift.forecast(*steady_days(4), method=method)
    assert (early.status, early.fewest_days, early.likely_days) == ("ahead", 2, 2)
    assert early.sentence.startswith("Not yet")
    assert netlift.forecast(*steady_days(6), method=method).status == "reached"


def test_six_days_that_hang_on_one_catch_are_not_enough():
    caught, recaptures = [1000, 20, 20, 20, 20, 1000], [0, 4, 4, 4, 4, 213]
    assert netlift.forecast(caught, recaptures).status == "ahead"
    assert netlift.forecast([*caught, 20, 20], [*recaptures, 7, 7]).status == "reached"


def test_schnabel_is_not_reached_while_its_days_disagree():
    counts = [500] * 7, [0, 20, 180, 60, 290, 90, 330]
    careful = netlift.estimate(*counts, method="likelihood")
    assert netlift.estimate(*counts).precision < 0.25 < careful.precision
    forecast = netlift.forecast(*counts)
    assert forecast.status != "reached"
    assert f"{careful.lower:,.0f} to {careful.upper:,.0f}" in forecast.sentence
    assert "too narrow" in netlift.estimate(*counts).warnings[0]


def test_a_hair_over_the_target_never_reads_as_the_target():
    surveys = (steady_days(8, caught, fish) for caught in range(100, 130) for fish in range(3000, 6000, 100))
    counts = next(each for each in surveys if 0.25 < netlift.estimate(*each).precision < 0.2505)
    (nearly,) = re.findall(r"Nearly there, at ±([0-9.]+)%", netlift.forecast(*counts).sentence)
    assert nearly == "25.1"


def test_schnabel_keeps_poisson_limits_where_t_leaves_no_upper_bound():
    result = netlift.estimate([400, 400], [0, 50], method="schnabel")
    expected = 160_000 / stats.gamma.ppf(0.975, 51), 160_000 / stats.gamma.ppf(0.025, 50)
    assert (result.lower, result.upper, result.status) == (*map(pytest.approx, expected), "ok")


@pytest.mark.parametrize("method", ["leslie", "delury"])
def test_a_line_that_fits_by_luck_is_weak_and_not_reached(method):
    result = netlift.estimate([60, 45, 34], method=method)
    assert (result.precision < 0.1, result.status) == (True, "weak")
    assert "better than counting error allows" in result.warnings[0]
    assert netlift.forecast([60, 45, 34], method=method).status == "ahead"


@pytest.mark.parametrize("method", ["leslie", "delury"])
def test_depletion_is_weak_until_three_fish_in_ten_are_marked(method):
    new, recaptures = [150, 138, 121, 109, 101, 88, 80], [0, 2, 4, 5, 6, 6, 6]
    caught = [u + r for u, r in zip(new, recaptures, strict=True)]
    few = netlift.estimate(caught, recaptures, method=method)
    assert (few.status, few.notes[0][:9]) == ("weak", "Under 30%")
    assert netlift.forecast(caught, recaptures, method=method).status == "too_early"
    assert netlift.estimate(new, method=method).status == "ok"  # as a removal, the same fall is believed
    assert netlift.estimate(*steady_days(8), method=method).status == "ok"


def test_a_lower_limit_below_the_fish_handled_is_kept_and_said():
    result = netlift.estimate([500, 180, 110, 20, 25])
    assert result.lower < 835 < result.estimate
    assert "below the 835 fish already handled" in result.notes[-1]


@pytest.mark.parametrize("last_day", [3, 0])
def test_a_one_day_run_does_not_deny_the_other_days_recaptures(last_day):
    result = netlift.estimate([100, 100, 20], [0, 17, last_day], method="petersen")
    assert result.notes[0].startswith("The recapture run has")
