"""The backups that a running server takes by itself: one a day, checked, and thinned as they age."""

import logging
import threading
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from netlift.errors import NetliftError, NotFoundError
from netlift.store import Store

log = logging.getLogger(__name__)

INTERVAL = timedelta(days=1)
LOOK_EVERY_SECONDS = 600  # also how soon a failed backup is tried again
NEWEST_KEPT = 14
MONTHS_KEPT = 12
_NAME = "netlift-automatic-%Y%m%d-%H%M%S.db"  # in UTC. A file with any other name is never touched


@dataclass(frozen=True)
class Backup:
    path: Path
    taken: datetime
    size: int  # bytes


class Backups:
    def __init__(self, store: Store, folder: Path) -> None:
        self._store = store
        self.folder = folder.absolute()
        # Why the last try failed. It is not in the database, which may be the cause.
        self.failure = ""
        self._taking = threading.Lock()

    def kept(self) -> list[Backup]:
        """Newest first. A folder that cannot be read has none."""
        found = []
        with suppress(OSError):
            for path in self.folder.iterdir():
                with suppress(ValueError, FileNotFoundError):
                    taken = datetime.strptime(path.name, _NAME).replace(tzinfo=UTC)
                    found.append(Backup(path, taken, path.stat().st_size))
        return sorted(found, key=lambda backup: backup.taken, reverse=True)

    def named(self, name: str) -> Backup:
        for backup in self.kept():
            if backup.path.name == name:
                return backup
        raise NotFoundError("There is no such backup. A newer one may have taken its place.")

    def take(self, now: datetime) -> None:
        """Sets or clears `failure`. Older backups go only once the new one is checked and on the disk."""
        target = self.folder / now.strftime(_NAME)
        with self._taking:
            try:
                self.folder.mkdir(mode=0o700, exist_ok=True)  # not its parents: their disk may not be mounted
                for unfinished in self.folder.glob(".netlift-automatic-*.part*"):  # left by a server that was killed
                    unfinished.unlink()
                self._store.database.copy_to(target)
                # A backup dated after now shows that the clock is or was wrong, so it is left alone.
                for backup in _outdated([each for each in self.kept() if each.taken <= now]):
                    backup.path.unlink()
            except Exception as error:  # whatever the cause, the office must hear of it
                self.failure = _cause(error)
                log.error("The backup to %s failed. %s", self.folder, self.failure)
            else:
                self.failure = ""

    def take_if_due(self, now: datetime) -> None:
        has_recent = any(now - INTERVAL < backup.taken <= now for backup in self.kept())
        if self.failure or not (has_recent or self._is_empty()):
            self.take(now)

    def _is_empty(self) -> bool:
        """An empty database may stand in for a lost one, whose backups it must not push out."""
        try:
            return self._store.log.head().position == 0
        except NetliftError:
            return False  # trying the backup will report the fault

    def keep_taking(self, stopped: threading.Event) -> None:
        while not stopped.is_set():
            self.take_if_due(datetime.now(UTC))
            stopped.wait(LOOK_EVERY_SECONDS)


def _outdated(newest_first: list[Backup]) -> list[Backup]:
    """Days are counted too, so that many backups taken by hand on one day do not push out the days before."""
    daily = _last_of_each(newest_first, "%Y-%m-%d")[:NEWEST_KEPT]
    monthly = _last_of_each(newest_first, "%Y-%m")[:MONTHS_KEPT]
    return [backup for backup in newest_first[NEWEST_KEPT:] if backup not in daily + monthly]


def _last_of_each(newest_first: list[Backup], period_format: str) -> list[Backup]:
    last: dict[str, Backup] = {}
    for backup in newest_first:
        last.setdefault(backup.taken.strftime(period_format), backup)
    return list(last.values())


def _cause(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return str(error) or type(error).__name__
