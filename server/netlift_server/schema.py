"""The server's own tables. A released migration is never edited: add another."""

import sqlite_utils

from netlift.store.schema import Role, run_statements

SERVER = Role("server", sqlite_utils.Migrations("netlift_server"))


@SERVER.migrations()
def create_access_and_review(db: sqlite_utils.Database) -> None:
    run_statements(
        db,
        """CREATE TABLE tablets (
            id TEXT PRIMARY KEY,
            name TEXT NOT NULL,
            token_hash TEXT NOT NULL UNIQUE,
            paired_at TEXT NOT NULL,
            last_sync TEXT,
            revoked INTEGER NOT NULL DEFAULT 0
        )""",
        "CREATE TABLE pairing_codes (code_hash TEXT PRIMARY KEY, tablet_name TEXT NOT NULL, expires REAL NOT NULL)",
        """CREATE TABLE accounts (
            id TEXT PRIMARY KEY,
            name TEXT NOT NULL,
            folded_name TEXT NOT NULL UNIQUE,
            password_hash TEXT NOT NULL,
            role TEXT NOT NULL CHECK (role IN ('editor', 'read-only'))
        )""",
        """CREATE TABLE sessions (
            token_hash TEXT PRIMARY KEY,
            account TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
            expires REAL NOT NULL
        )""",
        # The changes that arrived while their survey was closed.
        "CREATE TABLE late_changes (change TEXT PRIMARY KEY REFERENCES changes (id))",
        "CREATE TABLE accepted_reviews (survey TEXT NOT NULL, item TEXT NOT NULL, PRIMARY KEY (survey, item))",
    )


@SERVER.migrations()
def create_arrivals_and_undos(db: sqlite_utils.Database) -> None:
    run_statements(
        db,
        # Who sent the changes from one position of the log to another, and when by this server's clock.
        """CREATE TABLE arrivals (
            last INTEGER PRIMARY KEY,
            first INTEGER NOT NULL,
            way TEXT NOT NULL,
            sender TEXT NOT NULL,
            name TEXT NOT NULL,
            at TEXT NOT NULL
        )""",
        "CREATE INDEX arrivals_by_sender ON arrivals (sender, at)",
        # The last three columns are JSON lists of change ids. `reversed_by` is JSON's null until there is a reversal.
        """CREATE TABLE tablet_undos (
            id INTEGER PRIMARY KEY,
            tablet TEXT NOT NULL,
            since TEXT NOT NULL,
            account TEXT NOT NULL,
            at TEXT NOT NULL,
            taken_back TEXT NOT NULL,
            written TEXT NOT NULL,
            reversed_by TEXT NOT NULL
        )""",
    )


@SERVER.migrations()
def create_queue_of_long_writes(db: sqlite_utils.Database) -> None:
    run_statements(
        db,
        "CREATE TABLE long_writes (id TEXT PRIMARY KEY, touched REAL NOT NULL, decided INTEGER NOT NULL)",
        # `bodies` holds changes that are not in the log yet, one to a line.
        "CREATE TABLE queued_pieces (number INTEGER PRIMARY KEY, long_write TEXT NOT NULL, bodies TEXT NOT NULL)",
        "CREATE INDEX queued_pieces_by_write ON queued_pieces (long_write)",
    )


@SERVER.migrations()
def create_batches(db: sqlite_utils.Database) -> None:
    run_statements(
        db,
        # Changes to many fish that were saved together. `written` is a JSON list of their ids. The last two columns
        # are null until the batch is undone: then the ids of the changes that cancel out, and what the undo left.
        """CREATE TABLE batches (
            id TEXT PRIMARY KEY,
            survey TEXT NOT NULL,
            account TEXT NOT NULL,
            at TEXT NOT NULL,
            summary TEXT NOT NULL,
            written TEXT NOT NULL,
            cancelled TEXT,
            left_alone TEXT
        )""",
        "CREATE INDEX batches_by_survey ON batches (survey)",
    )
