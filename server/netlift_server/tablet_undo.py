"""Undoing what one tablet sent from a given time on, and reversing that undo. Both only add changes."""

import json
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from netlift.errors import NotFoundError
from netlift.records import Catch, Record
from netlift.records.days import timestamp
from netlift.store import Store
from netlift.store.changes import Change
from netlift_server.access.tablets import PairedTablet
from netlift_server.bulk_edits import OutdatedPreviewError
from netlift_server.repeats import is_a_repeat
from netlift_server.senders import synced_since
from netlift_server.taking_back import TakingBack, taking_back

MOVED_HERE = "It was moved here from another survey, and the tablet only passed it on."


@dataclass(frozen=True)
class Undo:
    id: int
    since: str
    account: str
    at: str
    taken_back: list[str]  # the ids of the tablet's changes
    written: list[str]  # the ids of the changes that undid them
    reversed_by: list[str] | None  # the ids of the changes that reversed those, once it is reversed


@dataclass(frozen=True)
class UndoPreview:
    changes: list[Change]  # the ones to undo
    passed_on: Counter[str]  # the tablet's changes that are signed with another name, by that name
    plan: TakingBack


def undos_of(store: Store, tablet: PairedTablet) -> list[Undo]:
    """The latest is first."""
    sql = """SELECT id, since, account, at, taken_back, written, reversed_by FROM tablet_undos
             WHERE tablet = ? ORDER BY id DESC"""
    return [Undo(*row[:4], *map(json.loads, row[4:])) for row in store.database.query(sql, [tablet.id])]


def preview_undo(store: Store, tablet: PairedTablet, since: str, also_signed: Collection[str]) -> UndoPreview:
    """A change signed with another name is taken for another boat's, unless that name is in `also_signed`."""
    own_names = {tablet.name, *store.database.setting("former_names", {}).get(tablet.id, [])}
    with store.database.reading():
        arrived = synced_since(store, tablet.id, since)
        copies = _moved_copies(store, arrived)
        sent = [change for change in arrived if not (change.record in copies and is_a_repeat(change))]
        passed_on = Counter(change.by for change in sent if change.by not in own_names)
        chosen = [change for change in sent if change.by in own_names or change.by in also_signed]
        cancelled: set[str] = set()
        for undo in undos_of(store, tablet):
            cancelled.update(undo.written, undo.taken_back if undo.reversed_by is None else undo.reversed_by)
        plan = taking_back(store, chosen, cancelled)
        plan.left += [(copy, MOVED_HERE) for copy in copies.values() if not isinstance(copy, Catch) and not copy.void]
        return UndoPreview(chosen, passed_on, plan)


def _moved_copies(store: Store, changes: list[Change]) -> dict[str, Record]:
    """Those that the changes made, with their entries, by id.

    A server made them, though they keep their originals' signatures. A tablet sends them only to refill a restored one.
    """
    copies: dict[str, Record] = {}
    for change in changes:
        if is_a_repeat(change) and "moved_from" in change.fields and (copy := store.find(change.record)):
            copies[copy.id] = copy
            copies |= {entry.id: entry for entry in store.entries(copy.id)}
    return copies


def undo_sent(store: Store, tablet: PairedTablet, since: str, also_signed: Collection[str], previewed: str) -> int:
    """Returns the number of records changed. `previewed` is the fingerprint of the plan that was shown."""
    # Worked out before the lock is taken, so that boats do not wait for it, and again only if the log has grown.
    head, preview = store.log.head(), preview_undo(store, tablet, since, also_signed)
    with store.database.writing() as db:
        if store.log.head() != head:
            preview = preview_undo(store, tablet, since, also_signed)
        written = _carry_out(store, preview.plan, previewed)
        taken_back = [change.id for change in preview.changes if change.record in preview.plan.steps]
        row = [tablet.id, since, store.author, timestamp(), json.dumps(taken_back), json.dumps(written)]
        db.execute("INSERT INTO tablet_undos VALUES (NULL, ?, ?, ?, ?, ?, ?, 'null')", row)
    return len(written)


def preview_reversal(store: Store, tablet: PairedTablet, undo_id: int) -> TakingBack:
    with store.database.reading():
        undos = undos_of(store, tablet)
        undo = next((each for each in undos if each.id == undo_id and each.reversed_by is None), None)
        if undo is None:
            raise NotFoundError("There is no such undo, or it is reversed already.")
        cancelled: set[str] = set()
        for each in undos:
            if each.reversed_by is not None:
                cancelled.update(each.written, each.reversed_by)
        sql = "SELECT body FROM json_each(?) AS written CROSS JOIN changes ON changes.id = written.value"
        written = [Change.from_body(body) for (body,) in store.database.query(sql, [json.dumps(undo.written)])]
        return taking_back(store, written, cancelled)


def reverse_undo(store: Store, tablet: PairedTablet, undo_id: int, previewed: str) -> int:
    with store.database.writing() as db:
        written = _carry_out(store, preview_reversal(store, tablet, undo_id), previewed)
        db.execute("UPDATE tablet_undos SET reversed_by = ? WHERE id = ?", [json.dumps(written), undo_id])
    return len(written)


def _carry_out(store: Store, plan: TakingBack, previewed: str) -> list[str]:
    """Returns the ids of the new changes."""
    for survey_id in {step.before.survey for step in plan.steps.values()}:
        store.log.refuse_if_held(survey_id)
    if plan.fingerprint != previewed or not plan.steps:
        raise OutdatedPreviewError("The records changed after that preview, so nothing was saved. This is it now.")
    return plan.write(store)
