import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import netlift
from netlift.estimators.methods import METHODS


@st.composite
def surveys(draw):
    """Any possible counts, with a taste for the edges: nothing caught, nothing or everything recaptured."""
    caught, recaptures, repeats, at_large, twice = [], [], [], 0, 0
    for _ in range(draw(st.integers(0, 8))):
        caught.append(draw(st.sampled_from([0, 1, 2, 10, 10, 57, 400, 10**6])))
        most = min(caught[-1], at_large)
        recaptures.append(draw(st.sampled_from([0, most]) | st.integers(0, most)))
        fewest_repeats = max(recaptures[-1] - (at_large - twice), 0)
        repeats.append(draw(st.integers(fewest_repeats, min(recaptures[-1], twice))))
        at_large += caught[-1] - recaptures[-1]
        twice += recaptures[-1] - repeats[-1]
    return {"caught": caught, "recaptures": recaptures, "repeat_recaptures": repeats}


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", METHODS)
@given(surveys(), st.sampled_from([0.5, 0.95, 0.999]))
def test_every_result_is_sound(method, survey, level):
    result = netlift.estimate(**survey, method=method, level=level)
    for day in (result, *result.days):
        known = [n for n in (day.lower, day.estimate, day.upper) if n is not None]
        assert all(math.isfinite(n) and n >= 0 for n in known)
        assert known == sorted(known)
        assert (day.status == "none") == (day.estimate is None) == (not known)
        assert day.status == "ok" or day.notes
        assert day.status != "ok" or day.upper is not None
    assert netlift.forecast(**survey, method=method, level=level).sentence


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@given(surveys())
def test_day_t_is_the_estimate_from_the_first_t_days(method, survey):
    for t, day in enumerate(netlift.estimate(**survey, method=method).days, 1):
        alone = netlift.estimate(**{name: column[:t] for name, column in survey.items()}, method=method)
        running, refitted = (np.array([each.estimate, each.lower, each.upper], float) for each in (day, alone))
        np.testing.assert_allclose(running, refitted, rtol=1e-5)
        assert day.status == alone.status


@pytest.mark.parametrize("method", [name for name, method in METHODS.items() if method.uses_marks])
def test_a_day_with_no_fish_changes_no_marking_estimate(method):
    plain = netlift.estimate([90, 80, 70, 60], [0, 20, 25, 30], repeat_recaptures=[0, 0, 4, 9], method=method)
    repeats = [0, 0, 0, 4, 9, 0]
    gappy = netlift.estimate([90, 0, 80, 70, 60, 0], [0, 0, 20, 25, 30, 0], repeat_recaptures=repeats, method=method)
    assert (gappy.estimate, gappy.lower, gappy.upper) == pytest.approx((plain.estimate, plain.lower, plain.upper))


@pytest.mark.parametrize(("recaptures", "status"), [(0, "none"), (6, "weak"), (7, "ok")])
def test_seven_recaptures_are_enough(recaptures, status):
    assert netlift.estimate([100, 100], [0, recaptures]).status == status


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"caught": [5, -1]}, "Row 2: caught"),
        ({"caught": [5, 2.5]}, "Row 2: caught must be a whole number"),
        ({"caught": [5, np.nan]}, "Row 2"),
        ({"caught": [5, "5"]}, "Row 2"),
        ({"caught": [5, 5], "recaptures": [0, 6]}, "Row 2: there are more recaptures than fish"),
        ({"caught": [5, 9], "recaptures": [0, 6]}, "Row 2: there are more recaptures than marks"),
        ({"caught": [5, 5], "recaptures": [0]}, "recaptures has 1 values"),
        ({"caught": [5, 5], "effort": [1, 0]}, "Row 2: fish were caught with no effort"),
        ({"caught": [5], "method": "schnabel"}, "needs recaptures"),
        ({"caught": [5], "method": "guess"}, "no method 'guess'"),
        ({"caught": [5], "level": 95}, "between 0 and 1"),
    ],
)
def test_impossible_input_names_its_cause(arguments, message):
    with pytest.raises(netlift.NetliftError, match=message):
        netlift.estimate(**arguments)
