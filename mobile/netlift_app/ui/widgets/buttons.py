"""Buttons, and the pads that hold the ones used for counting."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from kivy.app import App
from kivy.metrics import dp
from kivy.properties import AliasProperty, StringProperty
from kivy.uix.behaviors import ButtonBehavior
from kivy.uix.widget import Widget

from netlift_app.ui.widgets.layout import place
from netlift_app.ui.widgets.text import FitLabel

GLOVE = 64  # dp: the smallest width or height that a gloved finger can hit

Action = Callable[[], object]


class TapButton(ButtonBehavior, FitLabel):
    """Acts on release, as it must in a list that scrolls. `name` identifies it while its words change."""

    tone = StringProperty("plain")
    rim = AliasProperty(lambda self: dp(7 if self.state == "down" else 3), bind=["state"])

    def __init__(self, words: str, action: Action, name: str = "", **properties: Any) -> None:
        super().__init__(words=words, **{"inset": 6, "halign": "center", **properties})
        self.action, self.name = action, name or words

    def on_release(self) -> None:
        App.get_running_app().attempt(self.action)


class CountingButton(TapButton):
    """Acts as it is touched, so a tap counts however far a wet finger then slides."""

    def on_press(self) -> None:
        App.get_running_app().attempt(self.action)

    def on_release(self) -> None:
        """The tap has been counted already."""


class ButtonPad(Widget):
    """A grid of buttons, each at least a glove wide. Those that do not fit go on further pages; it never scrolls.

    It lays them out at once, not on the next frame, so that a quick second tap finds them in place.
    """

    def __init__(
        self, buttons: Sequence[TapButton] = (), columns: int = 0, shape: float = 1.4, tallest: float = 0
    ) -> None:
        """`shape` is a button's ideal width over its height, and `tallest` is in dp. With no `columns`, it chooses."""
        super().__init__()
        self._columns, self._shape, self._tallest = columns, shape, tallest
        self._more = CountingButton("More →", self._next_page, "more", tone="quiet")
        self.fbind("size", self._arrange)
        self.fbind("pos", self._arrange)
        self.set_buttons(buttons)

    def set_buttons(self, buttons: Sequence[TapButton]) -> None:
        self.buttons, self._page = list(buttons), 0
        self._arrange()

    def _next_page(self) -> None:
        self._page += 1
        self._arrange()

    def _arrange(self, *_: Any) -> None:
        most_columns, most_rows = _gloves_in(self.width), _gloves_in(self.height)
        room = max(most_columns * most_rows, 2)
        shown = self._on_this_page(room)
        if list(reversed(self.children)) != shown:
            self.clear_widgets()
            for button in shown:
                self.add_widget(button)
        if not shown:
            return
        cells = min(len(self.buttons), room)
        columns = self._columns or self._best_columns(cells, most_columns, most_rows)
        width, height = self.width / columns, self.height / math.ceil(cells / columns)
        if self._tallest:
            height = min(height, dp(self._tallest))
        for index, button in enumerate(shown):
            cell = cells - 1 if button is self._more else index  # More is in the same place on every page
            row, column = divmod(cell, columns)
            place(button, self.x + column * width, self.top - (row + 1) * height, width, height)

    def _on_this_page(self, room: int) -> list[TapButton]:
        if len(self.buttons) <= room:
            return self.buttons
        per_page = room - 1
        self._page %= math.ceil(len(self.buttons) / per_page)
        first = self._page * per_page
        return [*self.buttons[first : first + per_page], self._more]

    def _best_columns(self, cells: int, most_columns: int, most_rows: int) -> int:
        """The number of columns that gives the largest buttons."""

        def button_size(columns: int) -> float:
            return float(min(self.width / columns / self._shape, self.height / math.ceil(cells / columns)))

        fitting = [columns for columns in range(1, most_columns + 1) if math.ceil(cells / columns) <= most_rows]
        return max(fitting or [most_columns], key=button_size)


def _gloves_in(pixels: float) -> int:
    """How many buttons fit along a side. The small addition keeps rounding from losing an exact fit."""
    return max(int(pixels / dp(GLOVE) + 1e-6), 1)
