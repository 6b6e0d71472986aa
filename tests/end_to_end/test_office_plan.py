"""Changing the plan in a real browser."""

from playwright.sync_api import expect

from tests.support.records import add_lift, add_survey


def test_dependent_settings_appear_at_once_and_one_save_keeps_them(desk):
    survey = add_survey(desk.store)
    add_lift(desk.store, survey, 1, 5, {"species": "Walleye"})
    desk.open(f"/surveys/{survey.id}/plan")
    assert desk.page.locator("main :is(select, input:not([type=hidden]))").count() == 0
    assert (desk.accessibility_findings(), desk.fits_a_phone()) == ([], True)
    desk.start_counting()
    desk.page.get_by_role("link", name="Change protocols and gear").click()
    desk.page.wait_for_load_state()
    for name, quota in (("Bluegill", "5"), ("Walleye", "10")):
        row = desk.page.get_by_role("group", name=name)
        expect(row.get_by_label("Fish aged in each length class")).to_be_hidden()
        row.get_by_label("Taken for ageing").select_option("Scales")
        row.get_by_label("Fish aged in each length class").fill(quota)
    row.get_by_label("Length", exact=True).select_option("By class")
    expect(row.get_by_label("Shortest class offered")).to_be_visible()
    row.get_by_label("Length", exact=True).select_option("Exact")
    expect(row.get_by_label("Shortest class offered")).to_be_hidden()
    assert (desk.accessibility_findings(), desk.fits_a_phone()) == ([], True)
    with desk.page.expect_navigation():
        desk.page.get_by_role("button", name="Save").click()
    saved = [(each.measuring, each.age_structure, each.age_quota) for each in desk.store.plan(survey.id).species]
    assert (saved, desk.loads) == ([("", "scale", 5), ("exact", "scale", 10)], 2)
