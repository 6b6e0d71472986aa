"""The changes that the server is not known to hold."""

import json
from collections.abc import Iterable

from netlift.records import Catch, Lift
from netlift.store.changes import Change
from netlift.store.database import Database
from netlift.sync.wire import one_batch


class Outbox:
    def __init__(self, database: Database) -> None:
        self._database = database

    def count(self, survey: str | None = None) -> int:
        """Refused changes included: they are unsent too."""
        if survey is None:
            return int(self._database.query("SELECT count(*) FROM outbox")[0][0])
        return int(self._database.query("SELECT count(*) FROM outbox WHERE survey = ?", [survey])[0][0])

    def has_lifts(self, survey: str) -> bool:
        """Whether any of the survey's unsent changes is to a lift or its fish."""
        sql = """SELECT 1 FROM outbox CROSS JOIN changes USING (position) CROSS JOIN records ON records.id = record
                 WHERE outbox.survey = ? AND kind IN (?, ?) LIMIT 1"""
        return bool(self._database.query(sql, [survey, Lift.kind, Catch.kind]))

    def surveys(self) -> set[str]:
        return {survey for (survey,) in self._database.query("SELECT DISTINCT survey FROM outbox")}

    def holds(self, change_id: str) -> bool:
        sql = "SELECT 1 FROM changes CROSS JOIN outbox USING (position) WHERE id = ?"
        return bool(self._database.query(sql, [change_id]))

    def batch_after(self, position: int, size: int) -> list[tuple[int, str]]:
        sql = """SELECT position, body FROM outbox CROSS JOIN changes USING (position)
                 WHERE position > ? ORDER BY position LIMIT ?"""
        return one_batch(self._database.query(sql, [position, size]))

    def refused(self) -> list[tuple[Change, str]]:
        sql = "SELECT body, refusal FROM outbox CROSS JOIN changes USING (position) WHERE refusal IS NOT NULL"
        return [(Change.from_body(body), reason) for body, reason in self._database.query(sql)]

    def count_refused(self) -> int:
        return int(self._database.query("SELECT count(*) FROM outbox WHERE refusal IS NOT NULL")[0][0])

    def mark_sent(self, change_ids: Iterable[str]) -> None:
        sql = """DELETE FROM outbox WHERE position IN
                 (SELECT position FROM json_each(?) AS sent CROSS JOIN changes ON changes.id = sent.value)"""
        self._database.execute(sql, [json.dumps(list(change_ids))])

    def record_answers(self, refusals: dict[int, str | None]) -> None:
        """For each position, why the server refused it, or None if it committed it."""
        committed = [position for position, reason in refusals.items() if reason is None]
        refused = [(reason, position) for position, reason in refusals.items() if reason]
        with self._database.writing() as db:
            db.execute("DELETE FROM outbox WHERE position IN (SELECT value FROM json_each(?))", [json.dumps(committed)])
            db.conn.executemany("UPDATE outbox SET refusal = ? WHERE position = ?", refused)

    def refill(self) -> None:
        """Offer everything again, to a server that was restored or replaced."""
        self._database.execute("INSERT OR IGNORE INTO outbox SELECT position, survey, NULL FROM changes")
