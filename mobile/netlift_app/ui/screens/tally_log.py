"""The lift's totals and last entries, which are always in view."""

from typing import Any

from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift.forms.describing import describe_catch
from netlift_app.recording import Recorder
from netlift_app.ui.widgets.keys import GLOVE, Action, CountingKey, stack
from netlift_app.ui.widgets.lists import is_compact
from netlift_app.ui.widgets.text import FitLabel, line_height


class TallyLog(Widget):
    def __init__(self, undo: Action, list_all: Action) -> None:
        super().__init__()
        self.totals = FitLabel(bold=True, halign="left", wraps=False)
        self.entries = FitLabel(halign="left", valign="top", wraps=False)
        self._undo = CountingKey("Undo", undo, "undo", largest=22)
        self._list = CountingKey("All entries", list_all, "entries", tone="quiet", largest=18)
        for part in (self.totals, self.entries, self._undo, self._list):
            self.add_widget(part)
        self._recorder: Recorder | None = None
        self.fbind("size", self._arrange)
        self.fbind("pos", self._arrange)

    def _arrange(self, *_: Any) -> None:
        (x, y), (width, height) = self.pos, self.size
        self.totals.largest, self.entries.largest = (15, 14) if is_compact() else (22, 18)
        if height > width:  # a column at the side
            stack([(self.totals, 140), (self.entries, 1), (self._list, GLOVE), (self._undo, 96)], x, y, width, height)
        else:
            side = dp(GLOVE if is_compact() else 150)
            stack([(self.totals, 1 if is_compact() else 0.6), (self.entries, 1)], x, y, width - side, height)
            stack(
                [(self._undo, 1)] if is_compact() else [(self._undo, 1), (self._list, GLOVE)],
                x + width - side,
                y,
                side,
                height,
            )
        # A phone has no room for this key. Its list is under More.
        if is_compact() and height <= width:
            self._list.size, self._list.pos = (0, 0), (-100, -100)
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
        self.totals.words = f"{totals.caught:,} fish in this lift\n" + (
            "\n" if self.height > self.width else ", "
        ).join(counts)
        room = min(max(int(self.entries.height / line_height(self.entries.largest)), 1), 12)
        numbered = zip(range(len(recorder.entries), 0, -1), reversed(recorder.entries[-room:]), strict=False)
        self.entries.words = (
            "\n".join(f"#{number}  {describe_catch(catch)}" for number, catch in numbered) or "No entries yet"
        )
