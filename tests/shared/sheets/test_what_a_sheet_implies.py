"""Values that no column gives, and that follow from the other cells."""

import pytest

from tests.support.records import load


@pytest.mark.parametrize(("fate", "at_large"), [("released unmarked", 100), ("removed", 80), ("dead", 80)])
def test_fish_that_did_not_go_back_marked_are_not_marks_at_large(netlift, fate, at_large):
    sheet = f"day,unmarked,recaptures,fate\n1,100,0,released\n2,30,20,{fate}\n3,40,10,released\n"
    # Day 2 adds no marks, and takes 20 of the 100 away unless they go back alive.
    assert netlift.only(sheet, "--method", "schnabel")["estimate"] == pytest.approx((50 * 100 + 50 * at_large) / 30)


@pytest.mark.parametrize(("degrees", "unit"), [((3, 18), "C"), ((38, 64), "F")])
def test_temperatures_with_no_unit_are_fahrenheit_if_no_lake_is_that_warm_in_celsius(store, tmp_path, degrees, unit):
    path = tmp_path / "catch.csv"
    path.write_text(f"day,unmarked,recaptures,temperature\n1,100,0,{degrees[0]}\n2,40,10,{degrees[1]}\n")
    load(store, path, "Long Lake")
    lifts = store.lifts(store.survey_named("Long Lake").id)
    assert {(lift.temperature, lift.temperature_unit) for lift in lifts} == {(each, unit) for each in degrees}
