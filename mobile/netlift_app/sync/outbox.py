"""The changes that the server is not known to hold."""

from collections.abc import Iterable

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
        with self._database.writing() as db:
            sql = "DELETE FROM outbox WHERE position = (SELECT position FROM changes WHERE id = ?)"
            db.conn.executemany(sql, ([change_id] for change_id in change_ids))

    def record_answers(self, refusals: dict[int, str | None]) -> None:
        """For each position, why the server refused it, or None if it committed it."""
        with self._database.writing() as db:
            db.conn.executemany(
                "DELETE FROM outbox WHERE position = ?", ([p] for p, why in refusals.items() if why is None)
            )
            db.conn.executemany(
                "UPDATE outbox SET refusal = ? WHERE position = ?", ((why, p) for p, why in refusals.items() if why)
            )

    def refill(self) -> None:
        """Offer everything again, to a server that was restored or replaced."""
        self._database.execute("INSERT OR IGNORE INTO outbox SELECT position, survey, NULL FROM changes")
