"""After any edit, a store that has results cached gives what a freshly opened one gives."""

from contextlib import closing

import pytest

from netlift.analysis.estimates import Analysis
from netlift.presentation.catch_tables import by_day, by_species, by_station, catch_per_effort
from netlift.records import Catch, Lift, Loss, Mark, Species, Station, Survey
from netlift.store.planning import correct
from netlift_server.folder import open_store
from netlift_server.review import review_items
from tests.support.records import add_lift, add_survey, day, recaptures


@pytest.fixture
def records(store):
    """A small survey, and one record of each kind in it."""
    survey = add_survey(store)
    for number in (1, 2, 3, 4):
        for station, mark, other_mark in (("1", "LV", "RV"), ("2", "RV", "LV")):
            catches = [
                {"count": 70 - 11 * number, "length": 5, "length_unit": "in", "mark_applied": mark},
                {"count": 30 - 4 * number, "length": 7, "length_unit": "in", "mark_applied": mark},
            ]
            if number > 1:
                catches.append(recaptures(3 * number, mark=mark, length=5, length_unit="in"))
                catches.append(recaptures(number, mark=other_mark, length=7, length_unit="in"))
            add_lift(store, survey, number, *catches, station=station)
    lift = store.every(Lift, survey.id)[2]
    return {
        "survey": store.get(Survey, survey.id),
        "station": store.every(Station, survey.id)[0],
        "species": store.every(Species, survey.id)[0],
        "mark": store.add(Mark(survey=survey.id, code="LV")),
        "lift": lift,
        "catch": store.entries(lift.id)[0],
        "recapture": store.entries(lift.id)[2],
        "loss": store.add(Loss(survey=survey.id, day=day(2), species="Bluegill", count=5, mark="LV")),
    }


def results(store, survey):
    season = store.season(survey.id)
    estimates = [
        Analysis.of(season, method).as_json(with_forecast=False) for method in (None, "leslie", "petersen-chapman")
    ]
    tables = [table(season).rows for table in (by_species, by_day, by_station, catch_per_effort)]
    return estimates, tables, [item.text for item in review_items(store, season)]


def fresh_results(store, survey):
    with closing(open_store(store.database.path.parent)) as fresh:
        return results(fresh, survey)


EDITS = [
    ("survey", {"method": "schumacher"}),
    ("survey", {"design": "removal"}),
    ("survey", {"recapture_from": day(3)}),
    ("station", {"code": "North"}),
    ("species", {"code": "Pumpkinseed"}),
    ("species", {"size_groups": (6,), "length_unit": "in"}),
    ("species", {"min_size": 6, "length_unit": "in"}),
    ("species", {"first_day": day(2)}),
    ("species", {"last_day": day(3)}),
    ("species", {"stations": ("1",)}),
    ("species", {"homing_corrected": True}),
    ("mark", {"foreign": True}),
    ("lift", {"day": day(5)}),
    ("lift", {"station": "2"}),
    ("lift", {"effort": 2}),
    ("lift", {"gear": "fyke net"}),
    ("lift", {"compromised": True}),
    ("lift", {"void": True}),
    ("catch", {"count": 9}),
    ("catch", {"species": "Walleye"}),
    ("catch", {"fate": "dead"}),
    ("catch", {"length": 70}),
    ("catch", {"void": True}),
    ("recapture", {"recaptured": False, "mark": ""}),
    ("recapture", {"mark": "AD"}),
    ("loss", {"count": 20}),
    ("loss", {"day": day(1)}),
    ("loss", {"void": True}),
]


@pytest.mark.parametrize(("kind", "values"), EDITS, ids=[f"{kind} {' '.join(values)}" for kind, values in EDITS])
def test_an_edit_shows_at_once(store, records, kind, values):
    survey = records["survey"]
    before = results(store, survey)
    correct(store, records[kind], **values)
    after = results(store, survey)
    assert after != before
    assert after == fresh_results(store, survey)


def test_a_catch_moved_by_another_process_leaves_one_lift_and_joins_the_other(store, records):
    survey = records["survey"]
    before = results(store, survey)
    with closing(open_store(store.database.path.parent)) as other:
        other.edit(other.get(Catch, records["catch"].id), lift=other.every(Lift, survey.id)[0].id)
    assert before != results(store, survey) == fresh_results(store, survey)
