"""Putting a copy of a database back, without destroying what it replaces."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from netlift.errors import DamagedDatabaseError, StorageError
from netlift.files import create_private, dated_name, make_private
from netlift.store.database import needs_migration, open_read_only, passes_integrity_check, storage_faults
from netlift.store.schema import Role


def check_sound(path: Path, role: Role) -> None:
    """Read the whole file, and raise StorageError unless this Netlift can use it."""
    if not path.is_file():
        raise StorageError(f"There is no file {path}.")
    needs_migration(path, role)
    with storage_faults(path), closing(open_read_only(path)) as connection:
        if not connection.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise DamagedDatabaseError(f"{path} is empty.")
        if not passes_integrity_check(connection):
            raise DamagedDatabaseError(f"{path} is damaged.")


@contextmanager
def draft_database(path: Path, copy: Path | None) -> Iterator[Path]:
    """A file in which to prepare what will replace `path`. It starts as `copy`, or empty."""
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    with tempfile.TemporaryDirectory(prefix=".restoring-", dir=path.parent) as folder:
        draft = Path(folder, path.name)
        create_private(draft)
        if copy:
            with (
                storage_faults(copy),
                closing(open_read_only(copy)) as source,
                closing(sqlite3.connect(draft)) as target,
            ):
                source.backup(target)
        yield draft


def set_aside_before(path: Path) -> list[Path]:
    """The damaged databases that were once at `path`, oldest first."""
    return sorted(path.parent.glob(f"{path.stem}-damaged-*.db"))


def set_aside(path: Path) -> Path | None:
    """Rename a damaged database, and return its new name. Returns None if it was missing.

    Its write-ahead log, which may hold the newest taps, goes with it. The database goes first, so that a program that
    is still running cannot open it again and start another log. That program moves to the replacement by itself.
    """
    aside = dated_name(path, "damaged")
    for suffix in ("", "-wal", "-shm"):
        part = path.with_name(path.name + suffix)
        if part.exists():
            make_private(part)
            try:
                part.rename(aside.with_name(aside.name + suffix))
            except PermissionError as error:  # Windows does not rename a file that is open
                raise StorageError(
                    f"The database is damaged, and cannot be replaced while another program has {part} open. "
                    "Stop the Netlift server or app that uses it, and try again. If none is running, "
                    "check that you may write to the folder."
                ) from error
    return aside if aside.exists() else None
