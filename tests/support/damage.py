"""Damaging a database file as a failing disk would."""

import sqlite3
from contextlib import closing

PAGE = 4096


def overwrite(path, offset, content):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(content)


def spoil_table(path, name):
    """Overwrites the first page of a table or an index."""
    with closing(sqlite3.connect(path)) as connection:
        (page,) = connection.execute("SELECT rootpage FROM sqlite_master WHERE name = ?", [name]).fetchone()
    overwrite(path, (page - 1) * PAGE, b"\xff" * PAGE)
