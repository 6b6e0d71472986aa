"""Keeps the second half of a double tap from acting on something that the first half brought up."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from kivy.clock import Clock
from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift_app.ui.widgets.buttons import TapButton

SOON = 0.4  # seconds: too short to see a new button and choose it
NEAR = 48  # dp


class _ButtonPlace(NamedTuple):
    name: str
    x: float
    y: float
    width: float
    height: float


class DoubleTapGuard:
    """Drops a touch that comes soon after another and near it, unless the same button was there both times.

    Buttons are known by name, so two quick taps on a counting key are two fish even if the key is drawn afresh.
    """

    def __init__(self, in_view: Callable[[], Widget]) -> None:
        """`in_view` gives the dialog or the screen that takes touches."""
        self._in_view = in_view
        self._position = (math.inf, math.inf)
        self._view: Widget | None = None
        self._buttons: list[_ButtonPlace] = []
        self._over_at = 0.0
        self._start_timing = Clock.create_trigger(self._time_from_now)

    def meaning_changed(self) -> None:
        """Needed only when a tap gives a new meaning to a button that keeps its name and its place."""
        self._view = None

    def on_touch_down(self, _window: Any, touch: Any) -> bool:
        """True drops the touch."""
        view = self._in_view()
        buttons = _buttons_in(view)
        if Clock.time() < self._over_at and math.dist(touch.pos, self._position) < dp(NEAR):
            is_same = view is self._view and _names_at(buttons, *touch.pos) == _names_at(self._buttons, *touch.pos)
            if not is_same:
                touch.ud["dropped"] = True
                return True
        self._position, self._view, self._buttons = touch.pos, view, buttons
        self._wait_for_drawing()
        return False

    def on_touch_up(self, _window: Any, touch: Any) -> None:
        if "dropped" not in touch.ud:
            self._wait_for_drawing()

    def _wait_for_drawing(self) -> None:
        """Time runs from the next frame, because a second tap waits in the queue while a slow screen is built."""
        self._over_at = math.inf
        self._start_timing()

    def _time_from_now(self, _elapsed: float) -> None:
        self._over_at = Clock.time() + SOON


def _buttons_in(view: Widget) -> list[_ButtonPlace]:
    buttons = [each for each in view.walk(restrict=True) if isinstance(each, TapButton)]
    return [_ButtonPlace(each.name, *each.to_window(*each.pos), *each.size) for each in buttons]


def _names_at(buttons: list[_ButtonPlace], x: float, y: float) -> list[str]:
    return [each.name for each in buttons if 0 <= x - each.x <= each.width and 0 <= y - each.y <= each.height]
