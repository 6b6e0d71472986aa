"""A record's history, and the conflicts that wait for a person."""

from dataclasses import dataclass
from typing import Any

from netlift.errors import NotFoundError
from netlift.records import Record
from netlift.records.base import field_defaults, json_value
from netlift.records.fields import measures_by_unit, unit_field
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
    units: dict[str, str]  # for a measure: the unit that each rival meant, by the id of its change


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


def _as_left_by(change: Change, record: Record, changes: list[Change]) -> dict[str, Any]:
    """Every field as the change's author saw it after saving, as JSON values."""
    seen = {change.id}
    for each in reversed(in_causal_order(changes)):
        if each.id in seen:
            seen.update(each.parents)
    defaults = {name: json_value(default) for name, default in field_defaults(type(record)).items()}
    return defaults | merge(each for each in changes if each.id in seen).fields


def conflicts(store: Store, survey_id: str) -> list[Conflict]:
    """A void record has none, unless the boats disagree on whether it is void."""
    found = []
    for record in store.select(Record, "in_conflict AND survey = ?", [survey_id]):
        changes = store.log.of_record(record.id)
        for name, rivals in sorted(merge(changes).conflicts.items()):
            if record.void and name != "void":
                continue
            unit = unit_field(type(record), name)
            units = {}
            if unit and unit != name:
                units = {rival.id: _as_left_by(rival, record, changes)[unit] for rival in rivals}
            found.append(Conflict(record, name, rivals, units))
    return found


def settle(store: Store, record: Record, field: str, change_id: str) -> None:
    """End a conflict in favour of one change's value. A measure keeps its unit, and a unit its measures."""
    with store.database.writing():
        changes = store.log.of_record(record.id)
        state = merge(changes)
        chosen = next((rival for rival in state.conflicts.get(field, []) if rival.id == change_id), None)
        if chosen is None:
            raise NotFoundError("That conflict has already been settled.")
        values = {field: chosen.fields[field]}
        if unit := unit_field(type(record), field):
            theirs = _as_left_by(chosen, record, changes)
            values[unit] = theirs[unit]
            if any(
                _as_left_by(head, record, changes)[unit] != theirs[unit] for head in changes if head.id in state.heads
            ):
                # Another side used another unit, so all that is measured in it must come from the chosen side.
                values |= {measure: theirs[measure] for measure in measures_by_unit(type(record))[unit]}
        store.write(record, values)
