"""A record's history, and the conflicts that wait for a person."""

from dataclasses import dataclass, replace
from typing import Any

from netlift.errors import NotFoundError
from netlift.records import Catch, CodedRecord, Record
from netlift.records.base import field_defaults, field_label, json_value
from netlift.records.fields import measures_by_unit, unit_field
from netlift.store.changes import Change
from netlift.store.merge import in_causal_order, merge
from netlift.store.overruled import Rivals, corrections_voided, defaults_overruled, edits_left_behind, seen_by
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
    positions: dict[str, list[float | None]]  # for a latitude or longitude: both of each rival, by the id of its change

    @property
    def subject(self) -> str:
        """What the rivals disagree on, in words."""
        return field_label(self.field.replace("latitude", "position").replace("longitude", "position"))


def _coordinates_with(field: str) -> list[str]:
    """The latitude's and the longitude's field, if `field` is one of the two."""
    for half in ("latitude", "longitude"):
        if field.endswith(half):
            prefix = field.removesuffix(half)
            return [f"{prefix}latitude", f"{prefix}longitude"]
    return []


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
        unshown = ("moved_from",) if change.parents else ("moved_from", "source", "lift")  # they hold only ids
        edits = [(name, earlier.get(name), new) for name, new in change.fields.items() if name not in unshown]
        revisions.append(Revision(change, edits))
    return revisions


def _as_left_by(change: Change, record: Record, changes: list[Change]) -> dict[str, Any]:
    """Every field as the change's author saw it after saving, as JSON values."""
    seen = seen_by(change, changes)
    defaults = {name: json_value(default) for name, default in field_defaults(type(record)).items()}
    return defaults | merge(each for each in changes if each.id in seen).fields | change.fields


def _successor(store: Store, record: Record) -> Record | None:
    """What a renamed station, species, mark or gear is now."""
    if not isinstance(record, CodedRecord) or not record.renamed_to:
        return None
    present = replace(record, code=store.spelling(record.survey).code(record.kind, record.code))
    return store.find(present.id) if present.id != record.id else None


def _rivals(store: Store, record: Record, changes: list[Change]) -> Rivals:
    """A void record has none, unless the boats disagree on whether it should count."""
    state = merge(changes)
    if "moved_twice" in state.fields:
        return {}
    if "moved_to" in state.fields:  # a survey that was restored after a merge, which only a new merge may void again
        return {name: rivals for name, rivals in state.conflicts.items() if name not in ("void", "moved_to")}
    found = state.conflicts
    if record.void:
        return {"void": found["void"]} if "void" in found else corrections_voided(changes)
    if successor := _successor(store, record):
        present = {name: json_value(getattr(successor, name)) for name in field_defaults(type(successor))}
        found |= edits_left_behind(changes, present)
        # A unit is settled along with its measures.
        units = measures_by_unit(type(record))
        return {name: rivals for name, rivals in found.items() if not found.keys() & set(units.get(name, ()))}
    return found | defaults_overruled(record, changes)


def _written_apart(store: Store, survey_id: str) -> list[Record]:
    """The records that can have a conflict. It takes three changes for a void to miss a correction."""
    where = """id IN (
        SELECT id FROM records WHERE in_conflict AND survey = ?1
        UNION SELECT id FROM records WHERE instr(fields, '"void": true') AND survey = ?1
            AND (SELECT count(*) FROM changes WHERE record = records.id) > 2
        UNION SELECT id FROM records WHERE kind IN ('survey', 'station', 'species', 'mark', 'gear') AND survey = ?1
            AND (SELECT count(*) FROM changes WHERE record = records.id) > 1
    )"""
    return store.select(Record, where, [survey_id])


def conflicts(store: Store, survey_id: str) -> list[Conflict]:
    """Those of a record that was moved are shown in the survey that it went to."""
    found = []
    for record in _written_apart(store, survey_id):
        if store.moved_to(record.lift if isinstance(record, Catch) else record.id):
            continue
        changes = store.log.of_record(record.id)
        by_field = _rivals(store, record, changes)
        for name, rivals in sorted(by_field.items()):
            positions = {}
            if coordinates := _coordinates_with(name):
                latitude, longitude = coordinates
                if name == longitude and latitude in by_field:
                    continue  # it is settled along with the latitude
                for rival in rivals:
                    theirs = _as_left_by(rival, record, changes)
                    positions[rival.id] = [theirs[latitude], theirs[longitude]]
            unit = unit_field(type(record), name)
            units = {}
            if unit and unit != name:
                units = {rival.id: _as_left_by(rival, record, changes)[unit] for rival in rivals}
            found.append(Conflict(record, name, rivals, units, positions))
    return found


def settle(store: Store, record: Record, field: str, change_id: str) -> None:
    """End a conflict in favour of one change's value. A measure keeps its unit, and a unit its measures.

    A latitude keeps its longitude, since one from each side would be a place where nobody was.
    """
    with store.database.writing():
        changes = store.log.of_record(record.id)
        state = merge(changes)
        record = store.get(Record, record.id)
        successor = _successor(store, record)
        chosen = next(
            (rival for rival in _rivals(store, record, changes).get(field, []) if rival.id == change_id), None
        )
        if chosen is None:
            raise NotFoundError("That conflict has already been settled.")
        values = {field: chosen.fields[field]}
        for coordinate in _coordinates_with(field):
            values[coordinate] = _as_left_by(chosen, record, changes)[coordinate]
        if unit := unit_field(type(record), field):
            theirs = _as_left_by(chosen, record, changes)
            values[unit] = theirs[unit]
            in_use = [_as_left_by(head, record, changes)[unit] for head in changes if head.id in state.heads]
            if successor:
                in_use.append(getattr(successor, unit))
            if any(other != theirs[unit] for other in in_use):
                # Another side used another unit, so all that is measured in it must come from the chosen side.
                values |= {measure: theirs[measure] for measure in measures_by_unit(type(record))[unit]}
        store.write(record, values)
        if successor and field not in ("code", "renamed_to", "void"):
            store.write(successor, values)
