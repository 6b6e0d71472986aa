"""Expected values are Peterson, Taylor and Hanson's (1980), or come from SciPy's regression."""

import numpy as np
import pytest
from scipy import optimize, stats

import netlift
from tests.support.papers import ISLAND, column

CAUGHT, EFFORT = np.array(column(ISLAND, "caught")), np.array(column(ISLAND, "effort"))


def test_island_lake_day_by_day():
    result = netlift.estimate(CAUGHT, effort=EFFORT)
    assert [round(day.estimate, -1) for day in result.days[3:]] == [6490, 6490, 6330, 6270, 6260, 6290]
    assert [round(n) for n in (result.estimate, result.lower, result.upper)] == [6286, 5823, 6917]
    assert [day.status for day in result.days[:5]] == ["none", "none", "weak", "weak", "ok"]


def test_from_31_march_the_earlier_catch_is_added_back():
    assert round(netlift.estimate(CAUGHT, effort=EFFORT, first_day=4).estimate - 4275, -1) == 2010


def band(x, y):
    """The fit, and the half-width of its 95% band at any x."""
    fit = stats.linregress(x, y)
    s = fit.stderr * np.sqrt(((x - x.mean()) ** 2).sum())
    return fit, lambda at: stats.t.ppf(0.975, len(x) - 2) * np.hypot(s / np.sqrt(len(x)), fit.stderr * (at - x.mean()))


@pytest.mark.parametrize(("cumulative", "share"), [("midpoint", 0.5), ("prior", 1)])
def test_leslie_limits(cumulative, share):
    fit, margin = band(CAUGHT.cumsum() - share * CAUGHT, CAUGHT / EFFORT)
    n = -fit.intercept / fit.slope
    crossings = [
        optimize.brentq(lambda x, s=s: fit.intercept + fit.slope * x + s * margin(x), 4000, 20_000) for s in (-1, 1)
    ]
    fieller, normal = (
        netlift.estimate(CAUGHT, effort=EFFORT, cumulative=cumulative, interval=i) for i in ("fieller", "normal")
    )
    assert (fieller.estimate, fieller.lower, fieller.upper) == pytest.approx((n, *crossings))
    assert (normal.lower, normal.upper) == pytest.approx((n + margin(n) / fit.slope, n - margin(n) / fit.slope))


def test_delury_by_the_delta_method():
    fit, margin = band(EFFORT.cumsum() - EFFORT / 2, np.log(CAUGHT / EFFORT))
    n = np.exp(fit.intercept) / -fit.slope
    reach = n * margin(-1 / fit.slope)
    result = netlift.estimate(CAUGHT, effort=EFFORT, method="delury")
    assert (result.estimate, result.lower, result.upper) == pytest.approx((n, n - reach, n + reach))


def test_in_a_marking_survey_leslie_runs_on_the_unmarked_catch():
    assert netlift.estimate([100, 100, 100], [0, 50, 75], method="leslie").estimate == pytest.approx(200)


@pytest.mark.parametrize("caught", [[10, 20, 40], [7] * 30, [0, 0, 0, 0], [10**9] * 5])
@pytest.mark.parametrize("method", ["leslie", "delury"])
def test_a_catch_that_is_not_falling_gives_no_estimate(caught, method):
    result = netlift.estimate(caught, effort=[0.3] * len(caught), method=method)
    assert (result.estimate, result.lower, result.upper, result.status) == (None, None, None, "none")


def test_a_zero_catch_stops_delury_but_not_leslie():
    assert "Use Leslie" in netlift.estimate([40, 20, 9, 0], method="delury").notes[0]
    assert netlift.estimate([40, 20, 9, 0]).estimate is not None


def test_a_perfect_fit_says_so():
    result = netlift.estimate([100, 50, 25], cumulative="prior")
    assert (result.estimate, result.lower, result.upper) == pytest.approx((200, 200, 200), rel=1e-6)
    assert "fit perfectly" in result.notes[-1]


def test_an_estimate_below_the_fish_handled_is_weak():
    result = netlift.estimate([1000, 100, 10, 1, 30, 40])
    assert result.estimate < 1181
    assert result.status == "weak"
