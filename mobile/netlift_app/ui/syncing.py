"""Sync in the background, and its state in words."""

from functools import partial
from typing import TYPE_CHECKING

from netlift.errors import DamagedDatabaseError, NetliftError

if TYPE_CHECKING:
    from netlift_app.sync.client import Report
    from netlift_app.ui.app import NetliftApp


class Syncing:
    def __init__(self, app: "NetliftApp") -> None:
        self._app = app
        self.running = self.failed = False
        self.words = ""

    def start(self) -> None:
        """Does nothing while a sync runs, or before pairing."""
        if not self.running and self._app.tablet.server_url:
            self.running = True
            self._say("Syncing…")
            self._app.network.submit("sync", self._sync, self._done, self._failed)

    def _sync(self) -> "Report":
        from netlift_app.sync.client import sync  # requests is slow to import, and the first tap should not wait

        def progress(report: "Report") -> None:
            words = f"Syncing: {report.sent:,} sent, {report.received:,} received, {report.waiting:,} to send…"
            self._app.deliver(partial(self._say, words))

        return sync(self._app.tablet, progress)

    def _say(self, words: str) -> None:
        self.words = words
        self._app.screen.on_sync_progress()

    def _done(self, report: "Report") -> None:
        self.running = self.failed = False
        self._say(report.in_words())
        self._app.screen.on_synced()

    def _failed(self, error: Exception) -> None:
        self.running, self.failed = False, True
        self._say(str(error))
        if isinstance(error, NetliftError) and not isinstance(error, DamagedDatabaseError):
            self._app.screen.on_synced()  # no signal is no news, and part of the sync may have been done
        else:
            self._app.show_fault(error)
