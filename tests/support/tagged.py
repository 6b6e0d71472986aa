"""An invented walleye that was caught in three years, and then kept by an angler."""

from datetime import date

from netlift.records import Loss, Station
from tests.support.records import add_lift, add_survey

# One ISO tag, as two readers show it.
HEX_TAG = "3DD.003BD5A1F2"
DECIMAL_TAG = "989.001003856370"


def add_year(store, year, lake="Long Lake", **values):
    return add_survey(store, f"{lake} {year}", lake=lake, year=year, **values)


def add_capture(store, survey, day, tag="A100", station="1", **fish):
    lift = add_lift(store, survey, 1, {"species": "Walleye", "tag": tag, **fish}, station=station)
    store.edit(lift, day=day)
    return store.entries(lift.id)[0]


def add_travelled_walleye(store):
    """Station North is 0.02 degrees of latitude from station Dam."""
    first, second, third = add_year(store, 2024, units="metric"), add_year(store, 2025), add_year(store, 2026)
    store.add(Station(survey=first.id, code="Dam", latitude=45.0, longitude=-85.0))
    store.add(Station(survey=second.id, code="North", latitude=45.02, longitude=-85.0))
    add_capture(
        store, first, date(2024, 5, 1), HEX_TAG, "Dam", length=381, length_unit="mm", weight=500, weight_unit="g"
    )
    add_capture(
        store, second, date(2025, 5, 1), DECIMAL_TAG, "North", length=17, length_unit="in", envelope="E-77", age=5
    )
    again = {"length": 16.75, "length_unit": "in", "weight": 2, "weight_unit": "lb", "recaptured": True}
    add_capture(store, second, date(2025, 5, 11), "989001003856370", "North", **again)
    store.add(Loss(survey=third.id, day=date(2026, 6, 1), species="Walleye", cause="angler", tag=HEX_TAG.lower()))
