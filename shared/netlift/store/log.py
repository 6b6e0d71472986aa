"""The append-only log of changes, and the table of records that is derived from it."""

import json
from collections.abc import Iterable, Sequence
from hashlib import blake2b
from typing import Any, NamedTuple

from netlift.errors import BusyDatabaseError, RecordError
from netlift.records.codes import fold
from netlift.store.changes import Change, check_values, read_change
from netlift.store.database import MAX_PARAMETERS, Database
from netlift.store.merge import merge

STORED, DUPLICATE, REFUSED = "stored", "duplicate", "refused"
_encode_fields = json.JSONEncoder(check_circular=False).encode  # the indexes in schema.py rely on its usual spacing
_UPDATE_RECORD = """ON CONFLICT (id) DO UPDATE SET
    lift = excluded.lift, tag = excluded.tag, in_conflict = excluded.in_conflict, fields = excluded.fields"""


class Checkpoint(NamedTuple):
    """A position in one log, with a digest of the changes up to it. No other log has the same pair."""

    position: int = 0
    digest: str = ""


class ChangeAnswer(NamedTuple):
    status: str
    reason: str = ""


_WAS_STORED = ChangeAnswer(STORED)


class ChangeLog:
    def __init__(self, database: Database) -> None:
        self.database = database

    def head(self, survey: str | None = None) -> Checkpoint:
        """The newest change, or the newest in one survey."""
        where, parameters = ("WHERE survey = ?", [survey]) if survey else ("", [])
        sql = f"SELECT position, digest FROM changes {where} ORDER BY position DESC LIMIT 1"
        rows = self.database.query(sql, parameters)
        return Checkpoint(*rows[0]) if rows else Checkpoint()

    def holds(self, checkpoint: Checkpoint) -> bool:
        sql = "SELECT 1 FROM changes WHERE position = ? AND digest = ?"
        return checkpoint.position == 0 or bool(self.database.query(sql, checkpoint))

    def after(self, survey: str, position: int, limit: int) -> list[tuple[int, str, str]]:
        """The position, id and body of a survey's next changes. While it is held, only those from before the hold."""
        sql = """SELECT position, id, body FROM changes
                 WHERE survey = ? AND position > ? AND position <= ? ORDER BY position LIMIT ?"""
        with self.database.reading():
            hold = self._holds().get(survey)
            last = hold["position"] if hold else self.head().position
            return self.database.query(sql, [survey, position, last, limit])

    def has_more_than(self, changes: int, survey: str, *, after: int) -> bool:
        """Whether a survey has more than this many changes after a position."""
        sql = "SELECT 1 FROM changes WHERE survey = ? AND position > ? LIMIT 1 OFFSET ?"
        return bool(self.database.query(sql, [survey, after, changes]))

    def hold(self, surveys: Iterable[str], write: str) -> None:
        """Keep readers from these surveys while a write that takes many transactions is half done."""
        hold = {"write": write, "position": self.head().position}
        self.database.set_setting("held_surveys", self._holds() | dict.fromkeys(surveys, hold))

    def release(self, write: str) -> None:
        others = {survey: hold for survey, hold in self._holds().items() if hold["write"] != write}
        self.database.set_setting("held_surveys", others)

    def refuse_if_held(self, survey: str) -> None:
        """Call in the same transaction as the reading that it guards."""
        if survey in self._holds():
            raise BusyDatabaseError(
                "A long import into this survey is being saved, so try again shortly. "
                "If it was interrupted, opening the office's pages or importing again finishes it."
            )

    def _holds(self) -> dict[str, Any]:
        return dict(self.database.setting("held_surveys", {}))

    def find(self, change_id: str) -> Change | None:
        return next(iter(self._changes("id = ?", [change_id])), None)

    def of_record(self, record: str) -> list[Change]:
        return self._changes("record = ?", [record])

    def edits_within(self, record: str) -> list[Change]:
        """The changes to a record, and to a lift's entries, other than those that made them."""
        where = """record IN (SELECT ? UNION SELECT id FROM records WHERE lift = ?)
                   AND json_array_length(body, '$.parents') > 0"""
        return self._changes(where, [record, record])

    def append(self, changes: Sequence[Change]) -> list[ChangeAnswer]:
        """Store changes in one transaction, and answer for each. A refusal blocks no other change."""
        answers = []
        with self.database.writing():
            for start in range(0, len(changes), MAX_PARAMETERS):
                answers += self._append(changes[start : start + MAX_PARAMETERS])
        return answers

    def receive(self, contents: Sequence[Any], *, check_fields: bool) -> list[ChangeAnswer]:
        """Append changes from outside. Without `check_fields`, values that a newer Netlift allows are kept."""
        changes, refusals = [], {}
        for index, content in enumerate(contents):
            try:
                change = read_change(content)
                if check_fields:
                    check_values(change)
                changes.append(change)
            except RecordError as error:
                refusals[index] = ChangeAnswer(REFUSED, str(error))
        answers = iter(self.append(changes))
        return [refusals.get(index) or next(answers) for index in range(len(contents))]

    def other_copy(self, change: Change) -> Change | None:
        """The change that is held under the same id, if its JSON differs."""
        held = self.find(change.id)
        return held if held and held.body != change.body else None

    def replace(self, change: Change) -> None:
        """Set aside the copy held under this id, and append this one, which must be of the same record.

        Only for a tablet. The server's log must not change behind the checkpoints that tablets hold.
        """
        with self.database.writing() as db:
            head = self.head()  # read first, so that the old copy's position is not given out again
            db.execute("INSERT INTO replaced_changes SELECT * FROM changes WHERE id = ?", [change.id])
            db.execute("DELETE FROM changes WHERE id = ?", [change.id])
            self._insert([change], [[*self.of_record(change.record), change]], head)

    def surveys(self) -> list[str]:
        """The id of every survey that has a change here."""
        # Hops along the index from one survey to the next, instead of reading all of it.
        sql = """WITH RECURSIVE found (survey) AS (
                     SELECT min(survey) FROM changes
                     UNION ALL
                     SELECT (SELECT min(survey) FROM changes WHERE survey > found.survey) FROM found
                     WHERE survey IS NOT NULL
                 ) SELECT survey FROM found WHERE survey IS NOT NULL"""
        return [survey for (survey,) in self.database.query(sql)]

    def append_own(self, changes: Sequence[Change]) -> None:
        """Store changes made on this device: all of them, or none."""
        with self.database.writing():
            for answer in self.append(changes):
                if answer.status == REFUSED:
                    raise RecordError(answer.reason)

    def _append(self, changes: Sequence[Change]) -> list[ChangeAnswer]:
        known = {change.id: change for change in self._changes_with("id", {change.id for change in changes})}
        histories: dict[str, list[Change]] = {}
        for change in self._changes_with("record", {c.record for c in changes if c.id not in known}):
            histories.setdefault(change.record, []).append(change)
        answers, fresh, changed_histories = [], [], {}
        for change in changes:
            answer = _answer(change, known.get(change.id), histories.get(change.record))
            answers.append(answer)
            if answer.status == STORED:
                known[change.id] = change
                fresh.append(change)
                history = histories.setdefault(change.record, [])
                history.append(change)
                changed_histories[change.record] = history
        self._insert(fresh, list(changed_histories.values()), self.head())
        return answers

    def _changes_with(self, column: str, values: set[str]) -> list[Change]:
        placeholders = ",".join(["?"] * len(values))
        return self._changes(f"{column} IN ({placeholders})", list(values))

    def _changes(self, where: str, parameters: Sequence[Any]) -> list[Change]:
        rows = self.database.query(f"SELECT body FROM changes WHERE {where}", parameters)
        return [Change.from_body(body) for (body,) in rows]

    def _insert(self, changes: list[Change], histories: list[list[Change]], after: Checkpoint) -> None:
        """Call inside a transaction. `histories` has all the changes of each record that these are to."""
        position, digest = after
        rows = []
        for change in changes:
            position += 1
            digest = blake2b((digest + change.id).encode(), digest_size=8).hexdigest()
            rows.append((position, change.id, change.survey, change.record, digest, change.body))
        self.database.insert_rows("changes", rows)
        self.database.insert_rows("records", [_record_row(history) for history in histories], _UPDATE_RECORD)


def _answer(change: Change, same_id: Change | None, history: list[Change] | None) -> ChangeAnswer:
    if same_id is not None:
        if same_id.content == change.content:
            return ChangeAnswer(DUPLICATE)
        return ChangeAnswer(REFUSED, "A different change already has this id.")
    if history and (history[0].kind, history[0].survey) != (change.kind, change.survey):
        return ChangeAnswer(REFUSED, "Its record id belongs to a record of another kind or survey.")
    return _WAS_STORED


def _record_row(history: list[Change]) -> tuple[Any, ...]:
    first = history[0]
    fields, in_conflict = first.fields, False
    if len(history) > 1:
        state = merge(history)
        fields, in_conflict = state.fields, bool(state.conflicts)
    lift, tag = _index_key(fields.get("lift")), _index_key(fields.get("tag"))
    folded_tag = fold(tag) if tag else None
    return first.record, first.kind, first.survey, lift, folded_tag, in_conflict, _encode_fields(fields)


def _index_key(value: Any) -> str | None:
    """Text that SQLite can store. JSON can carry half of a surrogate pair, which UTF-8 cannot."""
    return value.encode(errors="replace").decode() if isinstance(value, str) and value else None
