"""The lift's totals and last entries, which are always in view."""

from typing import Any

from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift.forms.describing import describe_catch
from netlift_app.recording import Recorder
from netlift_app.ui.widgets.buttons import GLOVE, Action, CountingButton
from netlift_app.ui.widgets.layout import Fixed, Flexible, is_phone, place, stack
from netlift_app.ui.widgets.text import FitLabel, line_height


class TallyLog(Widget):
    def __init__(self, undo: Action, list_all: Action) -> None:
        super().__init__()
        self.totals = FitLabel(bold=True, halign="left", wraps=False)
        self.entries = FitLabel(halign="left", valign="top", wraps=False)
        self._undo = CountingButton("Undo", undo, "undo", largest=22)
        self._list = CountingButton("All entries", list_all, "entries", tone="quiet", largest=18)
        for part in (self.totals, self.entries, self._undo, self._list):
            self.add_widget(part)
        self._recorder: Recorder | None = None
        self.fbind("size", self._arrange)
        self.fbind("pos", self._arrange)

    def _arrange(self, *_: Any) -> None:
        (x, y), (width, height) = self.pos, self.size
        self.totals.largest, self.entries.largest = (15, 14) if is_phone() else (22, 18)
        if height > width:  # a column at the side
            parts = (Fixed(self.totals, 140), Flexible(self.entries), Fixed(self._list, GLOVE), Fixed(self._undo, 96))
            stack(parts, x, y, width, height)
        elif is_phone():
            side = dp(GLOVE)
            stack([Flexible(self.totals), Flexible(self.entries)], x, y, width - side, height)
            place(self._undo, x + width - side, y, side, height)
            place(self._list, -100, -100, 0, 0)  # off the screen for lack of room; More also opens the list
        else:
            side = dp(150)
            stack([Flexible(self.totals, 0.6), Flexible(self.entries)], x, y, width - side, height)
            stack([Flexible(self._undo), Fixed(self._list, GLOVE)], x + width - side, y, side, height)
        if self._recorder:
            self.show(self._recorder)

    def show(self, recorder: Recorder) -> None:
        self._recorder, totals = recorder, recorder.lift_totals()
        alive = (
            [f"{totals.removed:,} removed"]
            if recorder.removal
            else [f"{totals.unmarked:,} unmarked", f"{totals.recaptured:,} recaptured"]
        )
        counts = [*alive, f"{totals.dead:,} dead"]
        separator = "\n" if self.height > self.width else ", "
        self.totals.words = f"{totals.caught:,} fish in this lift\n{separator.join(counts)}"
        room = min(max(int(self.entries.height / line_height(self.entries.largest)), 1), 12)
        numbered = zip(range(len(recorder.entries), 0, -1), reversed(recorder.entries[-room:]), strict=False)
        self.entries.words = (
            "\n".join(f"#{number}  {describe_catch(catch)}" for number, catch in numbered) or "No entries yet"
        )
