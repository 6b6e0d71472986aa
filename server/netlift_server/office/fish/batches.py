"""Saving a change to many entries as one batch, and undoing it. Both only add ordinary changes to the log."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from netlift.errors import NotFoundError
from netlift.records import Catch
from netlift.records.days import timestamp
from netlift.store import Store
from netlift.store.changes import Change
from netlift.store.planning import add_to_plan
from netlift_server.bulk_edits import OutdatedPreviewError, RecordEdit, write_edits
from netlift_server.office.fish.proposal import Proposal
from netlift_server.taking_back import taking_back

MOVED = "It was moved to another survey, so change it there."
_COLUMNS = "id, account, at, summary, left_alone"


@dataclass(frozen=True)
class Batch:
    id: str
    account: str
    at: str
    summary: str
    is_undone: bool
    left_alone: list[tuple[str, str]]  # the id of each record that the undo did not put back whole, and why


def _batches(store: Store, where: str, parameters: list[Any]) -> list[Batch]:
    rows = store.database.query(f"SELECT {_COLUMNS} FROM batches WHERE {where}", parameters)
    return [
        Batch(batch_id, account, at, summary, left is not None, json.loads(left or "[]"))
        for batch_id, account, at, summary, left in rows
    ]


def latest_batches(store: Store, survey_id: str, most: int) -> list[Batch]:
    return _batches(store, "survey = ? ORDER BY rowid DESC LIMIT ?", [survey_id, most])


def find_batch(store: Store, survey_id: str, batch_id: str) -> Batch | None:
    return next(iter(_batches(store, "survey = ? AND id = ?", [survey_id, batch_id])), None)


def save_previewed(
    store: Store, survey_id: str, batch_id: str, work_out: Callable[[], Proposal], previewed: str
) -> None:
    """`previewed` is the fingerprint that was shown. A form that is posted twice has one `batch_id`, and saves once."""
    with store.database.writing():
        if find_batch(store, survey_id, batch_id):
            return
        proposal = work_out()
        if proposal.fingerprint != previewed or not proposal.edits:
            raise OutdatedPreviewError("The fish changed after that preview, so nothing was saved. This is it now.")
        save_batch(store, batch_id, proposal, "; ".join(proposal.lines))


def save_batch(store: Store, batch_id: str, proposal: Proposal, summary: str) -> None:
    """Call in the transaction in which the proposal was worked out."""
    survey_id, start = proposal.season.survey.id, store.log.head().position
    add_to_plan(store, proposal.new_species)
    write_edits(store, (RecordEdit(edit.after, edit.fields, store.heads(edit.after.id)) for edit in proposal.edits))
    row = [batch_id, survey_id, store.author, timestamp(), summary, json.dumps(_written_since(store, start))]
    store.database.execute("INSERT INTO batches VALUES (?, ?, ?, ?, ?, ?, NULL, NULL)", row)


def undo_batch(store: Store, survey_id: str, batch_id: str) -> None:
    """A field that somebody has set since stays as they set it. Undoing twice is the same as undoing once."""
    with store.database.writing() as db:
        batch = find_batch(store, survey_id, batch_id)
        if batch is None:
            raise NotFoundError("There is no such change to undo.")
        if batch.is_undone:
            return
        store.log.refuse_if_held(survey_id)
        changes = _changes_of(store, batch_id)
        plan = taking_back(store, changes, _cancelled(store, survey_id))
        for step in list(plan.steps.values()):
            if isinstance(step.before, Catch) and store.moved_to(step.before.id):
                plan.leave(step, MOVED)
        written = plan.write(store)
        cancelled = [change.id for change in changes if change.record in plan.steps] + written
        left_alone = {record.id: reason for record, reason in plan.left}
        sql = "UPDATE batches SET cancelled = ?, left_alone = ? WHERE id = ?"
        db.execute(sql, [json.dumps(cancelled), json.dumps(list(left_alone.items())), batch_id])


def _changes_of(store: Store, batch_id: str) -> list[Change]:
    sql = """SELECT body FROM batches, json_each(written) AS written_id
             CROSS JOIN changes ON changes.id = written_id.value WHERE batches.id = ?"""
    return [Change.from_body(body) for (body,) in store.database.query(sql, [batch_id])]


def _cancelled(store: Store, survey_id: str) -> set[str]:
    """An undone batch and its undo are nobody's work, so they do not stand in the way of undoing an earlier one."""
    sql = "SELECT value FROM batches, json_each(cancelled) WHERE survey = ? AND cancelled IS NOT NULL"
    return {change_id for (change_id,) in store.database.query(sql, [survey_id])}


def _written_since(store: Store, position: int) -> list[str]:
    return [change_id for (change_id,) in store.database.query("SELECT id FROM changes WHERE position > ?", [position])]
