"""What the app does for every screen: double taps, held keys, faults, leaving a form, and midnight."""

from datetime import timedelta

import pytest

from netlift.errors import NetliftError, RecordError
from netlift.forms.form import Form, blank_record
from tests.support.driver import BACK, DELETE, F1, SPACE, CountingButton
from tests.support.records import add_lift, add_survey

# isort: split
from kivy.clock import Clock
from kivy.core.window import Window

from netlift_app.ui import app as shell
from netlift_app.ui.screens.base import PageScreen, Screen
from netlift_app.ui.screens.forms import edit_record
from netlift_app.ui.widgets.buttons import ButtonPad
from netlift_app.ui.widgets.fields import TextField
from netlift_app.ui.widgets.lists import Dialog, row_button


class OneKey(Screen):
    """A screen filled by one counting key, which notes all that it is told."""

    takes_typing = True

    def __init__(self, app, name, then=lambda: None):
        super().__init__(app)
        self.heard, self.pad = [], ButtonPad()
        self.add_widget(self.pad)
        self.offer(name, then)

    def offer(self, name, then=lambda: None):
        def tapped():
            self.heard.append(name)
            then()

        self.pad.set_buttons([CountingButton(name, tapped)])

    def refresh(self):
        self.set_bar("One key")

    def on_key(self, key, modifiers):
        self.heard.append(key)

    def on_typed(self, text):
        self.heard.append(text)

    def on_new_day(self):
        self.heard.append("new day")


@pytest.fixture
def app(drive, tablet):
    driver = drive(tablet)
    driver.app.show(OneKey(driver.app, "fish"))
    driver.settle()
    return driver


def test_two_quick_taps_on_one_key_are_two_even_if_it_is_drawn_afresh(app):
    app.screen.offer("fish", lambda: app.screen.offer("fish"))
    app.double_tap("fish")
    assert app.screen.heard == ["fish", "fish"]


def test_a_double_tap_spares_a_swapped_panel_and_a_later_tap_does_not(app):
    app.screen.offer("recapture", lambda: app.screen.offer("P27"))
    app.double_tap("recapture")
    assert app.screen.heard == ["recapture"]
    app.tap("P27")
    assert app.screen.heard == ["recapture", "P27"]


def test_a_double_tap_spares_a_key_whose_meaning_changed(app):
    app.screen.offer("fish", app.app.double_taps.meaning_changed)
    app.double_tap("fish")
    assert app.screen.heard == ["fish"]


def test_a_double_tap_spares_a_new_screen_with_a_key_of_the_same_name(app):
    following = OneKey(app.app, "fish")
    app.screen.offer("fish", lambda: app.app.show(following))
    app.double_tap("fish")
    assert app.screen is following and following.heard == []


def test_a_double_tap_on_a_dialog_acts_once_and_spares_the_key_under_it(app):
    Dialog("Sure?", [("Yes", lambda: app.screen.heard.append("yes"))])
    app.settle()
    app.double_tap("Yes")
    assert app.screen.heard == ["yes"]


def test_a_double_tap_in_a_scrolling_page_opens_one_screen(drive, tablet):
    app = drive(tablet)
    app.double_tap("New survey")
    app.wait(1)
    assert len(app.app.screens) == 2


@pytest.mark.parametrize(("key", "text"), [(SPACE, " "), (DELETE, ""), (F1, ""), (ord("7"), "7")])
def test_a_held_key_is_one_press_and_can_be_pressed_again(app, key, text):
    app.hold(key, text)
    app.hold(key, text)
    assert app.screen.heard == ([key, text, key, text] if text else [key, key])


def test_a_held_back_key_leaves_one_screen(app):
    app.app.show(OneKey(app.app, "second"))
    app.hold(BACK)
    assert len(app.app.screens) == 2


@pytest.mark.parametrize("releases_are_reported", [True, False])
def test_a_tag_readers_repeated_digits_all_arrive(app, releases_are_reported):
    for digit in "985000000111222":
        app.key_down(ord(digit), text=digit)
        app.wait(0.002)
        if releases_are_reported:
            Window.dispatch("on_key_up", ord(digit), 0)
    assert "".join(each for each in app.screen.heard if isinstance(each, str)) == "985000000111222"


def fail(*_):
    raise ZeroDivisionError("planted")


