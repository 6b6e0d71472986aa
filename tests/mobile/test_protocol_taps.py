"""The tally screen under each protocol, worked by real touches."""

import re

import pytest

from netlift.records import Lift
from tests.support.driver import BACK, SIZES, CountingButton, FitLabel, Window
from tests.support.protocols import PROTOCOLS, TODAY, keys, open_protocol_lift
from tests.support.records import add_lift

every_size = pytest.mark.parametrize("size", SIZES)


@pytest.fixture
def start(drive, tablet):
    def start(size="landscape", *plan, **survey):
        open_protocol_lift(tablet, *plan, **survey)
        return drive(tablet, SIZES[size])

    return start


def saved(app, *fields):
    """Of each entry in the database."""
    entries = app.tablet.store.entries(app.tablet.database.setting("open_lift"))
    return [tuple(getattr(entry, field) for field in fields) for entry in entries if not entry.void]


def taps_for(app, *names):
    before = app.taps
    app.tap(*names)
    return app.taps - before


@every_size
def test_the_taps_that_each_fish_takes(start, size):
    app = start(size)
    new, recapture = {"recaptured": False, "mark_applied": "LV"}, {"recaptured": True, "mark": "LV", "mark_applied": ""}
    tagged = [*keys("153"), "field weight", *keys("125"), "field tag", *keys("9081"), "unmarked"]
    for species, most, names, expected in [
        ("Rock bass", 1, ["unmarked"], new),
        ("Rock bass", 1, ["recapture"], recapture),
        ("White sucker", 1, ["unmarked"], {"fate": "released_unmarked", "mark_applied": ""}),
        ("Bluegill", 1, ["class 3"], new | {"length": 3.5, "length_class": 1}),
        ("Bluegill", 1, ["class 22"], new | {"length": 22.5}),
        ("Northern pike", 4, [*keys("153"), "unmarked"], new | {"length": 15.3, "length_unit": "in"}),
        ("Northern pike", 4, [*keys("153"), "recapture"], recapture | {"length": 15.3}),
        ("Walleye", 4, [*keys("153"), "unmarked female"], new | {"length": 15.3, "sex": "F"}),
        ("Walleye", 4, [*keys("153"), "recapture male"], recapture | {"length": 15.3, "sex": "M"}),
        ("Largemouth bass", 13, tagged, new | {"length": 15.3, "weight": 1.25, "weight_unit": "lb", "tag": "9081"}),
    ]:
        app.tap(species)
        assert taps_for(app, *names) == most
        assert saved(app, "species", *expected)[-1] == (species, *expected.values())
    assert len(saved(app, "id")) == 10


@every_size
@pytest.mark.parametrize(("done", "mark"), [("given LV", "LV"), ("released unmarked", "")])
def test_the_last_five_fish_move_in_five_taps_with_what_was_really_done(start, size, done, mark):
    app = start(size)
    app.tap("Rock bass", *["unmarked"] * 6)
    assert taps_for(app, "last fish", "move", "last 5", "White sucker", f"They were {done}") == 5
    assert saved(app, "species", "mark_applied") == [("Rock bass", "LV")] + [("White sucker", mark)] * 5


@every_size
def test_a_new_species_is_ready_in_three_taps_and_no_key_changes_its_turn(start, size):
    app = start(size)
    app.tap("add species")
    app.fill(search="painted")
    app.tap("Painted turtle")
    assert app.taps == 3
    app.tap("unmarked")
    assert saved(app, "species", "fate") == [("Painted turtle", "released_unmarked")]
    assert [each.code for each in app.screen.recorder.species_order] == [*PROTOCOLS, "Painted turtle"]


@every_size
def test_every_key_is_on_the_screen_and_no_words_are_cut(start, size):
    app = start(size)
    app.tap(*keys("184"), "unmarked female")
    for species in PROTOCOLS:
        app.tap(species)
        for label in app.widgets(FitLabel):
            assert label.text.count("…") == label.words.count("…") or not label.text, label.words
            assert "-\n" not in label.text
            if label.words:
                assert label.y >= -1 and label.top <= Window.height + 1 and label.right <= Window.width + 1
        counting = [key for key in app.widgets(CountingButton) if re.match("key|class|unmarked|recapture", key.name)]
        assert min(min(key.size) for key in counting if key.name != "keypad") >= (56 if size == "phone" else 64)


@pytest.mark.parametrize(
    ("unit", "digits", "shown", "question"),
    [
        ("in", "15", "1.5", "1.5 in, not 15"),
        ("cm", "38", "3.8", "3.8 cm, not 38"),
        ("mm", "38", "38", "38 mm, not 380"),
    ],
)
def test_a_length_short_of_a_digit_is_shown_and_asked_about(start, unit, digits, shown, question):
    app = start("phone", {"Walleye": {"measuring": "exact", "length_unit": unit}})
    app.tap(*keys(digits))
    assert re.search(rf"^{re.escape(shown)}\s{unit}$", app.words(), re.MULTILINE)
    app.tap("unmarked")
    assert question in app.words()


