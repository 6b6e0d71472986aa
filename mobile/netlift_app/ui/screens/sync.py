"""The state of sync, with refused changes and conflicts, and the ways to pair and to hand over."""

from collections.abc import Iterator, Sequence
from functools import partial

from kivy.uix.widget import Widget

from netlift.forms.describing import describe, describe_conflict, describe_rival, time_ago
from netlift.store.audit import Conflict, conflicts, settle
from netlift.wording import counted
from netlift_app.current_estimates import other_boats
from netlift_app.sync.state import state_in_brief
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.handover import take_handover_file, write_handover_file
from netlift_app.ui.screens.pairing import Pairing
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.layout import is_narrow
from netlift_app.ui.widgets.lists import Card, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph

MOST_SHOWN = 30


def _conflicts(app: AppInterface) -> list[Conflict]:
    store = app.tablet.store
    return [conflict for survey in store.surveys() for conflict in conflicts(store, survey.id)]


class SyncButton(TapButton):
    """Opens the sync screen, and shows the state of sync. The app keeps its words up to date."""

    def __init__(self, app: AppInterface) -> None:
        self._app = app
        self._troubles = len(_conflicts(app)) + app.tablet.outbox.count_refused()
        super().__init__("", lambda: app.show(SyncScreen(app)), "sync", tone="ask" if self._troubles else "bar")
        self.update()

    def update(self) -> None:
        phrases = state_in_brief(self._app.tablet, self._troubles, running=self._app.syncing.running)
        self.words = ("\n" if is_narrow() else " · ").join(phrases)


class SyncScreen(PageScreen):
    widest = 760

    def __init__(self, app: AppInterface) -> None:
        super().__init__(app)
        self._pairing = Pairing(app)

    def content(self) -> Sequence[Widget]:
        self.set_bar("Sync", subtitle=self.store.author)
        files = [
            row_button("Write a hand-over file", partial(write_handover_file, self.app), tone="link"),
            row_button("Take a hand-over file", partial(take_handover_file, self.app), tone="link"),
        ]
        return [
            self._state(),
            TileGrid(self._server_buttons(), spread=True),
            *self._troubles(),
            heading("Other boats"),
            Card(Paragraph(other_boats(self.app.tablet))),
            heading("With no signal"),
            Card(Paragraph("Swap a file with another boat, by USB stick or e-mail. Taking one twice doubles nothing.")),
            TileGrid(files, spread=True),
        ]

    def _state(self) -> Widget:
        tablet = self.app.tablet
        unsent = tablet.outbox.count()
        if tablet.server_url:
            state = f"Last synced with {tablet.server_url}: {time_ago(tablet.database.setting('last_sync'))}."
        else:
            state = "This tablet is not paired with a server. Ask the office for a code."
        self._progress = Paragraph("", bold=True)
        self.on_sync_progress()
        figure = Paragraph(f"{counted(unsent, 'change')} unsent", theme.FIGURE, bold=True)
        return Card(figure, Paragraph(state, ink="soft"), self._progress)

    def _server_buttons(self) -> list[Widget]:
        if not self.app.tablet.server_url:
            return [row_button("Pair", self._pairing.ask_for_link, "pair", "go")]
        return [
            row_button("Sync now", self.app.syncing.start, tone="go"),
            row_button("Pair again", self._pairing.ask_for_link, "pair"),
        ]

    def on_sync_progress(self) -> None:
        syncing = self.app.syncing
        self._progress.words = syncing.words
        self._progress.ink = "amber" if syncing.failed else "blue"

    def _troubles(self) -> Iterator[Widget]:
        if found := _conflicts(self.app):
            yield heading(f"Conflicts ({len(found)})")
        for conflict in found[:MOST_SHOWN]:
            question = f"{describe_conflict(self.store, conflict)}. Which {conflict.subject} is right?"
            yield Card(Paragraph(question), tone="ask")
            buttons = [
                row_button(
                    f"{describe_rival(conflict, rival)}\n{rival.by}{', in force' if index == 0 else ''}",
                    partial(self._settle, conflict, rival.id),
                    f"keep {describe_rival(conflict, rival)}",
                )
                for index, rival in enumerate(conflict.rivals)
            ]
            yield TileGrid(buttons, spread=True)
        if refused := self.app.tablet.outbox.refused():
            yield heading(f"Refused by the server ({len(refused)})")
            yield Paragraph("These stay on this tablet, and are offered again at each sync.", ink="soft")
        for change, reason in refused[:MOST_SHOWN]:
            record = self.store.find(change.record)
            yield Card(Paragraph(f"{describe(record) if record else change.kind.capitalize()}: {reason}"))

    def _settle(self, conflict: Conflict, change_id: str) -> None:
        settle(self.store, conflict.record, conflict.field, change_id)
        self.refresh()
