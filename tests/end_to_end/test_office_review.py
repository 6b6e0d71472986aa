"""Working down the review list in Chromium."""

from playwright.sync_api import expect

from netlift.records import Catch
from tests.support.records import add_lift, add_survey
from tests.support.walleyes import walleye, walleyes


def test_a_group_and_a_plotted_fish_are_corrected_and_each_fix_returns_to_the_list(desk):
    page, survey = desk.page, add_survey(desk.store)
    add_lift(desk.store, survey, 1, *walleyes(), walleye(10.5, 850))
    add_lift(desk.store, survey, 2, *(walleye(300 + n, None) for n in range(30)))
    desk.start_counting()
    desk.open(f"/surveys/{survey.id}/review")
    page.get_by_text("Show them").click()
    assert (desk.accessibility_findings(), desk.fits_a_phone()) == ([], True)

    page.get_by_role("link", name="Correct together").click()
    page.get_by_label("Select all 30 that match").check()
    page.get_by_label("Change", exact=True).select_option(label="Lengths have the wrong unit")
    page.get_by_role("combobox", name="The numbers are really in").select_option(label="millimetres")
    page.get_by_role("button", name="Preview").click()
    with page.expect_navigation():
        page.get_by_role("button", name="Save the change").click()
    assert desk.loads == 3
    assert [catch.length_unit for catch in desk.store.every(Catch, survey.id)] == ["in"] * 31 + ["mm"] * 30
    expect(page.locator(".topic")).to_have_text(["Odd weight"])
    with page.expect_navigation():
        page.get_by_role("button", name="Undo").click()
    expect(page.locator(".topic")).to_have_text(["Odd length", "Odd weight"])

    page.locator(".plot").focus()
    desk.press("Home")
    expect(page.locator(".readout")).to_contain_text("To review: 10.5 in, 850 lb")
    with page.expect_navigation():
        desk.press("Enter")
    page.get_by_label("Weight of each").fill("0.45")
    with page.expect_navigation():
        desk.press("Enter")
    expect(page.locator(".topic")).to_have_text(["Odd length"])
    assert desk.faults == []
