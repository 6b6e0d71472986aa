"""Buttons, and the pads that hold the ones used for counting."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from kivy.app import App
from kivy.clock import Clock
from kivy.metrics import dp
from kivy.properties import NumericProperty, StringProperty
from kivy.uix.behaviors import ButtonBehavior
from kivy.uix.widget import Widget

from netlift_app.ui import theme
from netlift_app.ui.widgets.layout import place
from netlift_app.ui.widgets.progress import ProgressBar
from netlift_app.ui.widgets.surface import Surface
from netlift_app.ui.widgets.text import FitLabel, line_height, text_width

GLOVE = 64  # dp: the smallest width or height that a gloved finger can hit

Action = Callable[[], object]


class TapButton(ButtonBehavior, Surface, FitLabel):
    """Acts on release, as it must in a list that scrolls. `name` identifies it while its words change."""

    def __init__(self, words: str, action: Action, name: str = "", **properties: Any) -> None:
        super().__init__(words=words, **{"inset": 8, "lip": 2, "halign": "center", "bold": True, **properties})
        self.action, self.name = action, name or words

    def on_state(self, _button: Any, state: str) -> None:
        self.lit = state == "down"

    def on_touch_down(self, touch: Any) -> bool:
        # A scrolling page passes a tap on when the finger lifts, and would hold back its release for 0.2 s more.
        has_lifted = touch.time_end > 0
        if has_lifted and self.collide_point(*touch.pos) and not self.disabled and not touch.is_mouse_scrolling:
            self.lit = True
            Clock.schedule_once(lambda _: setattr(self, "lit", False), self.min_state_time)
            self.dispatch("on_press")
            self.dispatch("on_release")
            return True
        return bool(super().on_touch_down(touch))

    def on_release(self) -> None:
        if self.get_root_window():  # its screen may have closed while the finger was down
            App.get_running_app().attempt(self.action)


class CountingButton(TapButton):
    """Acts as it is touched, so a tap counts however far a wet finger then slides."""

    def on_press(self) -> None:
        App.get_running_app().attempt(self.action)

    def on_release(self) -> None:
        """The tap has been counted already."""


class CompositeButton(TapButton):
    """A button whose face is made of several labels, which `arrange` places."""

    def add_label(self, **properties: Any) -> FitLabel:
        label = FitLabel(**{"inset": 0, "halign": "left", "tone": self.tone, **properties})
        self.fbind("tone", label.setter("tone"))
        self.add_widget(label)
        return label

    def arrange_when_changed(self, *properties: str) -> None:
        for name in ("pos", "size", "words", "largest", "tone", *properties):
            self.fbind(name, self.arrange)
        self.arrange()

    def arrange(self, *_: Any) -> None:
        raise NotImplementedError

    def _fit(self, *_: Any) -> None:
        """Its labels show the words."""


class DetailButton(CompositeButton):
    """Its words on the left, a `number` on the right, a small `detail` under them, and a bar if `progress` is set.

    With `halign="center"` and no number, it is a centred key with a small second line.
    """

    number = StringProperty("")
    detail = StringProperty("")
    progress = NumericProperty(None, allownone=True)  # from 0 to 1

    def __init__(self, words: str, action: Action, name: str = "", **properties: Any) -> None:
        super().__init__(words, action, name, **{"halign": "left", **properties})
        self._name = self.add_label(bold=True, halign=self.halign)
        self._number = self.add_label(bold=True, halign="right")
        self._detail = self.add_label(ink="soft", halign=self.halign, largest=theme.CAPTION)
        self._bar = ProgressBar()
        self.add_widget(self._bar)
        self.arrange_when_changed("number", "detail", "progress")

    def arrange(self, *_: Any) -> None:
        margin = dp(18 if self.width > dp(200) else 9)
        x, width, room = self.x + margin, max(self.width - 2 * margin, 0), max(self.height - dp(14), 0)
        bar_height = dp(16) if self.progress is not None and room > dp(60) else 0
        detail_height = 0.0
        if self.detail:
            lines = 2 if "\n" in self.detail or text_width(self.detail, theme.CAPTION - 2) > width else 1
            detail_height = min(lines * line_height(theme.CAPTION), (room - bar_height) * 0.52)
        number_size = min(self.largest * 1.4, theme.FIGURE)
        number_width = min(text_width(self.number, number_size, bold=True) + dp(4), width * 0.4) if self.number else 0
        name_lines = 1 if text_width(self.words, self.largest, bold=True) <= width - number_width else 2
        wanted = max(name_lines * line_height(self.largest), line_height(number_size) if self.number else 0)
        name_height = min(wanted, room - bar_height - detail_height)
        y = self.y + (self.height - name_height - detail_height - bar_height) / 2 + dp(1)

        self._bar.share, self._bar.opacity = self.progress or 0, 1 if bar_height else 0
        place(self._bar, x, y, width, bar_height)
        self._detail.words = self.detail
        place(self._detail, x, y + bar_height, width if self.detail else 0, detail_height)
        y += bar_height + detail_height
        self._name.words, self._name.largest = self.words, self.largest
        place(self._name, x, y, width - number_width, name_height)
        self._number.words, self._number.largest = self.number, number_size
        place(self._number, x + width - number_width, y, number_width, name_height)


class CountingDetailButton(CountingButton, DetailButton):
    """A `DetailButton` that acts as it is touched."""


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

    def turn_to(self, button: TapButton) -> None:
        """Show the page that has this button."""
        for _ in self.buttons:  # there are never more pages than buttons
            if button.parent is None:
                self._next_page()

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
