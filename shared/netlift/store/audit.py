"""A record's history, and the conflicts that wait for a person."""

from dataclasses import dataclass
from typing import Any

from netlift.errors import NotFoundError
from netlift.records import Record
from netlift.records.base import field_defaults
from netlift.store.changes import Change
from netlift.store.merge import in_causal_order, merge
from netlift.store.store import Store


@dataclass(frozen=True)
class Revision:
    change: Change
    edits: list[tuple[str, Any, Any]]  # field, value before, value after


@dataclass(frozen=True)
class Conflict:
    record: Record
    field: str
    rivals: list[Change]  # the one in force comes first


def history(store: Store, record: Record) -> list[Revision]:
    changes = {change.id: change for change in in_causal_order(store.log.of_record(record.id))}
    defaults = field_defaults(type(record))
    states: dict[str, dict[str, Any]] = {}
    revisions = []
    for change in changes.values():
        before: dict[str, Any] = {}
        for parent in change.parents:
            before |= states.get(parent, {})
        states[change.id] = before | change.fields
        earlier = defaults | before if change.parents else {}
        revisions.append(Revision(change, [(n, earlier.get(n), new) for n, new in change.fields.items()]))
    return revisions


def conflicts(store: Store, survey_id: str) -> list[Conflict]:
    """A void record has none, unless the boats disagree on whether it is void."""
    return [
        Conflict(record, name, rivals)
        for record in store.select(Record, "in_conflict AND survey = ?", [survey_id])
        for name, rivals in sorted(merge(store.log.of_record(record.id)).conflicts.items())
        if not record.void or name == "void"
    ]


def settle(store: Store, record: Record, field: str, change_id: str) -> None:
    """End a conflict in favour of one change's value."""
    with store.database.writing():
        rivals = merge(store.log.of_record(record.id)).conflicts.get(field, [])
        chosen = [rival for rival in rivals if rival.id == change_id]
        if not chosen:
            raise NotFoundError("That conflict has already been settled.")
        names = [name for name in (field, f"{field}_unit") if name in chosen[0].fields]
        store.write(record, {name: chosen[0].fields[name] for name in names})
