"""Leslie and DeLury from stored lifts, against SciPy's regression through points worked out by hand."""

from math import exp, log

import pytest
from scipy.stats import linregress

from netlift.store.planning import update_species
from tests.support.records import add_lift, add_survey, day, estimate


def leslie(earlier_catch, cumulative_catch, rates):
    line = linregress(cumulative_catch, rates)
    return earlier_catch + line.intercept / -line.slope


def delury(earlier_catch, cumulative_effort, rates):
    line = linregress(cumulative_effort, [log(rate) for rate in rates])
    return earlier_catch + exp(line.intercept) / -line.slope


@pytest.fixture
def survey(store):
    """Catches of 300, 200, 130, 90 and 56 at station 1, with two net-nights a day."""
    survey = add_survey(store, design="removal")
    for number, fish in enumerate([300, 200, 130, 90, 56], 1):
        add_lift(store, survey, number, {"count": fish, "fate": "removed"}, effort=2)
    return survey


def choose(store, survey, **choice):
    update_species(store, survey, store.season(survey.id).species[0], **choice)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("leslie", leslie(500, [65, 175, 248], [65, 45, 28])),
        ("delury", delury(500, [1, 3, 5], [65, 45, 28])),
    ],
)
def test_fish_taken_before_the_first_day_of_the_fit_are_added_back(store, survey, method, expected):
    choose(store, survey, first_day=day(3))
    result = estimate(store, method=method)
    assert result.estimate == pytest.approx(expected)
    assert result.handled == 776


# On day 2 a second net takes 50 fish. They are gone from the lake, but the day's rate stays at 100 a net-night.
# At that rate 50 fish take half a net-night, so the day's effort is 2.5, however long the second net was out.
RATES = [150, 100, 65, 45, 28]
WITH_A_SECOND_NET = [
    ("leslie", leslie(0, [150, 425, 615, 725, 798], RATES)),
    ("delury", delury(0, [1, 3.25, 5.5, 7.5, 9.5], RATES)),
]


@pytest.mark.parametrize(("method", "expected"), WITH_A_SECOND_NET)
def test_a_compromised_lift_removes_fish_but_its_effort_does_not_count(store, survey, method, expected):
    add_lift(store, survey, 2, {"count": 50, "fate": "removed"}, station="2", effort=3, compromised=True)
    assert estimate(store, method=method).estimate == pytest.approx(expected)


@pytest.mark.parametrize(("method", "expected"), WITH_A_SECOND_NET)
def test_a_station_left_out_removes_fish_but_its_effort_does_not_count(store, survey, method, expected):
    add_lift(store, survey, 2, {"count": 50, "fate": "removed"}, station="2", effort=3)
    choose(store, survey, stations=("1",))
    assert estimate(store, method=method).estimate == pytest.approx(expected)
