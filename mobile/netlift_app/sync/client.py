"""Sync: send the outbox and fetch the rest, a batch at a time, saving the progress with each batch."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from netlift.forms.describing import duration_in_words
from netlift.records.days import timestamp
from netlift.store.log import DUPLICATE, REFUSED, STORED, Checkpoint
from netlift.sync.wire import BATCH_CHANGES
from netlift.wording import counted
from netlift_app.sync.link import Link, PassingFault, SyncError, pause_before_retry
from netlift_app.sync.pairing import open_link
from netlift_app.sync.receiving import receive
from netlift_app.tablet import Tablet

SKEW_SECONDS = 600
MAX_RESTARTS = 5


@dataclass
class SyncReport:
    sent: int = 0
    received: int = 0
    refused: int = 0
    waiting: int = 0
    refilled: bool = False
    clock_error: float = 0  # seconds by which this tablet is ahead of the server

    def progress_in_words(self) -> str:
        return f"Syncing: {self.sent:,} sent, {self.received:,} received, {self.waiting:,} to send"

    def in_words(self) -> str:
        words = f"Synced: sent {counted(self.sent, 'change')}, received {self.received:,}."
        if self.refused:
            words += f" The server refused {self.refused:,}, kept here with the reason."
        if self.refilled:
            words += " The server had been restored or replaced, so this tablet refilled it."
        if abs(self.clock_error) > SKEW_SECONDS:
            way = "ahead of" if self.clock_error > 0 else "behind"
            words += f" This tablet's clock is {duration_in_words(abs(self.clock_error))} {way} the server's: set it."
        return words


def sync(tablet: Tablet, on_progress: Callable[[SyncReport], None] = lambda report: None) -> SyncReport:
    with closing(open_link(tablet)) as link:
        return _Sync(tablet, link).run(on_progress)


class _Sync:
    def __init__(self, tablet: Tablet, link: Link) -> None:
        self._tablet, self._link, self._database = tablet, link, tablet.database
        self._report = SyncReport()
        self._size = BATCH_CHANGES
        # The last position sent. Refused changes stay in the outbox, and this keeps them from going twice a sync.
        self._offered = 0
        self._restarts = 0

    def run(self, on_progress: Callable[[SyncReport], None]) -> SyncReport:
        failures, finished = 0, False
        while not finished:
            try:
                finished = self._exchange()
                failures = 0
            except PassingFault as fault:
                failures += 1
                if fault.too_slow:
                    self._size = max(self._size // 4, 1)
                pause_before_retry(fault, failures)
            self._report.waiting = self._tablet.outbox.count()
            on_progress(self._report)
        return self._report

    def _place(self) -> dict[str, Any]:
        """How far this tablet has read the server's log, and the checkpoint that shows it is still the same log."""
        return dict(self._database.setting("place", {"checkpoint": Checkpoint()._asdict(), "cursors": {}}))

    def _cursors(self, place: dict[str, Any]) -> dict[str, int]:
        cursors: dict[str, int] = dict.fromkeys(self._tablet.store.log.surveys(), 0) | place["cursors"]
        if not place.get("replaces_bad_copies"):
            # Release 1 read past the server's copy of a change if it held a bad one, so those surveys are read again.
            for change, _ in self._tablet.outbox.refused():
                cursors[change.survey] = 0
        return cursors

    def _exchange(self) -> bool:
        """One request. Returns whether nothing is left to send or fetch."""
        outbox = self._tablet.outbox
        with self._database.reading():
            place = self._place()
            batch = outbox.batch_after(self._offered, self._size)
            last = not batch or not outbox.batch_after(batch[-1][0], 1)
            request = {
                "checkpoint": place["checkpoint"],
                "cursors": self._cursors(place),
                "limit": self._size,
                "estimates": self._tablet.server_estimates.revisions() if last else None,
                "former_names": self._tablet.former_names,
            }
        reply = self._link.post("/api/sync", request, [body for _, body in batch])
        try:
            with self._database.writing():
                if self._place() != place:  # another sync of this tablet got there first
                    self._offered = 0
                    return False
                if reply["reset"]:
                    self._start_again()
                    return False
                self._apply(reply, batch)
                return last and not reply["more"]
        except (LookupError, TypeError, ValueError, AttributeError):
            raise SyncError(
                "The server's reply made no sense, so it was ignored; your records are safe on this tablet."
            ) from None

    def _start_again(self) -> None:
        self._restarts += 1
        if self._restarts > MAX_RESTARTS:
            raise SyncError(
                "The server's data keeps being replaced, so try again later; your records are safe on this tablet."
            )
        self._tablet.outbox.refill()
        self._database.execute("DELETE FROM settings WHERE name = 'place'")
        self._tablet.server_estimates.forget_all()
        self._offered = 0
        self._report.refilled = True
        self._report.refused = 0

    def _apply(self, reply: dict[str, Any], batch: list[tuple[int, str]]) -> None:
        """A download adds changes, or replaces an unreadable copy of one. It cannot remove what was recorded here."""
        report, outbox, log = self._report, self._tablet.outbox, self._tablet.store.log
        refusals = {
            position: _reason_refused(answer) for (position, _), answer in zip(batch, reply["answers"], strict=True)
        }
        outbox.record_answers(refusals)
        answers = receive(log, reply["changes"], from_server=True)
        outbox.mark_sent(
            c["id"] for c, answer in zip(reply["changes"], answers, strict=True) if answer.status != REFUSED
        )
        checkpoint = Checkpoint(int(reply["checkpoint"]["position"]), str(reply["checkpoint"]["digest"]))
        cursors = {survey: int(position) for survey, position in reply["cursors"].items()}
        place = {"checkpoint": checkpoint._asdict(), "cursors": cursors, "replaces_bad_copies": True}
        self._database.set_setting("place", place)
        for survey, sent in reply["estimates"].items():
            if not outbox.count(survey):  # otherwise they leave out what was tapped in the meantime
                self._tablet.server_estimates.keep(survey, str(sent["revision"]), sent["methods"])
        self._database.set_setting("other_tablets", {each["name"]: each["last_sync"] for each in reply["tablets"]})
        self._database.set_setting("boats", _boats(reply))
        self._database.set_setting("closed_surveys", list(reply.get("closed", [])))  # a release 1 server sends none
        if not reply["more"]:
            self._database.set_setting("last_sync", timestamp())
        report.clock_error = (datetime.now(UTC) - datetime.fromisoformat(reply["time"])).total_seconds()
        report.refused = outbox.count_refused()  # without a bad copy that the server's has since replaced
        report.sent += sum(why is None for why in refusals.values())
        report.received += sum(answer.status == STORED for answer in answers)
        if batch:
            self._offered = batch[-1][0]


def _boats(reply: dict[str, Any]) -> dict[str, Any]:
    """A release 1 server sends none."""
    if "boats" not in reply:
        return {}
    sent = reply["boats"]
    return {
        "last_heard": dict(sent["last_heard"]),
        "renamed": dict(sent["renamed"]),
        "finished": list(sent["finished"]),
    }


def _reason_refused(answer: dict[str, Any]) -> str | None:
    if answer["status"] in (STORED, DUPLICATE):
        return None
    return str(answer.get("reason") or "No reason given.")
