"""Buttons, and the pads that hold the ones used for counting."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from kivy.app import App
from kivy.metrics import dp
from kivy.properties import AliasProperty, StringProperty
from kivy.uix.behaviors import ButtonBehavior
from kivy.uix.widget import Widget

from netlift_app.ui.widgets.text import FitLabel

GLOVE = 64  # dp: the least side of a counting button

Action = Callable[[], object]


class Key(ButtonBehavior, FitLabel):
    """Acts on release, as it must in a list that scrolls. `name` says what it is, whatever its words are."""

    tone = StringProperty("plain")
    rim = AliasProperty(lambda self: dp(7 if self.state == "down" else 3), bind=["state"])

    def __init__(self, words: str, action: Action, name: str = "", **properties: Any) -> None:
        super().__init__(words=words, **{"inset": 6, "halign": "center", **properties})
        self.action, self.name = action, name or words

    def on_release(self) -> None:
        App.get_running_app().attempt(self.action)


class CountingKey(Key):
    """Acts as it is touched, so a tap counts however far a wet finger then slides."""

    def on_press(self) -> None:
        App.get_running_app().attempt(self.action)

    def on_release(self) -> None:
        """The tap has been counted already."""


class Pad(Widget):
    """A grid of keys, each at least a glove wide. Keys that do not fit go on further pages, never in a scroll.

    It lays them out at once, not on the next frame, so that a quick second tap finds them in place.
    """

    def __init__(self, keys: Sequence[Key] = (), columns: int = 0, shape: float = 1.4, tallest: float = 0) -> None:
        super().__init__()
        self._columns, self._shape, self._tallest = columns, shape, tallest
        self._more = CountingKey("More →", self._turn, "more", tone="quiet")
        self.fbind("size", self._arrange)
        self.fbind("pos", self._arrange)
        self.set_keys(keys)

    def set_keys(self, keys: Sequence[Key]) -> None:
        self.keys, self._page = list(keys), 0
        self._arrange()

    def _turn(self) -> None:
        self._page += 1
        self._arrange()

    def _arrange(self, *_: Any) -> None:
        most_columns, most_rows = (max(int(side / dp(GLOVE) + 1e-6), 1) for side in self.size)
        keys, room = self.keys, max(most_columns * most_rows, 2)
        if len(keys) > room:
            self._page %= math.ceil(len(keys) / (room - 1))
            keys = [*keys[self._page * (room - 1) :][: room - 1], self._more]
        cells = min(len(self.keys), room)
        if list(reversed(self.children)) != keys:
            self.clear_widgets()
            for key in keys:
                self.add_widget(key)
        if not keys:
            return

        def roominess(columns: int) -> float:
            return float(min(self.width / columns / self._shape, self.height / math.ceil(cells / columns)))

        fitting = [columns for columns in range(1, most_columns + 1) if math.ceil(cells / columns) <= most_rows]
        columns = self._columns or max(fitting or [most_columns], key=roominess)
        width, height = self.width / columns, self.height / math.ceil(cells / columns)
        height = min(height, dp(self._tallest)) if self._tallest else height
        for index, key in enumerate(keys):
            row, column = divmod(cells - 1 if key is self._more else index, columns)
            key.size, key.pos = (width, height), (self.x + column * width, self.top - (row + 1) * height)


def stack(parts: Sequence[tuple[Widget, float]], x: float, y: float, width: float, height: float) -> None:
    """Place widgets from the top down. A size above 20 is in dp, and a smaller one is a share of what is left."""
    spare = height - sum(dp(size) for _, size in parts if size > 20)
    shares, top = sum(size for _, size in parts if size <= 20), y + height
    for widget, size in parts:
        tall = dp(size) if size > 20 else spare * size / shares
        top -= tall
        widget.size, widget.pos = (width, tall), (x, top)
