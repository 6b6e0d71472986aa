"""The panels that take turns in the tally screen's work area."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift.errors import RecordError
from netlift.records import Mark
from netlift.records.netting import DEAD, RELEASED_MARKED, RELEASED_UNMARKED, REMOVED
from netlift_app.recording import Treatment
from netlift_app.ui.widgets.buttons import GLOVE, Action, ButtonPad, CountingButton, TapButton
from netlift_app.ui.widgets.layout import Fixed, Flexible, stack
from netlift_app.ui.widgets.text import FitLabel


class CountingRow(NamedTuple):
    """One kind of fish that a tap can count, such as Unmarked."""

    words: str
    tone: str
    action: Action


class CountPanel(Widget):
    """A row for each kind of fish. With size groups, a row has a button for any size, then one for each group."""

    def __init__(
        self,
        rows: Sequence[CountingRow],
        groups: Sequence[str],
        tapped: Callable[[Action, str], None],
        tools: Sequence[TapButton],
    ) -> None:
        super().__init__()
        self._rows = [_row_pad(row, groups, tapped) for row in rows]
        self._tools = ButtonPad(tools, columns=len(tools))
        for part in (*self._rows, self._tools):
            self.add_widget(part)
        self.fbind("size", self._arrange)
        self.fbind("pos", self._arrange)

    def _arrange(self, *_: Any) -> None:
        shares: tuple[float, ...]
        if self.height < dp(6 * GLOVE):
            shares = (1, 1, 1)
        elif self.height < dp(7 * GLOVE):
            shares = (2, 2, 1)  # the first two rows keep room for two lines of buttons each
        else:
            shares = (2.6, 1.6, 1.1)
        rows = [Flexible(row, share) for row, share in zip(self._rows, shares, strict=True)]
        stack([*rows, Fixed(self._tools, GLOVE)], self.x, self.y, self.width, self.height)


def _row_pad(row: CountingRow, groups: Sequence[str], tapped: Callable[[Action, str], None]) -> ButtonPad:
    buttons = []
    for group in ("", *groups):
        words = f"{row.words}\n{group or 'any size'}" if groups else row.words
        name = f"{row.words} {group}".strip().lower()
        action = partial(tapped, row.action, group)
        buttons.append(CountingButton(words, action, name, tone=row.tone, largest=26 if groups else 40, inset=5))
    return ButtonPad(buttons, shape=0.5)


class ChoicePanel(ButtonPad):
    """Buttons of which one is to be tapped, then Cancel."""

    def __init__(self, buttons: Sequence[TapButton], cancel: Action) -> None:
        super().__init__([*buttons, CountingButton("Cancel", cancel, "cancel", tone="quiet")], shape=1.2, tallest=200)


class MarksPanel(ChoicePanel):
    """Asks which mark a fish has. `fate` is DEAD, or None for a living recapture."""

    def __init__(
        self,
        marks: Sequence[Mark],
        fate: str | None,
        record: Callable[[str | None, str | None], None],
        type_mark: Action,
        cancel: Action,
    ) -> None:
        buttons = []
        if fate == DEAD:
            buttons.append(CountingButton("Dead unmarked", partial(record, DEAD, None), "dead unmarked", tone="chosen"))
        tone = "dead" if fate == DEAD else "go"
        for mark in marks:
            words = f"{mark.code}\nforeign" if mark.foreign else mark.code
            action = partial(record, fate, mark.code)
            buttons.append(CountingButton(words, action, f"mark {mark.code}", tone=tone, largest=28))
        buttons.append(CountingButton("Mark unread", partial(record, fate, ""), "mark unread"))
        buttons.append(CountingButton("Other mark", type_mark, "other mark"))
        super().__init__(buttons, cancel)
        self.fate = fate


class TreatmentsPanel(ChoicePanel):
    """Asks what is to be done with each unmarked fish."""

    def __init__(self, marks: Sequence[Mark], choose: Callable[[Treatment], None], cancel: Action) -> None:
        buttons = [
            CountingButton(f"Give {mark.code}", partial(choose, Treatment(RELEASED_MARKED, mark.code)), tone="ask")
            for mark in marks
            if not mark.foreign
        ]
        others = [Treatment(RELEASED_UNMARKED), Treatment(REMOVED)]
        if not buttons:
            others.insert(0, Treatment(RELEASED_MARKED))
        buttons += [CountingButton(treatment.in_words(), partial(choose, treatment)) for treatment in others]
        super().__init__(buttons, cancel)


class KeypadPanel(Widget):
    """A length or a count, typed and then tallied with one of the rows. It stays open from fish to fish."""

    def __init__(self, rows: Sequence[CountingRow], tapped: Callable[[Action], None], close: Action) -> None:
        super().__init__()
        self.typed, self.field, self.unit = "", "length", ""
        self._display = FitLabel(largest=44, bold=True, halign="center")
        self._modes = [
            CountingButton(field.capitalize(), partial(self._set_field, field), field) for field in ("length", "count")
        ]
        self._top = ButtonPad([CountingButton("Close", close, "close", tone="quiet"), *self._modes], columns=3)
        digits = [
            CountingButton(digit, partial(self.press, digit), f"key {digit}", largest=36) for digit in "789456123.0⌫"
        ]
        self._digits = ButtonPad(digits, columns=3)
        counting = [
            CountingButton(words, partial(tapped, action), words.lower(), tone=tone, largest=24)
            for words, tone, action in rows
        ]
        self._rows = ButtonPad(counting, columns=3)
        for part in (self._top, self._display, self._digits, self._rows):
            self.add_widget(part)
        self.fbind("size", self._arrange)
        self.fbind("pos", self._arrange)

    def _arrange(self, *_: Any) -> None:
        parts = (
            Fixed(self._top, GLOVE),
            Flexible(self._display, 0.8),
            Flexible(self._digits, 4.3),
            Flexible(self._rows, 1.4),
        )
        stack(parts, self.x, self.y, self.width, self.height)

    def _set_field(self, field: str) -> None:
        self.field = field
        self.show()

    def press(self, symbol: str) -> None:
        if symbol == "⌫":
            self.typed = self.typed[:-1]
        elif len(self.typed) < 6 and not (symbol == "." and "." in self.typed):
            self.typed += symbol
        self.show()

    def fill_in(self, digits: str) -> None:
        self.typed = ""
        for digit in digits:
            self.press(digit)

    def show(self) -> None:
        self._display.words = f"{self.typed or '–'} {self.unit if self.field == 'length' else 'fish'}"
        for button in self._modes:
            chosen = button.name == self.field
            button.words = f"✓ {button.name.capitalize()}" if chosen else button.name.capitalize()
            button.tone = "chosen" if chosen else "plain"

    def value(self) -> dict[str, float]:
        """The typed length or count, by field. Empty when nothing is typed, which means one unmeasured fish."""
        if not self.typed:
            return {}
        number = float("0" + self.typed)
        if not number or (self.field == "count" and number % 1):
            raise RecordError(f"{self.typed} is not a {self.field} of fish, so nothing was counted.", self.field)
        return {self.field: int(number) if self.field == "count" else number}