@pytest.mark.parametrize("source", ["touch", "key", "timer", "layout", "background"])
def test_an_unexpected_fault_is_logged_and_told_once_and_the_app_carries_on(app, tablet, source):
    app.expects_faults = True
    if source == "touch":
        app.screen.offer("broken", fail)
        app.tap("broken")
    elif source == "key":
        app.screen.on_key = fail
        app.key(F1)
    elif source == "timer":
        Clock.schedule_interval(fail, 0)
    elif source == "layout":
        app.screen.bar.fbind("minimum_size", fail)
        app.screen.set_bar("Wider", row_button("Pill", fail))
    else:
        app.app.in_background("work", fail, print)
    try:
        app.settle()
        assert "fault of its own" in app.dialog.words and "faults.log" in app.dialog.words
        app.tap("OK")
        app.screen.offer("fish")
        app.tap("fish")
    finally:
        Clock.unschedule(fail)
    assert app.dialog is None and app.screen.heard[-1] == "fish"
    assert (tablet.home / "faults.log").read_text().count("ZeroDivisionError: planted") == 1


def test_a_screen_that_cannot_be_drawn_leaves_the_one_before_in_view(app):
    class Broken(PageScreen):
        content = fail

    app.expects_faults, before = True, app.screen
    before.offer("open", lambda: app.app.show(Broken(app.app)))
    app.tap("open", "OK")
    assert app.screen is before and before.get_root_window()


@pytest.mark.parametrize("day", ["9999-12-31", "0001-01-01"])
def test_a_date_at_the_end_of_the_calendar_is_refused_by_name(store, day):
    lift = add_lift(store, add_survey(store), 1, 5)
    form = Form(lift, store.plan(lift.survey))
    with pytest.raises(RecordError, match=f"Check the year of {day}"):
        form.save(store, {**form.texts(), "day": day})


def test_leaving_a_new_record_neither_saves_nor_discards_unasked(app, tablet):
    survey = add_survey(tablet.store)

    def open_form():
        edit_record(app.app, blank_record("station", survey), is_new=True)
        app.settle()

    open_form()
    app.tap("cancel")
    open_form()
    app.fill(code="Dam")
    app.tap("back", "Keep editing", "cancel", "Keep editing")
    assert app.find("code", TextField).text == "Dam"
    app.tap("back", "Discard")
    assert not tablet.store.plan(survey.id).stations and isinstance(app.screen, OneKey)
    open_form()
    app.fill(code="Dam")
    app.tap("back", "Save")
    assert [station.code for station in tablet.store.plan(survey.id).stations] == ["Dam"]


def test_a_screen_left_on_is_told_when_midnight_may_have_passed(app, monkeypatch):
    now = app.app._quarter_hour
    monkeypatch.setattr(shell, "_quarter_hour", lambda: now)
    app.wait(21)
    assert app.screen.heard == []
    monkeypatch.setattr(shell, "_quarter_hour", lambda: now + timedelta(minutes=15))
    app.wait(21)
    app.wait(21)
    assert app.screen.heard == ["new day"]


def test_the_display_stays_on_only_while_a_screen_asks(app):
    wakeful = OneKey(app.app, "fish")
    wakeful.keeps_awake = True
    app.app.show(wakeful)
    assert not Window.allow_screensaver
    app.key(BACK)
    assert Window.allow_screensaver


def test_try_again_sends_the_pairing_code_again(drive, tablet, monkeypatch):
    codes = []

    def no_signal(_tablet, _url, code, *_):
        codes.append(code)
        raise NetliftError("No signal.")

    monkeypatch.setattr("netlift_app.sync.pairing.pair", no_signal)
    app = drive(tablet)
    app.tap("sync", "pair")
    app.fill(link="nets.invalid/AAAA-AAAA")
    app.tap("save", "Try again", "Change what I typed")
    assert codes == ["AAAA-AAAA", "AAAA-AAAA"]
    assert app.screen.title.words == "Pair with a server"


def test_a_double_tap_that_saves_a_measured_fish_adds_no_unmeasured_one(drive, tablet):
    lift = add_lift(tablet.store, add_survey(tablet.store), 1, 5)
    tablet.database.set_setting("open_lift", lift.id)
    app = drive(tablet)
    app.tap("keypad", "key 7", "key 2")
    app.double_tap("unmarked")
    assert [catch.length for catch in tablet.store.entries(lift.id)] == [None, 7.2]
    app.tap("close")
    app.double_tap("unmarked")
    assert len(tablet.store.entries(lift.id)) == 4