def test_counting_takes_over_with_no_key_moving_and_recaptures_are_still_measured(start):
    app = start()
    app.tap("Bluegill", "class 6", "class 7")
    assert "2 of 3 measured" in app.words()
    app.double_tap("class 8")
    assert "Count the rest" in app.words()
    app.tap("class 9", "recapture", "class 5", "keypad", *keys("25"), "unmarked")
    lengths = [(6.5, False), (7.5, False), (8.5, False), (None, False), (None, False), (5.5, True), (2.5, False)]
    assert saved(app, "length", "recaptured") == lengths
    assert app.find("class 6")


@every_size
def test_a_batch_is_one_tap_from_the_classes(start, size):
    app = start(size)
    app.tap("Bluegill", "class 6", "class 6", "class 6")
    assert "Count the rest · give mark LV · 3 of 3 measured" in app.words()
    assert taps_for(app, "batch", *keys("30"), "unmarked") == 4
    app.tap("class 6")
    assert saved(app, "count", "length")[3:] == [(30, None), (1, None)]


@every_size
def test_all_twenty_classes_are_in_view_beside_the_sexes(start, size):
    app = start(size, {"Yellow perch": {"measuring": "class", "asks_sex": True, "age_quota": 5}})
    names = [key.name for key in app.widgets(CountingButton)]
    assert len([name for name in names if name.startswith("class")]) == 20
    assert "more" not in names


def test_a_long_name_is_whole_on_a_phone_on_its_side(start):
    names = ("Bluegill", "Pumpkinseed", "Black crappie", "Rock bass", "Warmouth")
    app = start("phone-sideways", {name: {"measuring": "class"} for name in names})
    assert "Pumpkinseed" in [label.text for label in app.widgets(FitLabel)]


def test_a_change_of_species_says_that_recapture_was_switched_off(start):
    app = start("phone")
    app.tap("Bluegill", "recapture", "Rock bass")
    assert "Recapture is off. Tap it again if this Rock bass has a mark." in app.words()


def test_a_notice_on_a_phone_leaves_the_way_to_finish_and_to_the_lift(start):
    app = start("phone")
    app.tap("Rock bass", "unmarked", "unmarked", "undo", "finish")
    assert "What happens to the net?" in app.words()
    app.tap("Cancel", "More", "The lift's times, effort and notes")
    assert app.find("save")


def test_a_survey_without_marks_has_no_key_for_another_mark(start):
    app = start("phone", {"Common carp": {"measuring": "exact"}}, (), design="removal")
    assert "Other mark" not in app.words()


def test_a_sample_is_asked_for_and_can_be_declined(start):
    app = start("phone")
    app.tap(*keys("184"), "unmarked female")
    assert re.search(rf"Take a spine, envelope\s{saved(app, 'envelope')[0][0]}\n18-inch: 1 of 2", app.words())
    app.tap("not taken")
    assert saved(app, "envelope") == [("",)]
    assert "Take a spine" not in app.words()


def test_a_second_clip_is_given_once(start):
    app = start("landscape", {"Bluegill": {"second_clip": "AD"}}, ("AD", "LV"))
    app.tap("unmarked", "recapture")
    assert "Give second clip AD" in app.words()
    app.tap("second clip")
    assert "Give second clip AD" not in app.words()
    assert saved(app, "mark", "mark_applied") == [("", "LV"), ("LV", "AD"), ("LV+AD", "")]


def test_any_fish_can_be_given_every_detail(start):
    app = start("phone")
    app.tap("Rock bass", "keypad", "fields", "field sex", "Female", "field maturity", "Ripe", *keys("82"))
    app.tap("field weight", *keys("40"), "dead", "recapture")
    fields = ("sex", "maturity", "length", "weight", "fate", "recaptured")
    assert saved(app, *fields) == [("F", "ripe", 8.2, 0.4, "dead", True)]


def test_a_known_tag_is_a_recapture_from_the_keypad_and_from_the_form(start):
    app = start()
    app.tap("Largemouth bass", *keys("153"), "field tag", *keys("4417"), "unmarked")
    assert saved(app, "recaptured", "mark_applied") == [(True, "")]
    app.tap("field tag", *keys("4417"), "unmarked")
    assert "not counted again" in app.words()
    app.tap("undo")
    assert "No entry was undone" in app.words()  # the refused tag was still waiting
    app.tap("undo", "More", "A fish on the full form")
    app.fill(tag="4417")
    app.tap("save")
    assert saved(app, "recaptured", "mark_applied") == [(True, "")]
    app.tap("More", "A fish on the full form")
    app.fill(tag="4417")
    app.tap("save")
    assert "1 fish in this lift" in app.words()


@pytest.mark.parametrize(("species", "days_ago"), [("Largemouth bass", 0), ("Walleye", 1), ("Bluegill", 1)])
def test_no_key_offers_a_mark_while_the_tag_of_a_marked_fish_waits(drive, tablet, species, days_ago):
    survey = tablet.store.plan(open_protocol_lift(tablet).survey).survey
    add_lift(
        tablet.store, survey, TODAY - days_ago, {"species": species, "tag": "A77", "mark_applied": "LV"}, station="2"
    )
    app = drive(tablet, SIZES["phone"])
    app.tap(species)
    app.type("A77\n")
    assert "no new mark" in app.words() and "give mark" not in app.words().lower()
    app.tap("undo")
    app.type("A78\n")
    assert "give mark LV" in app.words() and "no new mark" not in app.words().lower()


