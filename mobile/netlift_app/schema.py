"""The tablet's own tables. A released migration is never edited: add another."""

import sqlite_utils

from netlift.store.schema import Role, run_statements

TABLET = Role("tablet", sqlite_utils.Migrations("netlift_app"))


@TABLET.migrations()
def create_outbox(db: sqlite_utils.Database) -> None:
    run_statements(
        db,
        # The changes that the server is not known to hold. The trigger means that no way of writing can miss it.
        "CREATE TABLE outbox (position INTEGER PRIMARY KEY REFERENCES changes, survey TEXT NOT NULL, refusal TEXT)",
        "CREATE INDEX outbox_by_survey ON outbox (survey)",
        "CREATE INDEX outbox_refused ON outbox (position) WHERE refusal IS NOT NULL",
        """CREATE TRIGGER changes_join_outbox AFTER INSERT ON changes
           BEGIN INSERT INTO outbox VALUES (new.position, new.survey, NULL); END""",
        # `position` is the survey's newest change here when the server sent these.
        """CREATE TABLE server_estimates (
            survey TEXT PRIMARY KEY,
            revision TEXT NOT NULL,
            position INTEGER NOT NULL,
            body TEXT NOT NULL
        )""",
    )
