"""All the entries of a lift, each of which can be corrected, voided or restored."""

from collections.abc import Sequence
from functools import partial

from kivy.uix.widget import Widget

from netlift.forms.describing import describe, describe_catch
from netlift.records import Lift
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.forms import edit_record
from netlift_app.ui.widgets.buttons import Action, TapButton
from netlift_app.ui.widgets.lists import TileGrid, row_button
from netlift_app.ui.widgets.text import Paragraph

PER_PAGE = 60


class EntriesScreen(PageScreen):
    widest = 1200

    def __init__(self, app: AppInterface, lift_id: str, move_fish: Action | None = None) -> None:
        super().__init__(app)
        self._lift_id, self._move_fish, self._skipped = lift_id, move_fish, 0

    def content(self) -> Sequence[Widget]:
        lift = self.store.get(Lift, self._lift_id)
        move = [TapButton("Wrong species", self._move, "move", tone="bar")] if self._move_fish else []
        self.set_bar("Entries", *move, subtitle=describe(lift))
        spelling, rows, number = self.store.spelling(lift.survey), [], 0
        for entry in map(spelling.respell, self.store.entries(lift.id)):
            if entry.void:
                rows.append(("Void:", entry))
            else:
                number += 1
                rows.append((f"#{number}", entry))
        rows.reverse()
        buttons = [
            TapButton(
                f"{label} {describe_catch(entry)}",
                partial(edit_record, self.app, entry),
                label,
                tone="quiet" if entry.void else "plain",
                largest=17,
                halign="left",
                bold=False,
                inset=14,
            )
            for label, entry in rows[self._skipped : self._skipped + PER_PAGE]
        ]
        steps = (("Later entries", -PER_PAGE), ("Earlier entries", PER_PAGE))
        turns = [
            row_button(words, partial(self._turn_page, step), tone="go")
            for words, step in steps
            if 0 <= self._skipped + step < len(rows)
        ]
        return [
            Paragraph("Tap an entry to correct or void it." if rows else "No entries yet."),
            TileGrid(buttons, 330),
            TileGrid(turns, spread=True),
        ]

    def _move(self) -> None:
        self.app.close_screen()
        if self._move_fish:
            self._move_fish()

    def _turn_page(self, step: int) -> None:
        self._skipped += step
        self.refresh_from_top()
