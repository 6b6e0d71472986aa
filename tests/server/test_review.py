"""The review page: what it lists, how it groups, and the way back to it."""

import pytest

from tests.support.records import add_lift, add_survey


@pytest.mark.parametrize(("button", "typed"), [("Save", {"length": "18"}), ("Void this entry", {})])
def test_a_fix_returns_to_the_list(office, button, typed):
    survey = add_survey(office.store)
    add_lift(office.store, survey, 1, {"species": "Walleye", "length": 180, "length_unit": "in"})
    office.open(f"/surveys/{survey.id}/review").follow("Open").press(button, **typed)
    assert office.url == f"/surveys/{survey.id}/review"
    assert "very long" not in office.text
