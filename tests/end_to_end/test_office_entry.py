"""Typing and pasting a lift's fish in Chromium. The rules are tested without a browser, in test_entering_lifts.py."""

from collections import Counter

import pytest
from playwright.sync_api import expect

from netlift.records import Mark, NetSet, Species, Station
from tests.support.office import PASSWORD
from tests.support.records import add_lift, add_survey, day

SPECIES = {
    "bc": "Black Crappie",
    "blu": "Bluegill",
    "lb": "Largemouth Bass",
    "n": "Northern Pike",
    "p": "Pumpkinseed",
    "y": "Yellow Perch",
}


@pytest.fixture
def survey(office):
    survey = add_survey(office.store, year=2026)
    office.store.add_all(Species(survey=survey.id, code=name) for name in SPECIES.values())
    office.store.add_all(Station(survey=survey.id, code=str(number), gear="trap net") for number in range(11, 19))
    office.store.add(Mark(survey=survey.id, code="LP"))
    return survey


def stored(store, survey):
    fish = Counter()
    for recorded in store.season(survey.id).recorded_lifts:
        for each in recorded.catches:
            fish[recorded.lift.station, each.species, each.mark, each.fate, each.mark_applied] += each.count
    return fish


def save(desk):
    with desk.page.expect_event("load"):
        desk.press("Control+Enter")


def test_a_days_paper_sheets_take_nine_loads_and_no_mouse(desk, survey):
    desk.store.add(NetSet(survey=survey.id, day=day(5), station="12", gear="fyke net", nets=2))
    desk.start_counting()
    desk.open(f"/surveys/{survey.id}/enter")
    desk.type("6 May\n")
    on_paper = Counter()
    for station in map(str, range(11, 19)):
        desk.type(f"{station}\n")
        for line, (letters, name) in enumerate(SPECIES.items()):
            unmarked, recaptures, dead = int(station) + 7 * line, line + 1, 2 if line == 1 else 0
            desk.type(f"{letters}\t{unmarked}\t{recaptures}" + (f"\t{dead}\n" if dead else "\n"))
            on_paper[station, name, "", "released_marked", "LP"] = unmarked - dead
            on_paper[station, name, "LP", "released_marked", ""] = recaptures
            on_paper[station, name, "", "dead", ""] = dead
        save(desk)
    assert desk.loads <= 9
    assert desk.keys <= 600
    assert stored(desk.store, survey) == on_paper
    lifts = {lift.station: (lift.day, lift.gear, lift.effort) for lift in desk.store.lifts(survey.id)}
    assert lifts.pop("12") == (day(6), "fyke net", 2)
    assert list(lifts.values()) == [(day(6), "trap net", 1)] * 7
    titles = desk.page.locator("th[data-name]:visible").all_inner_texts()
    assert titles == ["Species", "Unmarked", "Recaptures", "Dead unmarked", "Dead marked"]


def test_a_pasted_lift_outlasts_faults_a_reload_a_lapsed_sign_in_and_a_lost_answer(desk, survey):
    page = desk.page
    desk.open(f"/surveys/{survey.id}/enter?day=2026-05-06")
    desk.type("11\n")
    desk.paste("p\t5\r\n\r\ny\t6\r\n")
    expect(page.locator("#totals")).to_have_text("11 fish: 5 Pumpkinseed, 6 Yellow Perch")
    page.get_by_role("button", name="Undo the paste").click()
    desk.paste("Species\tUnmarked\tRecaps\r\nbluegill\t30\t2\r\n\t\t\r\nPumkinseed\t1o\t\r\nTotal\t40\t2\r\n")
    expect(page.locator("#problems")).to_contain_text('Line 2: "1o" is not a number.')
    assert desk.accessibility_findings() == []
    assert desk.fits_a_phone()
    page.reload()
    desk.press("Control+Enter")
    expect(page.get_by_label("Unmarked, line 2")).to_be_focused()
    desk.type("10\n")
    page.get_by_role("button", name="Pumpkinseed").click()
    expect(page.locator("#totals")).to_have_text("42 fish: 32 Bluegill, 10 Pumpkinseed")

    page.context.clear_cookies()
    desk.press("Control+Enter")
    page.get_by_role("link", name="Sign in again").click()
    page.fill("[name=name]", "Editor")
    page.fill("[name=password]", PASSWORD)
    desk.press("Enter")
    expect(page.locator("#totals")).to_contain_text("42 fish")
    assert not desk.store.lifts(survey.id)

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/save", lose_the_answer, times=1)
    desk.press("Control+Enter")
    expect(page.locator("#message")).to_contain_text("did not answer")
    assert desk.faults.pop() == "Failed to load resource: net::ERR_FAILED"
    head = desk.store.log.head()
    page.reload()
    expect(page.locator("#fish tbody tr:not(.blank)")).to_have_count(2)
    save(desk)
    assert desk.store.log.head() == head
    assert stored(desk.store, survey) == {
        ("11", "Bluegill", "", "released_marked", "LP"): 30,
        ("11", "Bluegill", "LP", "released_marked", ""): 2,
        ("11", "Pumpkinseed", "", "released_marked", "LP"): 10,
    }
    assert page.evaluate("localStorage.length") == 0


