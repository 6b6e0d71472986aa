"""Searching in a real browser."""

from playwright.sync_api import expect

from netlift.records import Station
from netlift.store.planning import add_to_plan
from tests.support.records import add_lift, add_survey
from tests.support.tagged import DECIMAL_TAG, add_travelled_walleye


def test_one_search_gives_a_tagged_fishs_history(desk):
    add_travelled_walleye(desk.store)
    desk.open("/tablets")
    desk.start_counting()
    desk.page.get_by_role("searchbox").focus()
    with desk.page.expect_navigation():
        desk.type(f"{DECIMAL_TAG}\n")
    assert desk.loads == 1
    dates = desk.page.locator("tbody td:first-child").all_inner_texts()
    assert dates == ["2024-05-01", "2025-05-01", "2025-05-11", "2026-06-01"]
    for words in ("+2 in", "1.38 mi from Dam", "761 days", "Kept by an angler"):
        assert words in desk.page.inner_text("main")
    assert (desk.accessibility_findings(), desk.fits_a_phone()) == ([], True)

    desk.open("/search?q=e")
    assert desk.page.locator("h2").all_inner_texts() == ["1 envelope", "1 lake", "3 surveys"]
    assert (desk.accessibility_findings(), desk.fits_a_phone()) == ([], True)


def test_a_station_and_a_lift_lead_to_their_fish(desk):
    survey = add_survey(desk.store)
    lift = add_lift(desk.store, survey, 1, 3, station="North Bay")
    add_lift(desk.store, survey, 2, 4, station="North Bay")
    add_lift(desk.store, survey, 2, 20, station="Inlet")
    add_to_plan(desk.store, [Station(survey=survey.id, code="North Bay")])
    for path, fish in [("/search?q=north", 7), ("/search?q=north+bay", 7), (f"/records/{lift.id}", 3)]:
        desk.open(path)
        desk.page.get_by_role("link", name="Show its fish").click()
        expect(desk.page.locator("#matching strong")).to_have_text(f"{fish} fish")
