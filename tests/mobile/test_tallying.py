"""The tally screen, worked by real touches."""

from datetime import UTC, datetime

import pytest

from netlift.records import Mark, Species, Station
from netlift.store.planning import add_to_plan
from tests.support.crowded import NAME, add_crowded_survey
from tests.support.driver import BACK, DELETE, DOWN, F1, SIZES, CountingButton
from tests.support.records import FIRST_DAY, add_lift, add_survey

TODAY = (datetime.now(UTC).date() - FIRST_DAY).days + 1


def last(app, *fields):
    """Of the newest entry in the database."""
    entry = [each for each in app.tablet.store.entries(app.screen.recorder.lift.id) if not each.void][-1]
    return tuple(getattr(entry, field) for field in fields)


@pytest.mark.parametrize("size", SIZES)
def test_the_tap_counts_with_15_species_and_40_marks(drive, tablet, size):
    add_crowded_survey(tablet.store)
    app = drive(tablet, SIZES[size])
    app.tap(NAME, "station 6", "Warmouth")
    calls = [
        (1, ["unmarked"], ("Warmouth", False, "", "P6", "released_marked", "")),
        (2, ["recapture", "mark P40"], ("Warmouth", True, "P40", "", "released_marked", "")),
        (2, ["dead", "dead unmarked"], ("Warmouth", False, "", "", "dead", "")),
        (2, ["dead", "mark P1"], ("Warmouth", True, "P1", "", "dead", "")),
        (2, ["Yellow perch", "unmarked"], ("Yellow perch", False, "", "P6", "released_marked", "")),
        (2, ["Bluegill", "unmarked 7+"], ("Bluegill", False, "", "P6", "released_marked", "7+")),
        (1, ["unmarked under 6"], ("Bluegill", False, "", "P6", "released_marked", "under 6")),
        (2, ["recapture 7+", "mark P11"], ("Bluegill", True, "P11", "", "released_marked", "7+")),
        (1, ["unmarked"], ("Bluegill", False, "", "P6", "released_marked", "")),
    ]
    for fish, (taps, keys, expected) in enumerate(calls, 1):
        before = app.taps
        app.tap(*keys, slide=45)
        assert (
            app.taps - before,
            last(app, "species", "recaptured", "mark", "mark_applied", "fate", "size_group"),
        ) == (taps, expected)
        assert f"{fish} fish in this lift" in app.words()


@pytest.fixture
def survey(tablet):
    """Yesterday, 3 bluegills were given LP."""
    survey = add_survey(tablet.store)
    coded = {Station: ["1", "2"], Species: ["Bluegill", "Walleye"], Mark: ["LP", "RV"]}
    add_to_plan(tablet.store, [kind(survey=survey.id, code=code) for kind, codes in coded.items() for code in codes])
    add_to_plan(tablet.store, [Mark(survey=survey.id, code="AD", foreign=True)])
    tagged = {"mark_applied": "LP", "tag": "3DD.003B", "length": 6.5, "length_unit": "in"}
    add_lift(tablet.store, survey, TODAY - 1, {"count": 2, "mark_applied": "LP"}, tagged)
    return survey


@pytest.fixture
def app(drive, tablet, survey):
    app = drive(tablet)
    app.tap("Long Lake", "station 1")
    return app


def test_the_keypad_enters_a_length_or_a_batch(app):
    app.tap("keypad", "key 6", "key 9", "key ⌫", "key 5", "unmarked")
    assert last(app, "length", "length_unit", "count") == (6.5, "in", 1)
    app.tap("count", "key 0", "unmarked")
    assert "nothing was counted" in app.dialog.words
    app.tap("OK", "key ⌫", "key 1", "key 2", "dead", "unmarked", "unmarked")
    assert "14 fish in this lift\n14 unmarked, 0 recaptured; 12 of them dead" in app.words()


