"""Putting a backup back. Its data returns, but never a revoked tablet, an old password or a session."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import sqlite_utils

from netlift.errors import DamagedDatabaseError, StorageError
from netlift.files import dated_name, put_in_place
from netlift.store.database import BUSY_SECONDS, Database, open_read_only, storage_faults
from netlift.store.recovery import check_sound, draft_database, set_aside
from netlift_server.access.spare_copy import TABLES, Access, access_in, read_spare_copy, write_spare_copy
from netlift_server.schema import SERVER

_CLOSED = (
    "The present accounts and tablets could not be read, so every tablet is revoked and no password works. "
    "Run netlift-server reset-password NAME, and pair the tablets again."
)
_FROM_BACKUP = (
    "This folder had no accounts or tablets, so they are as they were in the backup. "
    "Revoke any tablet, and change any password, that has been withdrawn since."
)


def restore(backup: Path, path: Path, warn: Callable[[str], None]) -> Path | None:
    """Returns the file that holds the replaced data. All is made ready in a draft, which takes effect in one step."""
    check_sound(backup, SERVER)
    if path.exists() and backup.samefile(path):
        raise StorageError(f"{backup} is the database itself, not a backup of it.")
    is_sound = _is_sound(path)
    with draft_database(path, backup) as draft:
        Database(draft, SERVER).close()  # migrates it, before anything is touched
        if is_sound:
            warning = _bring_access_up_to_date(draft, path)
            kept: Path | None = _replace_data(draft, path)
        else:
            kept = set_aside(path)  # first, so that a running server can no longer change the access
            warning = _bring_access_up_to_date(draft, kept or path)
            put_in_place(draft, path)
    with closing(Database(path, SERVER)) as database:
        write_spare_copy(database)
    if warning:
        warn(warning)
    return kept


def _is_sound(path: Path) -> bool:
    if not path.exists():
        return False
    try:
        check_sound(path, SERVER)
    except DamagedDatabaseError:
        return False
    return True


def _bring_access_up_to_date(draft: Path, replaced: Path) -> str:
    """Returns a warning if the present access is not known."""
    access = read_spare_copy(replaced.parent) or _readable_access(replaced)
    with closing(Database(draft, SERVER)) as database, database.writing() as db:
        db.execute("DELETE FROM sessions")
        db.execute("DELETE FROM pairing_codes")
        db.execute("DELETE FROM settings WHERE name = 'setup_token'")
        if access is None:
            db.execute("UPDATE tablets SET revoked = 1")
            db.execute("UPDATE accounts SET password_hash = ''")
            return _CLOSED
        if access["accounts"]:
            db.execute("DELETE FROM accounts")
        for table, rows in access.items():
            db.table(table).insert_all(rows, replace=True)
        if not any(access.values()) and any(db.table(table).count for table in TABLES):
            return _FROM_BACKUP
    return ""


def _readable_access(path: Path) -> Access | None:
    """None if damage hides any of it."""
    if not path.exists():
        return {table: [] for table in TABLES}
    try:
        with closing(open_read_only(path)) as connection:
            return access_in(sqlite_utils.Database(connection, execute_plugins=False))
    except sqlite3.DatabaseError:
        return None


def _replace_data(draft: Path, path: Path) -> Path:
    """One transaction on the live file, so a running server sees the old data or the new, and a kill changes nothing.

    The live accounts and tablets are left in place, since they may have changed while the draft was made.
    """
    kept = dated_name(path, "before-restore")
    with (
        closing(Database(path, SERVER)) as live,
        storage_faults(path),
        closing(sqlite3.connect(path, timeout=BUSY_SECONDS, isolation_level=None)) as connection,
    ):
        connection.execute("ATTACH ? AS draft", [str(draft)])
        connection.execute("BEGIN IMMEDIATE")
        live.copy_to(kept)  # under the lock, so that it lacks nothing that is replaced
        # The triggers forbid deleting a change.
        triggers = connection.execute("SELECT name, sql FROM main.sqlite_master WHERE type = 'trigger'").fetchall()
        for name, _ in triggers:
            connection.execute(f'DROP TRIGGER main."{name}"')
        for (table,) in live.query("SELECT name FROM sqlite_master WHERE type = 'table'"):
            _replace_table(connection, table)
        for _, sql in triggers:
            connection.execute(sql)
        connection.execute("COMMIT")
    return kept


def _replace_table(connection: sqlite3.Connection, table: str) -> None:
    if table == "accounts" and connection.execute("SELECT 1 FROM main.accounts").fetchall():
        return
    if table == "settings":
        connection.execute("DELETE FROM main.settings WHERE name != 'setup_token'")
    elif table != "tablets":
        connection.execute(f'DELETE FROM main."{table}"')
    connection.execute(f'INSERT OR IGNORE INTO main."{table}" SELECT * FROM draft."{table}"')
