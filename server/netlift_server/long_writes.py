"""Saving an import of any size, all or nothing, without keeping the boats waiting.

SQLite has one writer at a time, so no transaction here writes more than one piece of the import.

1. The work is done on a draft: a scratch database with a copy of the surveys concerned.
2. The draft's new changes are queued in the real database, where nothing else reads them.
3. One short transaction decides that the import happens, and holds its surveys back from every reader.
4. The queue is moved into the log. The transaction that moves the last piece releases the surveys.

An import that is killed before step 3 never happened. One that is killed after it is finished by whoever finds it.
"""

import logging
import shutil
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from netlift.errors import BusyDatabaseError, StorageError
from netlift.progress import Progress, no_progress
from netlift.records import Survey
from netlift.records.codes import fold, new_id
from netlift.store import Store
from netlift.store.changes import Change
from netlift_server.schema import SERVER
from netlift_server.senders import COMMAND, Sender, sent_by

log = logging.getLogger(__name__)

PIECE = 1000  # changes
LONGEST_PAUSE = 0.11  # seconds; a writer in another process tries for SQLite's lock every 0.1 s
STALLED_SECONDS = 10  # after this long without progress, a decided import is taken over
ABANDONED_SECONDS = 24 * 3600  # after this long, a draft or an undecided queue is thrown away
DRAFT_PREFIX = "import-draft-"

T = TypeVar("T")
_taking_over = threading.Lock()


def write_in_pieces(store: Store, survey_names: Iterable[str], work: Callable[[Store], T], progress: Progress) -> T:
    """Save the changes that `work` makes to the store that it is given. It may read and write only these surveys."""
    _clear_up(store)
    with _draft_beside(store) as draft:
        seen = _copy_surveys(store, draft, survey_names)
        copied = draft.log.head().position
        with draft.database.writing():
            result = work(draft)
        total = draft.log.head().position - copied
        surveys = [survey for survey in draft.log.surveys() if draft.log.head(survey).position > copied]
        if total <= PIECE:
            for piece in _pieces(draft, copied):
                with store.database.writing():
                    _check_undisturbed(store, surveys, seen)
                    store.log.append_own([Change.from_body(body) for body in piece])
            return result
        write = _queue_and_decide(store, _pieces(draft, copied), surveys, seen)
    try:
        _empty_queue(store, write, lambda stage, done, _: progress(stage, done, total))
    except StorageError as error:
        raise StorageError(
            f"The import was accepted, but could not be finished: {error} "
            "Once that is put right, the server finishes it by itself."
        ) from error
    return result


@contextmanager
def _draft_beside(store: Store) -> Iterator[Store]:
    """Not in the system's temporary folder, which may be small."""
    with (
        TemporaryDirectory(prefix=DRAFT_PREFIX, dir=store.database.path.parent) as folder,
        closing(Store(Path(folder) / "draft.db", SERVER, store.author)) as draft,
    ):
        yield draft


def _copy_surveys(store: Store, draft: Store, survey_names: Iterable[str]) -> int:
    """The named surveys whole, and the others' own records. Returns the position in the log that the copy is of."""
    with store.database.reading() as real, draft.database.writing() as copy:

        def copy_rows(table: str, where: str, parameters: list[str]) -> None:
            rows = real.execute(f"SELECT * FROM {table} WHERE {where} ORDER BY rowid", parameters)
            places = ",".join(["?"] * len(rows.description))
            copy.conn.executemany(f"INSERT OR IGNORE INTO {table} VALUES ({places})", rows)

        copy_rows("changes", "record IN (SELECT id FROM records WHERE kind = 'survey')", [])
        copy_rows("records", "kind = 'survey'", [])
        for survey in _surveys_that_may_be_meant(store, survey_names):
            store.log.refuse_if_held(survey)
            copy_rows("changes", "survey = ?", [survey])
            copy_rows("records", "id IN (SELECT record FROM changes WHERE survey = ?)", [survey])
        return store.log.head().position


def _surveys_that_may_be_meant(store: Store, names: Iterable[str]) -> set[str]:
    """Their ids. A void survey is among them, since an import into it can still be undone."""
    found, surveys = set(), store.in_all_surveys(Survey)
    for name in names:
        found |= {survey.id for survey in store.surveys_called(name, None)}
        found |= {survey.id for survey in surveys if fold(survey.name) == fold(name)}
    return found


