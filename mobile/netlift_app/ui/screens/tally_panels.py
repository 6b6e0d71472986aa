"""The panels that take turns in the tally screen's work area."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift.errors import RecordError
from netlift_app.ui.widgets.keys import GLOVE, Action, CountingKey, Key, Pad, stack
from netlift_app.ui.widgets.text import FitLabel

# A row of counting keys: its words, its tone, and what a tap does.
Band = tuple[str, str, Action]


class CountPanel(Widget):
    """A band for each kind of fish. With size groups, each band has a key for each, after one for any size."""

    def __init__(
        self, bands: Sequence[Band], groups: Sequence[str], tapped: Callable[[Action, str], None], tools: Sequence[Key]
    ) -> None:
        super().__init__()
        self._bands = [
            Pad(
                [
                    CountingKey(
                        f"{words}\n{group or 'any size'}" if groups else words,
                        partial(tapped, action, group),
                        f"{words} {group}".strip().lower(),
                        tone=tone,
                        largest=26 if groups else 40,
                        inset=5,
                    )
                    for group in ("", *groups)
                ],
                shape=0.5,
            )
            for words, tone, action in bands
        ]
        self._tools = Pad(tools, columns=len(tools))
        for part in (*self._bands, self._tools):
            self.add_widget(part)
        self.fbind("size", self._arrange)
        self.fbind("pos", self._arrange)

    def _arrange(self, *_: Any) -> None:
        # Where it is tight, the first two bands each keep room for two rows of keys.
        shares = (2, 2, 1) if self.height < dp(7 * GLOVE) else (2.6, 1.6, 1.1)
        shares = (1, 1, 1) if self.height < dp(6 * GLOVE) else shares
        stack([*zip(self._bands, shares, strict=True), (self._tools, GLOVE)], *self.pos, *self.size)


class KeypadPanel(Widget):
    """A length or a count, typed and then tallied with one of the bands. It stays open from fish to fish."""

    def __init__(self, bands: Sequence[Band], tapped: Callable[[Action], None], close: Action) -> None:
        super().__init__()
        self.typed, self.field, self.unit = "", "length", ""
        self._display = FitLabel(largest=44, bold=True, halign="center")
        self._modes = [
            CountingKey(field.capitalize(), partial(self._set_field, field), field) for field in ("length", "count")
        ]
        self._top = Pad([CountingKey("Close", close, "close", tone="quiet"), *self._modes], columns=3)
        digits = [CountingKey(key, partial(self.press, key), f"key {key}", largest=36) for key in "789456123.0⌫"]
        self._digits = Pad(digits, columns=3)
        counting = [
            CountingKey(words, partial(tapped, action), words.lower(), tone=tone, largest=24)
            for words, tone, action in bands
        ]
        self._bands = Pad(counting, columns=3)
        for part in (self._top, self._display, self._digits, self._bands):
            self.add_widget(part)
        self.fbind("size", self._arrange)
        self.fbind("pos", self._arrange)

    def _arrange(self, *_: Any) -> None:
        stack(
            [(self._top, GLOVE), (self._display, 0.8), (self._digits, 4.3), (self._bands, 1.4)], *self.pos, *self.size
        )

    def _set_field(self, field: str) -> None:
        self.field = field
        self.show()

    def press(self, key: str) -> None:
        if key == "⌫":
            self.typed = self.typed[:-1]
        elif len(self.typed) < 6 and not (key == "." and "." in self.typed):
            self.typed += key
        self.show()

    def fill_in(self, digits: str) -> None:
        self.typed = ""
        for digit in digits:
            self.press(digit)

    def show(self) -> None:
        self._display.words = f"{self.typed or '–'} {self.unit if self.field == 'length' else 'fish'}"
        for key in self._modes:
            chosen = key.name == self.field
            key.words, key.tone = "✓ " * chosen + key.name.capitalize(), "chosen" if chosen else "plain"

    def value(self) -> dict[str, float]:
        """Nothing typed is one fish of no length."""
        if not self.typed:
            return {}
        number = float("0" + self.typed)
        if not number or (self.field == "count" and number % 1):
            raise RecordError(f"{self.typed} is not a {self.field} of fish, so nothing was counted.", self.field)
        return {self.field: int(number) if self.field == "count" else number}
