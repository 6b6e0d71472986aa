"""What a boat is told while another program holds the server's database."""

import sqlite3
from contextlib import closing


def test_a_busy_database_is_not_reported_as_a_full_disk(office):
    token, database = office.token(), office.store.database
    database.query("PRAGMA busy_timeout = 0")
    with closing(sqlite3.connect(database.path, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        reply = office.sync(token)
    assert (reply.status_code, reply.json["error"]) == (503, "busy")
    assert "disk" not in reply.json["message"]
    assert office.sync(token).status_code == 200
