"""Correcting fish and typing ages in Chromium. Each job starts on the survey's first page."""

from playwright.sync_api import expect

from netlift.records import Catch
from tests.support.office import PASSWORD
from tests.support.records import add_lift, add_survey, recaptures


def measured(length, unit="in", **values):
    return {"length": length, "length_unit": unit, **values}


def stored(desk, survey, *names):
    return [tuple(getattr(catch, name) for name in names) for catch in desk.store.every(Catch, survey.id)]


def open_fish_tab(desk, survey):
    desk.open(f"/surveys/{survey.id}")
    desk.start_counting()
    desk.page.get_by_role("navigation", name="Survey").get_by_role("link", name="Fish", exact=True).click()
    desk.page.wait_for_load_state()


def press_and_load(desk, button):
    with desk.page.expect_navigation():
        desk.page.get_by_role("button", name=button, exact=True).click()


def test_the_wrong_species_on_12_fish_takes_two_loads_and_one_undo_takes_it_back(desk):
    page, survey = desk.page, add_survey(desk.store)
    add_lift(desk.store, survey, 1, 50, {"species": "Pumpkinseed", "count": 30})
    add_lift(desk.store, survey, 2, recaptures(10), *(measured(4 + n / 10) for n in range(16)), station="7")
    before = stored(desk, survey, "species", "count", "length")

    open_fish_tab(desk, survey)
    page.get_by_label("Filter by station").select_option("7")
    boxes = page.locator("#rows [name=entry]")
    expect(boxes).to_have_count(17)
    boxes.nth(3).click()
    boxes.nth(14).click(modifiers=["Shift"])
    expect(page.locator("#selected")).to_have_text("12 selected")
    assert desk.accessibility_findings() == []
    assert desk.fits_a_phone()
    page.get_by_label("New species").fill("pumpkinseed")
    desk.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("Species: Bluegill → Pumpkinseed (12 entries)")
    assert desk.accessibility_findings() == []
    assert stored(desk, survey, "species", "count", "length") == before
    press_and_load(desk, "Save the change")

    assert desk.loads == 2
    corrected = [("Pumpkinseed", 1, length) for _, _, length in before[5:17]]
    assert stored(desk, survey, "species", "count", "length") == before[:5] + corrected + before[17:]
    press_and_load(desk, "Undo")
    assert stored(desk, survey, "species", "count", "length") == before


def test_30_lengths_in_the_wrong_unit_take_two_loads(desk):
    page, survey = desk.page, add_survey(desk.store)
    add_lift(desk.store, survey, 1, *(measured(6.5) for _ in range(80)), measured(170, "mm"))
    add_lift(desk.store, survey, 2, *(measured(150 + n) for n in range(30)))

    open_fish_tab(desk, survey)
    page.locator("#rows tr").first.get_by_text("Bluegill").click()
    page.get_by_role("link", name="Next").click()
    expect(page.locator("#selected")).to_have_text("1 selected, 0 of them on this page")
    page.get_by_label("Filter by length", exact=True).fill(">20")
    desk.press("Enter")
    expect(page.locator("#rows tr")).to_have_count(30)
    expect(page.locator("#selected")).to_contain_text("Tick fish")
    page.get_by_label("Select all 30 that match").check()
    page.get_by_label("Change", exact=True).select_option(label="Lengths have the wrong unit")
    page.get_by_role("combobox", name="The numbers are really in").select_option(label="millimetres")
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("dialog")).to_contain_text("Length: 179 in → 179 mm")
    press_and_load(desk, "Save the change")

    assert desk.loads == 2
    expected = [(6.5, "in")] * 80 + [(170, "mm")] + [(150 + n, "mm") for n in range(30)]
    assert stored(desk, survey, "length", "length_unit") == expected


def test_ages_are_typed_and_pasted_and_outlast_an_error_and_a_lapsed_sign_in(desk):
    page, survey = desk.page, add_survey(desk.store)
    add_lift(desk.store, survey, 1, *(measured(6, envelope=f"E{n}") for n in (10, 1, 2, 3, 4, 5, 6)), 40)

    def in_the_boxes():
        return [box.input_value() for box in page.locator("[data-envelope]").all()]

    open_fish_tab(desk, survey)
    page.get_by_role("link", name="Type ages").click()
    expect(page.get_by_label("Age of envelope E1,")).to_be_focused()
    desk.type("3\nx")
    desk.press("ArrowDown")
    desk.paste("Reader 1\r\n5\r\n")
    expect(page.locator("#trouble")).to_contain_text("Nothing was pasted")
    desk.paste("Age (years)\r\n5\r\n\r\n0\r\n")
    desk.paste("Envelope\tAge\ne10\t9\nE99\t1\n")
    expect(page.locator("#trouble")).to_contain_text("twice: E99.")
    typed = ["3", "x", "5", "", "0", "", "9"]
    assert in_the_boxes() == typed

    desk.store.database.execute("DELETE FROM sessions")
    desk.press("Control+Enter")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in again").click()
    other_tab = opened.value
    other_tab.locator("[name=name]").fill("Editor")
    other_tab.locator("[name=password]").fill(PASSWORD)
    other_tab.keyboard.press("Enter")
    expect(other_tab.get_by_label("Age of envelope E10,")).to_have_value("9")
    other_tab.close()

    press_and_load(desk, "Save the ages")
    expect(page.get_by_label("Age of envelope E2,")).to_be_focused()
    assert in_the_boxes() == typed
    assert stored(desk, survey, "age") == [(None,)] * 8
    assert desk.accessibility_findings() == []
    assert desk.fits_a_phone()
    desk.faults.clear()
    desk.type("04")
    press_and_load(desk, "Save the ages")
    assert [age for (age,) in stored(desk, survey, "age")] == [9, 3, 4, 5, None, 0, None, None]

    press_and_load(desk, "Undo")
    assert in_the_boxes() == [""] * 7
