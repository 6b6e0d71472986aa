"""Putting a copy of a database back, without destroying what it replaces."""

import sqlite3
from contextlib import closing
from pathlib import Path

from netlift.errors import DamagedDatabaseError, StorageError
from netlift.files import dated_name
from netlift.store.database import BUSY_SECONDS, Database, needs_migration, open_read_only, storage_faults
from netlift.store.schema import Role


def check_sound(path: Path, role: Role) -> None:
    """Read the whole file, and raise StorageError unless this Netlift can use it."""
    if not path.is_file():
        raise StorageError(f"There is no file {path}.")
    needs_migration(path, role)
    with storage_faults(path), closing(open_read_only(path)) as connection:
        if not connection.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise DamagedDatabaseError(f"{path} is empty.")
        if connection.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
            raise DamagedDatabaseError(f"{path} is damaged.")


def set_aside(path: Path) -> Path:
    """Rename a damaged database. Its write-ahead log, which may hold the newest taps, goes with it."""
    aside = dated_name(path, "damaged")
    for suffix in ("-wal", "-shm", ""):
        part = path.with_name(path.name + suffix)
        if part.exists():
            part.rename(aside.with_name(aside.name + suffix))
    return aside


def restore(copy: Path, path: Path, role: Role) -> Path | None:
    """Make `path` hold what `copy` holds. Returns the file in which the replaced data was kept."""
    check_sound(copy, role)
    if path.exists() and copy.samefile(path):
        raise StorageError(f"{copy} is the database itself, not a backup of it.")
    kept = _keep(path, role) if path.exists() else None
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    # SQLite's backup is one transaction, so a running server sees the old data or the new, never a mixture.
    with (
        storage_faults(path),
        closing(open_read_only(copy)) as source,
        closing(sqlite3.connect(path, BUSY_SECONDS)) as target,
    ):
        source.backup(target)
    Database(path, role).close()
    return kept


def _keep(path: Path, role: Role) -> Path:
    try:
        check_sound(path, role)
    except DamagedDatabaseError:
        return set_aside(path)
    kept = dated_name(path, "before-restore")
    with closing(Database(path, role)) as database:
        database.copy_to(kept)
    return kept
