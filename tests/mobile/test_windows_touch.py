"""Fingers, the keyboard on the screen, and the window's size, as on a Windows tablet."""

import ctypes
import os
from configparser import ConfigParser

import pytest

from netlift.records import Mark, Species
from netlift.store.planning import add_to_plan
from netlift_app import platforms
from netlift_app.platforms.windows import Windows
from tests.support.driver import BETWEEN_TAPS, SIZES, TapButton, TextField, Window
from tests.support.fingers import Finger, hear, sdl
from tests.support.records import add_lift, add_survey, fish
from tests.support.systems import only_on_windows


@pytest.fixture(autouse=True)
def _as_on_windows(monkeypatch):
    monkeypatch.setattr(platforms.current, "needs_fingers_passed_on", True)
    monkeypatch.setattr(platforms.current, "needs_screen_keys", lambda *, by_finger: by_finger)


@pytest.fixture
def tally(drive, tablet):
    survey = add_survey(tablet.store)
    add_to_plan(tablet.store, [Species(survey=survey.id, code="Bluegill"), Mark(survey=survey.id, code="LP")])
    tablet.database.set_setting("open_lift", add_lift(tablet.store, survey, 1).id)
    app = drive(tablet)
    hear(app)
    return app


def shows_keys(app):
    return "hide keys" in [button.name for button in app.widgets(TapButton)]


@pytest.mark.parametrize("within_a_frame", [False, True])
def test_each_tap_counts_once_while_a_thumb_rests_on_the_screen(tally, tablet, within_a_frame):
    thumb, finger = Finger(tally, 1), Finger(tally, 2)
    thumb.press(2, Window.height / 2)
    for _ in range(5):
        finger.tap(tally.find("unmarked"), within_a_frame=within_a_frame)
    assert fish(tablet.store) == 5
    thumb.lift()
    thumb.tap(tally.find("unmarked"))
    assert fish(tablet.store) == 6
    assert not shows_keys(tally)


@only_on_windows
def test_a_mouse_counts_a_fish_and_the_click_that_windows_makes_of_a_touch_does_not(tally, tablet):
    from ctypes import wintypes

    from kivy.base import EventLoop
    from kivy.input.providers.mouse import MouseMotionEventProvider

    assert sdl().SDL_GetHintBoolean(b"SDL_TOUCH_MOUSE_EVENTS", 1) == 0
    user32, window = ctypes.WinDLL("user32"), wintypes.HWND(Window.get_window_info().window)
    x, y = tally.reach(tally.find("unmarked"))
    place = int(Window.height - y) << 16 | int(x)
    move, down, up, made_of_a_touch = 0x200, 0x201, 0x202, 0xFF515780

    def click(origin):
        tally.wait(BETWEEN_TAPS)
        for message in (move, down, up):
            user32.SetMessageExtraInfo(wintypes.LPARAM(origin))
            user32.SendMessageW(window, message, int(message == down), place)
        hear(tally)

    mouse = MouseMotionEventProvider("mouse", "disable_multitouch")
    EventLoop.add_input_provider(mouse)
    mouse.start()
    try:
        click(made_of_a_touch)
        assert fish(tablet.store) == 0
        click(0)
        assert fish(tablet.store) == 1
    finally:
        mouse.stop()
        EventLoop.remove_input_provider(mouse)


def test_a_survey_is_named_with_the_keys_on_the_screen(drive, tablet):
    app = drive(tablet)
    app.tap("New survey")
    assert not shows_keys(app)
    Finger(app, 1).tap(app.find("name", TextField))
    app.tap("shift", "type l", "type a", "type x", "rub out", "type c", "space", "symbols", "shift", "type é")
    app.tap("symbols", "type e", "left", "type t", "hide keys")
    assert app.find("name", TextField).text == "Lac Éte"
    assert not shows_keys(app)


@pytest.mark.parametrize("size", ["landscape", "portrait", "phone-sideways"])
def test_the_keys_cover_no_field(drive, tablet, size):
    app = drive(tablet, SIZES[size])
    app.tap("New survey")
    for field in app.widgets(TextField):
        Finger(app, 1).tap(field)
        app.settle()
        bottom = field.to_window(*field.pos)[1]
        assert field.focus
        assert app.find("type 1").top <= bottom <= app.screen.bar.y - field.height


def test_a_hardware_keyboard_types_each_letter_once_and_puts_the_keys_away(drive, tablet):
    app = drive(tablet)
    app.tap("New survey")
    Finger(app, 1).tap(app.find("name", TextField))
    assert shows_keys(app)
    app.type("Long")
    assert app.find("name", TextField).text == "Long"
    assert not shows_keys(app)


@pytest.mark.parametrize(
    ("work_area", "size", "state"),
    [
        ((1920, 1032), (1280, 800), "visible"),
        ((1280, 672), (1264, 632), "maximized"),  # 1920 by 1080 at 150%
        ((800, 1232), (784, 800), "maximized"),  # held upright
    ],
)
def test_the_window_fits_the_screen(monkeypatch, work_area, size, state):
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(Windows, "work_area", lambda _: work_area)
    config = ConfigParser()
    config.read_dict({"input": {"wm_touch": "wm_touch"}, "graphics": {"window_state": "visible"}})
    Windows().configure_window(config)
    assert dict(config["graphics"]) == {"width": str(size[0]), "height": str(size[1]), "window_state": state}
    assert list(config["input"]) == ["mouse"]
