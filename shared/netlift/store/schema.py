"""The tables that tablet and server share. A released migration is never edited: add another."""

from dataclasses import dataclass

import sqlite_utils

log_migrations = sqlite_utils.Migrations("netlift")


@dataclass(frozen=True)
class Role:
    """What a database is for. Each role adds its own tables to the shared ones."""

    name: str
    migrations: sqlite_utils.Migrations


def run_statements(db: sqlite_utils.Database, *statements: str) -> None:
    """Unlike `executescript`, this stays inside the migration's transaction."""
    for statement in statements:
        db.execute(statement)


@log_migrations()
def create_change_log(db: sqlite_utils.Database) -> None:
    run_statements(
        db,
        """CREATE TABLE changes (
            position INTEGER PRIMARY KEY,  -- order of arrival in this database
            id TEXT NOT NULL UNIQUE,
            survey TEXT NOT NULL,
            record TEXT NOT NULL,
            digest TEXT NOT NULL,          -- of every id up to this position
            body TEXT NOT NULL
        )""",
        "CREATE INDEX changes_by_survey ON changes (survey)",
        "CREATE INDEX changes_by_record ON changes (record)",
        """CREATE TRIGGER changes_are_not_updated BEFORE UPDATE ON changes
           BEGIN SELECT raise(ABORT, 'a change is never overwritten'); END""",
        """CREATE TRIGGER changes_are_not_deleted BEFORE DELETE ON changes
           BEGIN SELECT raise(ABORT, 'a change is never deleted'); END""",
        # Derived from the changes, in the same transaction.
        """CREATE TABLE records (
            id TEXT NOT NULL UNIQUE,
            kind TEXT NOT NULL,
            survey TEXT NOT NULL,
            lift TEXT,
            tag TEXT,
            in_conflict INTEGER NOT NULL,
            fields TEXT NOT NULL
        )""",
        "CREATE INDEX records_by_kind ON records (kind, survey)",
        "CREATE INDEX records_by_lift ON records (lift) WHERE lift IS NOT NULL",
        "CREATE INDEX records_by_tag ON records (tag) WHERE tag IS NOT NULL",
        "CREATE INDEX records_in_conflict ON records (survey) WHERE in_conflict",
        "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    )


@log_migrations()
def index_records_set_aside_and_own_changes(db: sqlite_utils.Database) -> None:
    run_statements(
        db,
        """CREATE INDEX records_void ON records (survey) WHERE instr(fields, '"void": true')""",
        """CREATE INDEX records_moved ON records (survey) WHERE instr(fields, '"moved_to": ')""",
        """CREATE INDEX records_copied ON records (survey) WHERE instr(fields, '"moved_from": ')""",
        # The runs of positions whose records were added on this device. A copied tablet signs with the same name.
        "CREATE TABLE added_here (last INTEGER PRIMARY KEY, first INTEGER NOT NULL)",
        "INSERT INTO added_here SELECT position, 1 FROM changes ORDER BY position DESC LIMIT 1",
    )


@log_migrations()
def keep_replaced_changes(db: sqlite_utils.Database) -> None:
    run_statements(
        db,
        # A tablet's unreadable copies that gave way to better ones. The columns are those of `changes`, so that
        # salvage finds a change at every position, and does not report one as lost.
        """CREATE TABLE replaced_changes (
            position INTEGER PRIMARY KEY,
            id TEXT NOT NULL,
            survey TEXT NOT NULL,
            record TEXT NOT NULL,
            digest TEXT NOT NULL,
            body TEXT NOT NULL
        )""",
        "DROP TRIGGER changes_are_not_deleted",
        """CREATE TRIGGER changes_are_not_deleted BEFORE DELETE ON changes
           WHEN NOT EXISTS (SELECT 1 FROM replaced_changes WHERE position = old.position AND body = old.body)
           BEGIN SELECT raise(ABORT, 'a change is never deleted'); END""",
    )
