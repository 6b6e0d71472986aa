"""Ages typed at the office are read as a sheet's are."""

import pytest

from netlift.records.codes import new_id
from netlift_server.office.fish.ages import TypedAge, save_ages
from tests.support.records import add_lift, add_survey


@pytest.mark.parametrize(("typed", "age"), [("3", 3), ("III", 3), ("yoy", 0), ("", None)])
def test_the_ways_to_write_an_age(store, typed, age):
    survey = add_survey(store)
    (catch,) = store.entries(add_lift(store, survey, 1, {"envelope": "E1", "age": 9}).id)
    assert save_ages(store, survey.id, new_id(), {catch.id: TypedAge(typed, shown="9")}) == {}
    assert store.find(catch.id).age == age
