"""Changing the plan in a real browser."""

from playwright.sync_api import expect

from tests.support.office import PASSWORD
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


def sign_in_again(page):
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in again").click()
    other_tab = opened.value
    other_tab.locator("[name=name]").fill("Editor")
    other_tab.locator("[name=password]").fill(PASSWORD)
    with other_tab.expect_navigation():
        other_tab.keyboard.press("Enter")
    other_tab.close()


def test_a_records_form_outlasts_a_lapsed_sign_in(desk):
    page, survey = desk.page, add_survey(desk.store)
    desk.open(f"/records/{survey.id}")
    page.get_by_label("Note").fill("Ice went out late")
    desk.store.database.execute("DELETE FROM sessions")
    page.get_by_role("button", name="Save").click()
    sign_in_again(page)
    with page.expect_navigation():
        page.get_by_role("button", name="Save").click()
    assert desk.store.find(survey.id).note == "Ice went out late"


def test_what_was_typed_outlasts_a_stray_click_and_a_lapsed_sign_in(desk):
    page, survey = desk.page, add_survey(desk.store)
    add_lift(desk.store, survey, 1, 5)
    desk.open(f"/surveys/{survey.id}/plan?edit=yes")
    page.get_by_label("Taken for ageing").select_option("Scales")
    page.get_by_label("Fish aged in each length class").click()
    desk.type("7")
    page.once("dialog", lambda question: question.dismiss())
    with page.expect_event("dialog"):
        page.get_by_role("link", name="Lifts").click(no_wait_after=True)

    desk.store.database.execute("DELETE FROM sessions")
    page.get_by_role("button", name="Save").click()
    sign_in_again(page)
    assert (desk.accessibility_findings(), desk.fits_a_phone()) == ([], True)
    with page.expect_navigation():
        page.get_by_role("button", name="Save").dblclick()
    expect(page.get_by_text("Saved: Bluegill.")).to_be_visible()
    assert [(each.age_structure, each.age_quota) for each in desk.store.plan(survey.id).species] == [("scale", 7)]
