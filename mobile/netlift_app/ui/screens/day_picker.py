"""The row that moves a screen to another day, as for entering a paper sheet."""

from collections.abc import Callable
from datetime import date, timedelta
from functools import partial

from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout

from netlift.forms.cross_checks import check_day
from netlift.forms.day_board import DayBoard
from netlift.forms.inputs import DAY, Input
from netlift.records.days import Day, day_label
from netlift_app.ui.screens.base import AppInterface
from netlift_app.ui.screens.forms import FormScreen
from netlift_app.ui.widgets.buttons import GLOVE, TapButton
from netlift_app.ui.widgets.lists import Choices, Dialog

_DATE = Input("day", "Date", DAY, hint="For a paper sheet from another day")


def day_in_words(day: Day) -> str:
    return f"{day:%A} {day.day} {day:%B} {day.year:04}" if isinstance(day, date) else day_label(day).capitalize()


class DayPicker(BoxLayout):
    def __init__(self, app: AppInterface, board: DayBoard, go: Callable[[Day], None]) -> None:
        super().__init__(size_hint_y=None, height=dp(GLOVE))
        self._app, self._board, self._go = app, board, go
        day = board.day
        if day == board.today:
            words, tone = "Today" if isinstance(day, date) else day_in_words(day), "quiet"
        else:
            words, tone = f"{day_in_words(day)}, NOT today", "ask"
        self.add_widget(self._step("‹", -1, "day before"))
        self.add_widget(TapButton(f"{words} ▼", self._offer_days, "date", tone=tone, largest=17))
        self.add_widget(self._step("›", 1, "day after"))

    def _step(self, arrow: str, days: int, name: str) -> TapButton:
        day = self._board.day
        try:
            other = max(day + days, 0) if isinstance(day, int) else day + timedelta(days)
        except OverflowError:  # a lift with a mistyped year can be on the calendar's first or last day
            other = day
        return TapButton(
            arrow, partial(self._go, other), name, tone="quiet", largest=32, size_hint_x=None, width=dp(GLOVE)
        )

    def _offer_days(self) -> None:
        board = self._board
        choices: Choices = [
            ("Today", partial(self._go, board.today)),
            (
                "Type a date",
                lambda: self._app.show(FormScreen(self._app, "Go to a date", [_DATE], {}, self._typed, verb="Go")),
            ),
        ]
        choices += [(day_label(day), partial(self._go, day)) for day in reversed(board.lift_days) if day != board.today]
        Dialog("Go to", [*choices, ("Cancel", None)])

    def _typed(self, typed: dict[str, str]) -> None:
        day = _DATE.read(typed["day"], "UTC")
        check_day(day, self._board.lift_days, "day")
        self._app.close_screen()
        self._go(self._board.today if day is None else day)