@pytest.mark.parametrize("marks", [["LV"], ["LV", "RP"]])
@pytest.mark.parametrize("given", ["", "LV"])
def test_the_recapture_of_a_known_tag_has_the_mark_that_it_was_given_and_none_is_asked_for(drive, tablet, marks, given):
    lift = open_protocol_lift(tablet, marks=marks)
    tagged = {"species": "Largemouth bass", "tag": "5120", "mark_applied": given}
    add_lift(tablet.store, tablet.store.plan(lift.survey).survey, TODAY - 1, tagged, station="2")
    app = drive(tablet)
    app.tap("Largemouth bass", "field tag", *keys("5120"), "recapture")
    assert [(each.tag, each.recaptured, each.mark) for each in tablet.store.entries(lift.id)] == [("5120", True, given)]


def test_no_key_offers_a_mark_while_the_length_of_a_known_fish_is_typed(start):
    app = start()
    app.tap("Largemouth bass", "field tag", *keys("4417"), "field length")
    for key in keys("0153"):
        app.tap(key)
        assert app.find("unmarked").detail == "no new mark"


@pytest.mark.parametrize("more_fields", [[], ["fields"]])
def test_a_tag_too_long_for_its_field_shows_its_end(start, more_fields):
    app = start("phone")
    app.tap("Largemouth bass", *more_fields)
    app.type("989.001003856370\n")
    assert re.fullmatch(r"…\d*6370", app.find("field tag").value.text)


def test_a_batch_lasts_for_one_entry_of_one_species(start):
    app = start()
    app.tap("Yellow perch", "count", *keys("85"), "unmarked", *keys("72"), "unmarked")
    app.tap("count", "key 4", "Northern pike", *keys("150"), "unmarked")
    assert saved(app, "count", "length") == [(85, None), (1, 7.2), (1, 15)]


def test_a_double_tap_is_two_fish_on_a_counting_key_and_none_on_a_swapped_panel(start):
    app = start("phone", {"Rock bass": {}}, ("LV", "RV", "LP"))
    for name, back in (("recapture", "cancel"), ("dead", "cancel"), ("treatment", "cancel")):
        app.double_tap(name)
        app.tap(back)
    app.tap("keypad")
    app.double_tap("close")
    assert saved(app, "id") == []
    app.tap("recapture")
    app.double_tap("mark RV")
    app.double_tap("unmarked")
    assert saved(app, "mark") == [("RV",), ("",), ("",)]


def test_a_double_tap_leaves_a_switch_on(start):
    app = start()
    app.tap("Bluegill")
    app.double_tap("recapture")
    app.double_tap("dead")
    app.tap("class 6")
    assert saved(app, "recaptured", "fate") == [(True, "dead")]


def test_a_species_chosen_by_keyboard_ends_a_batch_and_says_so(start):
    app = start()
    app.type("x12\nrock\n")
    assert "The batch of 12 was not saved" in app.words()


def test_back_steps_out_of_the_keypad_and_other_screens_keep_a_typed_length(start):
    app = start()
    tally = app.screen
    app.tap("Rock bass", "keypad", *keys("82"), "entries", "back", "lift", "back", "unmarked", "key 7")
    assert saved(app, "length") == [(8.2,)]
    app.key(BACK)
    assert "Cleared, and not saved: 0.7 in" in app.words()
    app.key(BACK)
    assert app.screen is tally and app.find("keypad")
    assert not Window.allow_screensaver
    app.key(BACK)
    assert app.screen is not tally and Window.allow_screensaver


def test_finishing_a_lift_tells_of_an_unsaved_fish(start, tablet):
    app = start()
    lift = app.screen.recorder.lift
    app.tap(*keys("153"), "finish")
    assert "has not been saved: 15.3 in" in app.dialog.words
    app.tap("Go back to it", "unmarked male", "finish", "Pull it")
    assert tablet.store.get(Lift, lift.id).net_pulled
    assert tablet.database.setting("open_lift") is None


def test_signals_sound_unless_muted_and_always_vibrate(start, monkeypatch):
    """The speaker and Android's vibrator are stood in for, since the test machine has neither."""
    played, felt = [], []

    class Device:
        def get(self, signal):
            played.append(signal.name)

    monkeypatch.setattr("netlift_app.ui.screens.tally.signaller._load_sounds", lambda folder: Device())
    monkeypatch.setattr("netlift_app.platforms.current.vibrate", felt.append)
    app = start()
    app.tap("Rock bass", "unmarked", "recapture", "Northern pike", "unmarked", "More", "Turn sound off", "undo")
    assert played == ["fish", "recapture", "question"]
    assert len(set(map(tuple, felt))) == len(felt) == 4
