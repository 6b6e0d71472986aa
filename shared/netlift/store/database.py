"""One SQLite file: opening it safely, transactions, and its faults in plain words."""

import json
import os
import sqlite3
import threading
import weakref
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any
from urllib.parse import quote

import sqlite_utils

from netlift.errors import BusyDatabaseError, DamagedDatabaseError, StorageError
from netlift.files import create_private, dated_name, make_private, replacing
from netlift.store.schema import Role, log_migrations

BUSY_SECONDS = 60
MAX_PARAMETERS = 999  # in one statement, in older SQLite


@contextmanager
def storage_faults(path: Path) -> Iterator[None]:
    """Turn SQLite's complaints about the file or the disk into StorageError."""
    try:
        yield
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF  # the low byte is the main code; the rest is detail
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise DamagedDatabaseError(f"{path} is damaged, or is not a Netlift database.") from error
        if code == sqlite3.SQLITE_BUSY:
            raise BusyDatabaseError(f"Another program is holding {path}, so that was not saved.") from error
        causes = {
            sqlite3.SQLITE_FULL: "The disk is full, so that was not saved. Free some space and try again.",
            sqlite3.SQLITE_IOERR: "The disk is full or failing, so that was not saved.",
            sqlite3.SQLITE_READONLY: f"{path} is read-only, so that was not saved.",
            sqlite3.SQLITE_CANTOPEN: f"{path} cannot be opened. Check the folder and its permissions.",
        }
        if code in causes:
            raise StorageError(causes[code]) from error
        raise


def _address(path: Path, mode: str) -> str:
    """`Path.as_uri` would make a network share's computer the host of the URI, which SQLite refuses."""
    return f"file:{quote(os.fsencode(path.absolute()), safe='')}?mode={mode}"


