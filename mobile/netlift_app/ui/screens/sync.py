"""Pairing, syncing, hand-over files, refused changes and conflicts."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from kivy.uix.widget import Widget

from netlift.errors import NetliftError
from netlift.forms.describing import describe, describe_conflict, describe_rival, time_ago
from netlift.forms.inputs import Input
from netlift.store.audit import Conflict, conflicts, settle
from netlift.sync.handover import SUFFIX
from netlift.sync.pairing_link import EXAMPLE, address_and_code
from netlift.wording import counted
from netlift_app import platforms
from netlift_app.current_estimates import other_boats
from netlift_app.platforms.documents import Document
from netlift_app.sync.state import state_in_brief
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, PageScreen, Screen
from netlift_app.ui.screens.files import choose_to_read, choose_to_write
from netlift_app.ui.screens.forms import FormScreen
from netlift_app.ui.widgets.buttons import Action, TapButton
from netlift_app.ui.widgets.layout import is_narrow
from netlift_app.ui.widgets.lists import Card, Choices, Dialog, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph

MOST_SHOWN = 30
_PAIRING = [
    Input("link", "Pairing link", hint=f"From the office's Tablets page, such as {EXAMPLE}"),
    Input("name", "This tablet's name", hint="Such as North boat"),
    Input("authority", "Certificate authority file", hint="Only if your agency has its own, as a PEM file"),
]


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
    _is_pairing = False

    def content(self) -> Sequence[Widget]:
        self.set_bar("Sync", subtitle=self.store.author)
        files = [
            row_button("Write a hand-over file", self._hand_over, tone="link"),
            row_button("Take a hand-over file", self._take_over, tone="link"),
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
            return [row_button("Pair", self._ask_for_code, "pair", "go")]
        return [
            row_button("Sync now", self.app.syncing.start, tone="go"),
            row_button("Pair again", self._ask_for_code, "pair"),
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

    def _ask_for_code(self) -> None:
        choose = row_button("Choose a certificate", lambda: self._choose_certificate(form), tone="link")
        form = FormScreen(
            self.app, "Pair with a server", _PAIRING, {}, self._check_address, verb="Pair", extras=[choose]
        )
        self.app.show(form)

    def _choose_certificate(self, form: FormScreen) -> None:
        def fetch(document: Document) -> None:
            self.app.in_background(
                "fetch certificate",
                partial(document.path_to_read, "certificate.pem"),
                lambda path: form.fill_in("authority", str(path)),
            )

        choose_to_read(self.app, "Choose a certificate", (".pem", ".crt", ".cer"), fetch)

    def _check_address(self, typed: dict[str, str]) -> None:
        from netlift_app.sync.link import plain_http_warning, server_address

        url, code = address_and_code(typed["link"], self.app.tablet.server_url)
        typed = typed | {"url": url, "code": code}
        if warning := plain_http_warning(server_address(url)):
            Dialog(warning, [("Cancel", None), ("Pair anyway", partial(self._pair, typed, self.app.screen))])
        else:
            self._pair(typed, self.app.screen)

    def _pair(self, typed: dict[str, str], form: Screen) -> None:
        from netlift_app.sync.pairing import pair

        app = self.app
        authority = Path(typed["authority"].strip()) if typed["authority"].strip() else None

        def paired(_name: str) -> None:
            self._is_pairing = False
            if app.screen is form:
                app.close_screen()
            app.syncing.start()

        def failed(error: Exception) -> None:
            self._is_pairing = False
            form.refresh()
            if not isinstance(error, NetliftError | OSError):
                raise error
            choices: Choices = [("Try again", partial(self._pair, typed, form))]
            if app.screen is form:
                choices += [("Change what I typed", None), ("Leave", app.close_screen)]
            else:
                choices.append(("Leave", None))
            Dialog(str(error), choices)

        if not self._is_pairing:  # a code works once, so a second tap must not send it again
            self._is_pairing = True
            form.title.words = "Pairing…"
            app.over_network(
                "pair", partial(pair, app.tablet, typed["url"], typed["code"], typed["name"], authority), paired, failed
            )

    def _hand_over(self) -> None:
        def write(document: Document) -> int:
            with document.writing() as target:
                return self.app.tablet.hand_over(target)

        def start(document: Document) -> None:
            self.app.in_background("hand over", partial(write, document), partial(self._tell_written, document))

        name = "".join(letter if letter.isalnum() else "-" for letter in self.store.author)
        choose_to_write(self.app, "Write a hand-over file", f"{name}-{date.today()}{SUFFIX}", start)

    def _tell_written(self, document: Document, changes: int) -> None:
        words = f"Wrote {counted(changes, 'change')} to {document.name}."
        if picker := platforms.current.picker():
            self._tell(words, ("Send it by another app", partial(picker.share, document)))
        else:
            self._tell(words)

    def _take_over(self) -> None:
        def take(document: Document) -> str:
            return self.app.tablet.take_over(document.path_to_read(f"taken{SUFFIX}")).in_words()

        def start(document: Document) -> None:
            self.app.in_background("take over", partial(take, document), self._tell)

        choose_to_read(self.app, "Take a hand-over file", [SUFFIX], start)

    def _tell(self, words: str, *choices: tuple[str, Action]) -> None:
        self.app.screen.on_synced()
        Dialog(words, [*choices, ("OK", None)])
