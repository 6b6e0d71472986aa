"""Steps that the published examples do not reach, against sums done by hand."""

from math import exp, hypot

import pytest

import netlift
from netlift.estimators.biomass import fit_length_weight


def test_each_limit_of_a_total_comes_from_the_groups_limits_on_that_side():
    small, large = netlift.estimate([200, 100], [0, 20]), netlift.estimate([50, 40], [0, 8])
    total = netlift.total({"small": small, "large": large})
    fish = 200 * 100 / 21 + 50 * 40 / 9
    assert total.estimate == pytest.approx(fish)
    assert total.lower == pytest.approx(fish - hypot(small.estimate - small.lower, large.estimate - large.lower))
    assert total.upper == pytest.approx(fish + hypot(small.upper - small.estimate, large.upper - large.estimate))


def test_a_recapture_run_starts_on_its_own_day_when_earlier_days_are_left_out():
    caught, recaptures, marked = [60, 40, 50, 30], [0, 0, 10, 10], [60, 40, 0, 0]
    result = netlift.estimate(caught, recaptures, marked=marked, method="petersen", first_day=2, recapture_from=3)
    assert result.estimate == pytest.approx(100 * 80 / 20)


def test_a_length_weight_fit_predicts_the_mean_weight_and_not_the_median():
    """Each log weight is 0.3 above or below that of L³, so s² is 6 × 0.3² over 4 degrees of freedom."""
    fish = [(length, length**3 * exp(scatter), 1) for length in (4, 6, 8) for scatter in (-0.3, 0.3)]
    mean, _ = fit_length_weight(fish).mean_weight([(5, 1)])
    assert mean == pytest.approx(5**3 * exp(6 * 0.3**2 / 4 / 2))