def open_read_only(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(_address(path, "ro"), uri=True, timeout=BUSY_SECONDS)


def passes_integrity_check(connection: sqlite3.Connection) -> bool:
    return bool(connection.execute("PRAGMA integrity_check(1)").fetchone()[0] == "ok")


def check_target(target: Path, database: Path) -> None:
    """Refuse to write a file over the database."""
    for part in (database, database.with_name(database.name + "-wal")):
        if target.exists() and part.exists() and target.samefile(part):
            raise StorageError(f"{target} is the database itself. Give another file name.")


def needs_migration(path: Path, role: Role) -> bool:
    """Look without writing, and refuse a file that is not this role's or is from a newer Netlift."""
    with storage_faults(path), closing(open_read_only(path)) as connection:
        db = sqlite_utils.Database(connection, execute_plugins=False)
        if not db.table_names():
            return True
        if not log_migrations.applied(db) or not role.migrations.applied(db):
            raise StorageError(f"{path} is not a Netlift {role.name} database.")
        known = {(s.name, m.name) for s in (log_migrations, role.migrations) for m in s.pending(_BLANK)}
        applied = set(db.execute("SELECT migration_set, name FROM _sqlite_migrations"))
    if applied - known:
        raise StorageError(f"{path} was written by a newer Netlift, and was left as it is. Update Netlift.")
    return applied != known


# Every migration is pending in an empty database, which is how sqlite-utils lists them.
_BLANK = sqlite_utils.Database(sqlite3.connect(":memory:", check_same_thread=False), execute_plugins=False)


class Database:
    """Safe to share between threads: each gets a connection of its own."""

    def __init__(self, path: Path, role: Role) -> None:
        self.path = path
        self._local = threading.local()
        self._opened: weakref.WeakSet[sqlite_utils.Database] = weakref.WeakSet()
        # Threads queue here in turn; SQLite's own busy handler polls, and can starve one.
        self._writer = threading.RLock()
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        with suppress(FileExistsError):
            create_private(path)  # SQLite gives its -wal and -shm files the same permissions
        for file in path.parent.glob(f"{path.stem}*{path.suffix}*"):
            make_private(file)  # release 1 left these, and the copies beside them, open to all
        self.is_new = not path.stat().st_size
        if self.is_new or needs_migration(path, role):
            self._migrate(role)

    def _migrate(self, role: Role) -> None:
        if self.query("SELECT 1 FROM sqlite_master"):
            self.copy_to(dated_name(self.path, "before-migration"))
        with self.writing() as db:
            log_migrations.apply(db)
            role.migrations.apply(db)

    @property
    def _db(self) -> sqlite_utils.Database:
        db: sqlite_utils.Database | None = getattr(self._local, "db", None)
        if db is not None and not db.conn.in_transaction and self._was_replaced():
            db.close()
            db = self._local.db = None
        if db is None:
            self._local.file = self._file_identity()
            if self._local.file is None:
                raise DamagedDatabaseError(f"{self.path} is missing.")
            address = _address(self.path, "rw")  # so that a missing file is not made again, empty
            connection = sqlite3.connect(
                address, timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False, uri=True
            )
            db = sqlite_utils.Database(connection, execute_plugins=False)
            self._opened.add(db)
            db.enable_wal()
            db.execute("PRAGMA synchronous = FULL")  # a tap that was shown survives a flat battery
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("PRAGMA cache_size = -6000")  # to SQLite, a negative size is in kilobytes
            self._local.db = db
        return db

    def _file_identity(self) -> int | None:
        try:
            return self.path.stat().st_ino
        except FileNotFoundError:
            return None

    def _was_replaced(self) -> bool:
        """Whether this thread's connection is to a file that has since been set aside or deleted."""
        if os.name == "nt":  # Windows does neither to an open file, and is slow to look
            return False
        return bool(self._local.file != self._file_identity())

    def _refuse_if_replaced(self) -> None:
        if self._was_replaced():
            raise StorageError(f"{self.path} was replaced just now, so that was not saved. Try again.")

    @contextmanager
    def writing(self) -> Iterator[sqlite_utils.Database]:
        """One transaction, all or nothing. It can be nested."""
        with self._writer, self._transaction("BEGIN IMMEDIATE") as db, db.atomic():
            yield db

    @contextmanager
    def reading(self) -> Iterator[sqlite_utils.Database]:
        """Queries inside see one moment of the database."""
        with self._transaction("BEGIN") as db:
            yield db

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite_utils.Database]:
        with storage_faults(self.path):
            db = self._db
            if db.conn.in_transaction:
                yield db
                return
            db.conn.execute(begin)
            try:
                yield db
                self._refuse_if_replaced()
                db.commit()
                self._refuse_if_replaced()
            finally:
                db.rollback()

    def query(self, sql: str, parameters: Sequence[Any] = ()) -> list[Any]:
        with storage_faults(self.path):
            return self._db.conn.execute(sql, parameters).fetchall()

    def execute(self, sql: str, parameters: Sequence[Any] = ()) -> int:
        """Run one statement that writes, and return how many rows it touched."""
        with self.writing() as db:
            return int(db.execute(sql, parameters).rowcount)

    def insert_rows(self, table: str, rows: Sequence[Sequence[Any]], on_conflict: str = "") -> None:
        """Many rows to a statement, since SQLite sets aside a copy of each page that a statement changes."""
        if not rows:
            return
        one_row = f"({','.join('?' * len(rows[0]))})"
        at_a_time = MAX_PARAMETERS // len(rows[0])
        with self.writing() as db:
            for start in range(0, len(rows), at_a_time):
                some = rows[start : start + at_a_time]
                sql = f"INSERT INTO {table} VALUES {','.join([one_row] * len(some))} {on_conflict}"
                db.conn.execute(sql, list(chain.from_iterable(some)))

    def setting(self, name: str, default: Any = None) -> Any:
        """A value that belongs to this database alone, and is never synced."""
        rows = self.query("SELECT value FROM settings WHERE name = ?", [name])
        return json.loads(rows[0][0]) if rows else default

    def set_setting(self, name: str, value: Any) -> None:
        self.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", [name, json.dumps(value)])

    def check_target(self, target: Path) -> None:
        check_target(target, self.path)

    def copy_to(self, target: Path) -> None:
        """Write a consistent copy as a single file, while others go on writing. A damaged copy replaces nothing."""
        self.check_target(target)
        with replacing(target) as draft, storage_faults(self.path):
            create_private(draft)
            with closing(sqlite3.connect(draft)) as copy:
                self._db.conn.backup(copy)
                copy.execute("PRAGMA journal_mode = DELETE")
                if not passes_integrity_check(copy):
                    raise DamagedDatabaseError(f"{self.path} is damaged, so no copy of it was written.")

    def close(self) -> None:
        for db in list(self._opened):
            db.close()
        self._local = threading.local()
