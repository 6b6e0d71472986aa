"""A hardware keyboard on a simulated Android tablet, which reports keys and no text."""

import pytest

from netlift.records import Species
from netlift.records.tags import tag_key
from netlift.store.planning import add_to_plan
from netlift_app import platforms
from tests.support.android.keyboard import KEYPAD, press_keys, strokes
from tests.support.driver import DELETE, Window
from tests.support.instrument_lines import CASES
from tests.support.protocols import open_protocol_lift
from tests.support.records import add_lift, add_survey


def text_of(keys):
    return "".join(platforms.current.text_of_key(key, modifiers) for key, modifiers in keys)


def test_every_character_on_the_keyboard_is_read(android):
    everything = "".join(map(chr, range(32, 127)))
    assert text_of(strokes(everything)) == everything


def test_caps_lock_changes_only_letters_and_the_keypad_needs_no_num_lock(android):
    assert text_of((key, [*held, "capslock"]) for key, held in strokes("aB3_")) == "Ab3_"
    for held in ([], ["numlock"], ["alt"]):
        assert text_of((key, held) for key in KEYPAD.values()) == "".join(KEYPAD)
    assert text_of([(ord("z"), ["ctrl"]), (ord(" "), ["meta"]), (282, []), (271, []), (304, ["shift"])]) == ""


@pytest.mark.parametrize("on_keypad", [False, True])
def test_a_batch_a_dead_fish_and_a_tag_are_saved_as_typed(android, drive, tablet, on_keypad):
    survey = add_survey(tablet.store)
    add_to_plan(tablet.store, [Species(survey=survey.id, code="Walleye")])
    lift = add_lift(tablet.store, survey, 1)
    tablet.database.set_setting("open_lift", lift.id)
    app = drive(tablet)
    assert not Window.allow_screensaver
    app.tap("Walleye")
    press_keys(app, "*12\n -\n-A0_15\n", on_keypad=on_keypad)
    entries = tablet.store.entries(lift.id)
    assert [(each.count, each.fate == "dead", each.tag) for each in entries] == [
        (12, False, ""),
        (1, True, ""),
        (1, True, "A0_15"),
    ]
    app.tap("back")
    assert Window.allow_screensaver


def test_each_instruments_line_reaches_the_next_fish(android, drive, tablet):
    lift = open_protocol_lift(tablet, {"Pike": {"measuring": "exact"}})
    app = drive(tablet)
    app.tap("Pike")
    for case in CASES:
        for text in (case.line, " "):
            press_keys(app, text)
            app.wait(2)
            app.frames()  # a pause in the typing is believed a frame later
        (fish,) = [each for each in tablet.store.entries(lift.id) if not each.void]
        found = {
            "tag": tag_key(fish.tag),
            "length": fish.length and (fish.length, fish.length_unit),
            "weight": fish.weight and (fish.weight, fish.weight_unit),
        }
        assert {name: value for name, value in found.items() if value} == case.means, case.source
        app.key(DELETE)