def _pieces(draft: Store, after: int) -> Iterator[list[str]]:
    sql = "SELECT body FROM changes WHERE position > ? ORDER BY position LIMIT ?"
    for position in range(after, draft.log.head().position, PIECE):
        yield [body for (body,) in draft.database.query(sql, [position, PIECE])]


def _check_undisturbed(store: Store, surveys: list[str], seen: int) -> None:
    """What a boat sent meanwhile does no harm: the outcome is the same as if it had synced just after the import."""
    sql = """SELECT 1 FROM records CROSS JOIN changes ON record = records.id
             WHERE kind IN ('survey', 'import') AND records.survey = ? AND position > ?"""
    for survey in surveys:
        store.log.refuse_if_held(survey)
        if store.database.query(sql, [survey, seen]):
            raise BusyDatabaseError(
                "Someone edited the survey, or imported into it, at the same time. Nothing was saved, so try again."
            )


@contextmanager
def _one_turn(store: Store, write: str) -> Iterator[None]:
    """A transaction, and then a pause in which other writers get their turn."""
    with store.database.writing():
        started = time.monotonic()
        store.database.execute("UPDATE long_writes SET touched = ? WHERE id = ?", [time.time(), write])
        yield
    time.sleep(min(time.monotonic() - started, LONGEST_PAUSE))


def _queue_and_decide(store: Store, pieces: Iterator[list[str]], surveys: list[str], seen: int) -> str:
    database, write, queued = store.database, new_id(), 0
    database.execute("INSERT INTO long_writes VALUES (?, ?, 0)", [write, time.time()])
    try:
        for piece in pieces:
            with _one_turn(store, write):
                database.execute("INSERT INTO queued_pieces VALUES (NULL, ?, ?)", [write, "\n".join(piece)])
            queued += 1
        with _one_turn(store, write):
            _check_undisturbed(store, surveys, seen)
            if database.query("SELECT count(*) FROM queued_pieces WHERE long_write = ?", [write]) != [(queued,)]:
                raise StorageError("The server's data was replaced during the import, so nothing was saved.")
            database.execute("UPDATE long_writes SET decided = 1 WHERE id = ?", [write])
            store.log.hold(surveys, write)
    except StorageError:
        with suppress(StorageError):  # then the queue is thrown away later
            _empty_queue(store, write)
        raise
    return write


def _empty_queue(store: Store, write: str, progress: Progress = no_progress) -> None:
    """Into the log if the write was decided, and otherwise away. Two programs can do this at once."""
    database, done = store.database, 0
    next_piece = "SELECT number, bodies FROM queued_pieces WHERE long_write = ? ORDER BY number LIMIT 1"
    while True:
        with _one_turn(store, write):
            for number, bodies in database.query(next_piece, [write]):
                if database.query("SELECT 1 FROM long_writes WHERE id = ? AND decided", [write]):
                    done += len(store.log.append([Change.from_body(body) for body in bodies.split("\n")]))
                database.execute("DELETE FROM queued_pieces WHERE number = ?", [number])
            if not database.query("SELECT 1 FROM queued_pieces WHERE long_write = ?", [write]):
                database.execute("DELETE FROM long_writes WHERE id = ?", [write])
                store.log.release(write)
                return
        progress("Finishing", done, 0)


def _left_behind(store: Store) -> list[str]:
    # The size of the gap is what counts, in case the clock was set back.
    sql = "SELECT id FROM long_writes WHERE abs(? - touched) >= CASE WHEN decided THEN ? ELSE ? END"
    return [write for (write,) in store.database.query(sql, [time.time(), STALLED_SECONDS, ABANDONED_SECONDS])]


def _clear_up(store: Store) -> None:
    for write in _left_behind(store):
        _empty_queue(sent_by(store, Sender(COMMAND, name="that finishes an interrupted import")), write)
    for folder in store.database.path.parent.glob(f"{DRAFT_PREFIX}*"):
        with suppress(OSError):  # its own import may remove it first
            if time.time() - folder.stat().st_mtime > ABANDONED_SECONDS:
                shutil.rmtree(folder)


def take_over_stalled_imports(store: Store) -> None:
    """Returns at once. Any import whose program was killed is finished in the background."""

    def finish() -> None:
        try:
            _clear_up(store)
        except StorageError as error:
            log.error("An interrupted import cannot be finished yet. %s", error)
        finally:
            _taking_over.release()

    with suppress(StorageError):  # the request reports such a fault itself, if it needs the database
        if _left_behind(store) and _taking_over.acquire(blocking=False):
            threading.Thread(target=finish, name="finish-import", daemon=True).start()