def test_a_lift_of_2000_entries_is_corrected_around_a_colleagues_edit(desk, survey):
    fish = [{"length": 5 + number % 30 / 10, "length_unit": "in", "mark_applied": "LP"} for number in range(2000)]
    lift = add_lift(desk.store, survey, 6, *fish, station="11")
    desk.open(f"/surveys/{survey.id}/enter?lift={lift.id}")
    desk.store.edit(desk.store.entries(lift.id)[1998], length=9.9)
    for key in ("ArrowUp", "Control+Delete", "ArrowUp", "Tab"):
        desk.press(key)
    desk.type("6.25\n\nblu\t7.5\n")
    desk.press("Control+Enter")
    # An `expect` that is not yet met describes the whole page, which holds up a page of this size for a long time.
    desk.page.wait_for_selector("#problems button:focus")
    expect(desk.page.locator("#problems")).to_contain_text("Line 1999: Since this page opened")
    expect(desk.page.locator("#problems button").first).to_be_focused()
    with desk.page.expect_event("load"):
        desk.press("Enter")
    lengths = [each.length for each in desk.store.recorded_lift(lift.id).catches]
    assert lengths == [each["length"] for each in fish[:1998]] + [6.25, 7.5]


def test_slips_in_pasting_are_pointed_out_and_an_unsaved_lift_is_listed(desk, survey):
    page = desk.page
    message = page.locator("#message")
    desk.open(f"/surveys/{survey.id}/enter?day=2026-05-06")
    desk.type("11\n")
    desk.paste("Date\tSpecies\tCount\n2026-05-09\tp\t5\n")
    page.get_by_role("button", name="Undo the paste").click()
    expect(page.get_by_label("Date", exact=True)).to_have_value("2026-05-06")
    cells = "p\t5\ny\t6\n\t11\n"
    desk.paste(cells)
    expect(message).to_contain_text("went under Species, Unmarked.")
    desk.paste(cells)
    expect(message).to_contain_text("pasted here before")
    page.get_by_role("button", name="Undo the paste").click()

    desk.open(f"/surveys/{survey.id}/lifts")
    unsaved = page.get_by_role("link", name="New lift, 2026-05-06, station 11")
    expect(unsaved).to_be_visible()
    assert desk.accessibility_findings() == []
    assert desk.fits_a_phone()
    unsaved.click()
    page.get_by_role("button", name="It is a total").click()
    expect(page.locator("#totals")).to_contain_text("11 fish")

    other_tab = page.context.new_page()
    other_tab.goto(page.url)
    other_tab.get_by_role("button", name="Sign out").click()
    other_tab.fill("[name=name]", "Editor")
    other_tab.fill("[name=password]", PASSWORD)
    with other_tab.expect_event("load"):
        other_tab.keyboard.press("Enter")
    other_tab.close()
    save(desk)
    assert "400" in desk.faults.pop()  # the first try, with the token of the earlier sign-in
    assert stored(desk.store, survey) == {
        ("11", "Pumpkinseed", "", "released_marked", "LP"): 5,
        ("11", "Yellow Perch", "", "released_marked", "LP"): 6,
    }