def test_every_fate_foreign_marks_and_details(app):
    app.tap("recapture", "mark AD")
    assert last(app, "recaptured", "mark", "mark_applied") == (False, "AD", "LP")
    for choice, expected in (
        ("Give RV", ("released_marked", "RV")),
        ("Release unmarked", ("released_unmarked", "")),
        ("Remove all", ("removed", "")),
    ):
        app.tap("treatment", choice, "unmarked")
        assert last(app, "fate", "mark_applied") == expected
    app.tap("More", "A fish on the full form")
    app.fill(weight="0.4", sex="F", tag="081")
    app.tap("save")
    assert last(app, "weight", "weight_unit", "sex", "tag", "fate") == (0.4, "lb", "F", "081", "removed")
    app.tap("recapture", "type a mark")
    app.fill(mark="LP+RV")
    app.tap("save")
    assert last(app, "recaptured", "mark") == (True, "LP+RV")


def test_undo_takes_back_this_boats_last_entry_and_any_entry_can_be_corrected(app, tablet):
    app.tap("unmarked", "Walleye", "unmarked")
    tablet.store.signed_by("Other boat").add(app.screen.recorder.draft(count=10))
    app.screen.on_synced()
    app.tap("undo")
    assert "11 fish in this lift" in app.words()
    app.tap("entries", "#1")
    app.fill(count="5")
    app.key(BACK)  # puts the keyboard away
    app.key(BACK)  # saves
    app.tap("#2", "void", "Void it", "Void:", "Restore", "back")
    assert "15 fish in this lift" in app.words()


def test_a_hardware_keyboard(app, tablet, survey):
    app.type("  lp\n*12\n -\n")
    assert "16 fish in this lift\n15 unmarked, 1 recaptured; 1 of them dead" in app.words()
    app.key(DELETE)
    app.key(DOWN)
    app.type("=14.5\n ")
    assert last(app, "species", "length") == ("Walleye", 14.5)
    app.type("blu\nzzz\n")
    assert "Nothing was counted" in app.words()
    add_to_plan(tablet.store, [Species(survey=survey.id, code="Bluegill", size_groups=(6,))])
    app.screen.refresh()
    app.key(F1 + 1)
    assert last(app, "species", "size_group") == ("Bluegill", "6+")
    assert "17 fish in this lift" in app.words()


def test_a_tag_reader(app):
    app.tap("Walleye")
    app.type("3dd.003b\n\n")
    assert last(app, "species", "recaptured", "mark", "tag") == ("Bluegill", True, "LP", "3DD.003B")
    assert "station 1, 6.5 in" in app.words()
    app.type("3DD.003B\n")
    assert "not counted again" in app.words()
    app.type("985 121012345678\n")
    assert last(app, "species", "recaptured", "tag") == ("Walleye", False, "985 121012345678")
    assert "2 fish in this lift" in app.words()


def test_questions_are_asked_and_block_nothing(app):
    app.tap("recapture", "mark RV")
    assert "Mark RV has not been applied" in app.words()
    app.tap(*["recapture", "mark LP"] * 3)
    assert "more Bluegill recaptures than marks at large (3)" in app.words()
    app.tap("keypad", "key 6", "key 5", "key 0", "unmarked")
    assert "65 in is very long for Bluegill" in app.words()
    assert (app.dialog, last(app, "length")) == (None, (65,))
    app.tap("close", "back", "station 1", "Record a second lift")
    assert "another lift on this day" in app.words()
    app.tap("unmarked", "back", "date", "Type a date")
    app.fill(day="1980-01-06")
    app.tap("save", "station 2")
    assert "1980-01-06 is far from the survey's other lifts" in app.words()


def test_a_full_disk_is_a_visible_error_and_the_count_does_not_advance(app, tablet):
    (pages,) = tablet.database.query("PRAGMA page_count")[0]
    tablet.database.query(f"PRAGMA max_page_count = {pages}")
    saved = -1
    while not app.dialog:
        app.tap("unmarked")
        saved += 1
        assert saved < 100
    assert app.dialog.words.startswith("NOT SAVED\nThe disk is full")
    app.tap("OK")
    assert f"{saved} fish in this lift" in app.words()
    tablet.database.query("PRAGMA max_page_count = 100000")
    app.tap("unmarked")
    assert tablet.store.fish_in(app.screen.recorder.lift.id) == saved + 1


