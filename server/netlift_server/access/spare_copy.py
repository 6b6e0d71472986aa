"""A second copy of the accounts and tablets, beside the database.

When the database is damaged or lost, this is how a restore knows of the revocations and passwords since the backup.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlite_utils

from netlift.files import create_private, replacing
from netlift.store.database import Database

FILE_NAME = "access.json"
TABLES = ("accounts", "tablets")

Access = dict[str, list[dict[str, Any]]]  # the rows of each of TABLES


@contextmanager
def changing_access(database: Database) -> Iterator[None]:
    """A transaction that changes accounts or tablets. The copy is written before the commit, so it is never behind."""
    with database.writing():
        yield
        write_spare_copy(database)


def access_in(db: sqlite_utils.Database) -> Access:
    return {table: list(db.query(f"SELECT * FROM {table}")) for table in TABLES}


def write_spare_copy(database: Database) -> None:
    with database.writing() as db:
        access = access_in(db)
        earlier = read_spare_copy(database.path.parent)
        if earlier:
            # This database may be a new one that stands in for a lost one, whose access is still needed.
            known = {tablet["id"] for tablet in access["tablets"]}
            access["tablets"] += [tablet for tablet in earlier["tablets"] if tablet["id"] not in known]
            access["accounts"] = access["accounts"] or earlier["accounts"]
        if any(access.values()) and access != earlier:
            with replacing(database.path.with_name(FILE_NAME)) as draft:
                create_private(draft)
                draft.write_text(json.dumps(access))


def read_spare_copy(folder: Path) -> Access | None:
    try:
        stored = json.loads((folder / FILE_NAME).read_bytes())
        return {table: stored[table] for table in TABLES}
    except (FileNotFoundError, ValueError, LookupError, TypeError):
        return None
