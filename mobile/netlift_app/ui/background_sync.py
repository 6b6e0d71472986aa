"""Sync in the background, and its state in words."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from netlift.errors import DamagedDatabaseError, NetliftError
from netlift_app.background import Worker
from netlift_app.tablet import Tablet

if TYPE_CHECKING:
    from netlift_app.sync.client import SyncReport


class BackgroundSync:
    """The three callbacks run on the thread that draws."""

    def __init__(
        self,
        tablet: Tablet,
        worker: Worker,
        *,
        on_progress: Callable[[], None],
        on_synced: Callable[[], None],
        on_fault: Callable[[Exception], None],
    ) -> None:
        self._tablet, self._worker = tablet, worker
        self._on_progress, self._on_synced, self._on_fault = on_progress, on_synced, on_fault
        self.running = self.failed = False
        self.words = ""

    def start(self) -> None:
        """Does nothing while a sync runs, or before pairing."""
        if not self.running and self._tablet.server_url:
            self.running = True
            self._say("Syncing…")
            self._worker.submit("sync", self._sync, self._done, self._failed)

    def _sync(self) -> "SyncReport":
        from netlift_app.sync.client import sync  # requests is slow to import, and the first tap should not wait

        def progress(report: "SyncReport") -> None:
            self._worker.deliver(partial(self._say, f"{report.progress_in_words()}…"))

        return sync(self._tablet, progress)

    def _say(self, words: str) -> None:
        self.words = words
        self._on_progress()

    def _done(self, report: "SyncReport") -> None:
        self.running = self.failed = False
        self._say(report.in_words())
        self._on_synced()

    def _failed(self, error: Exception) -> None:
        self.running, self.failed = False, True
        self._say(str(error))
        if isinstance(error, NetliftError) and not isinstance(error, DamagedDatabaseError):
            # Having no signal is usual, so it gets no dialog. Records may have arrived before the sync stopped.
            self._on_synced()
        else:
            self._on_fault(error)