def test_the_app_reopens_on_the_same_lift_with_the_same_choices(app, drive, new_tablet):
    app.tap("Walleye", "treatment", "Give RV", "unmarked", "recapture")
    app = drive(new_tablet("tablet"))
    app.tap("unmarked")
    assert "2 fish in this lift" in app.words()
    assert last(app, "species", "mark_applied") == ("Walleye", "RV")


def test_a_mark_chosen_for_one_lift_is_not_carried_into_the_next(drive, tablet):
    add_crowded_survey(tablet.store)
    app = drive(tablet)
    app.tap(NAME, "station 6", "Warmouth", "treatment", "Give P2", "unmarked")
    assert last(app, "species", "mark_applied") == ("Warmouth", "P2")
    app.tap("back", "station 21", "unmarked")
    assert last(app, "species", "mark_applied") == ("Warmouth", "P21")


def test_a_removal_survey(drive, tablet):
    survey = add_survey(tablet.store, design="removal")
    add_lift(tablet.store, survey, TODAY - 1, {"species": "Pike", "fate": "removed"})
    app = drive(tablet)
    app.tap("Long Lake", "station 1", "removed", "removed", "dead", "released")
    assert [entry.fate for entry in app.screen.recorder.entries] == ["removed", "removed", "dead", "released_unmarked"]


def test_the_keyboard_finishes_an_entry_that_a_tap_began(app):
    for key, typed, expected in (
        ("dead", "3DD.003B\n", (True, "dead")),
        ("dead", " ", (False, "dead")),
        ("recapture", "985121012345678\n", (True, "released_marked")),
    ):
        app.tap(key)
        app.type(typed)
        assert last(app, "recaptured", "fate") == expected
    assert "3 fish in this lift" in app.words()


def test_slips_on_the_keyboard_neither_make_nor_swallow_fish(app, tablet, survey):
    add_to_plan(tablet.store, [Mark(survey=survey.id, code="P40")])
    app.screen.refresh()
    for slip in ("6.5", "P41"):
        app.type(slip + "\n")
        assert "Nothing was counted" in app.words()
    app.type("q     ")
    assert "5 fish in this lift" in app.words()
    assert 'stray "q"' in app.words()


def test_a_batch_stays_a_batch(app):
    app.tap("keypad", "count")
    app.type("25")
    app.tap("unmarked", "count", "key 1", "key 2")
    app.screen.on_resized()
    app.type(" ")
    app.tap("close")
    app.type("x20\n")
    app.screen.on_resized()
    app.type(" ")
    assert [entry.count for entry in app.screen.recorder.entries] == [25, 12, 20]


def test_a_double_tap_on_a_station_counts_no_fish(drive, tablet):
    add_crowded_survey(tablet.store)
    app = drive(tablet)
    app.tap(NAME)
    spot = app.reach(app.find("station 21"))
    app.double_tap("station 21")
    assert any(key.collide_point(*spot) for key in app.widgets(CountingButton))
    assert "0 fish in this lift" in app.words()


def test_a_typed_count_or_length_holds_while_the_keypad_is_open(app):
    app.tap("keypad")
    app.type("/6.5\n ")
    app.tap("count")
    app.type("x12 ")
    assert [(entry.length, entry.count) for entry in app.screen.recorder.entries] == [(6.5, 1), (None, 12)]


def test_a_lift_voided_elsewhere_can_be_restored_as_the_screen_says(app, tablet):
    app.tap("unmarked")
    tablet.store.signed_by("Office").edit(app.screen.recorder.lift, void=True)
    app.screen.on_synced()
    assert "Restore it under Lift" in app.words()
    app.tap("lift", "Restore")
    assert "1 fish in this lift" in app.words()
