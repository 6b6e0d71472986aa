"""All the entries of a lift, each of which can be corrected, voided or restored."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from kivy.uix.widget import Widget

from netlift.forms.describing import describe, describe_catch
from netlift.records import Lift
from netlift_app.ui.screens.base import PageScreen
from netlift_app.ui.screens.forms import edit_record
from netlift_app.ui.widgets.keys import Key
from netlift_app.ui.widgets.lists import Tiles, row_key
from netlift_app.ui.widgets.text import Words

if TYPE_CHECKING:
    from netlift_app.ui.app import NetliftApp

AT_A_TIME = 60


class EntriesScreen(PageScreen):
    widest = 1200

    def __init__(self, app: "NetliftApp", lift_id: str) -> None:
        super().__init__(app)
        self._lift_id, self._skipped = lift_id, 0

    def content(self) -> Sequence[Widget]:
        lift = self.store.get(Lift, self._lift_id)
        self.set_bar(f"Entries: {describe(lift)}")
        spelling, rows, number = self.store.spelling(lift.survey), [], 0
        for entry in map(spelling.respell, self.store.entries(lift.id)):
            number += not entry.void
            rows.append(("Void:" if entry.void else f"#{number}", entry))
        keys = [
            Key(
                f"{label} {describe_catch(entry)}",
                partial(edit_record, self.app, entry),
                label,
                tone="quiet" if entry.void else "plain",
                largest=17,
            )
            for label, entry in rows[::-1][self._skipped :][:AT_A_TIME]
        ]
        steps = (("Later entries", -AT_A_TIME), ("Earlier entries", AT_A_TIME))
        turns = [
            row_key(words, partial(self._turn, step), tone="go")
            for words, step in steps
            if 0 <= self._skipped + step < len(rows)
        ]
        return [
            Words("Tap an entry to correct or void it." if rows else "No entries yet."),
            Tiles(keys, 330),
            Tiles(turns, spread=True),
        ]

    def _turn(self, step: int) -> None:
        self._skipped += step
        self.page.scroll_y = 1
        self.refresh()
