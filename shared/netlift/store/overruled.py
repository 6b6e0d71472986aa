"""Disagreements that the merge does not see, because only one side wrote the field.

They change no record's state. Each is put as a conflict, in which the silent side is given the value that it meant.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from netlift.records import Record
from netlift.records.base import field_defaults
from netlift.store.changes import Change
from netlift.store.merge import in_causal_order, merge

Rivals = dict[str, list[Change]]  # field -> the changes that disagree on it, the one in force first

# The fields in which the default is a choice that alters the figures. In the others it means "not said".
_CHOICES = {
    "survey": ("design", "units", "target_precision", "recapture_run_unmarked"),
    "species": ("count_only", "fork_length"),
    "mark": ("foreign", "station", "area"),
    "gear": ("effort_unit", "gives_no_marks"),
}
_NOT_CORRECTIONS = {"void", "entries_when_voided", "code", "renamed_to"}


def seen_by(change: Change, changes: Sequence[Change]) -> set[str]:
    """The ids of a change and of all that it builds on."""
    seen = {change.id}
    for each in reversed(in_causal_order(changes)):
        if each.id in seen:
            seen.update(each.parents)
    return seen


def _made_apart(one: Change, other: Change, changes: Sequence[Change]) -> bool:
    return one.id not in seen_by(other, changes) and other.id not in seen_by(one, changes)


def _last_to_set(name: str, changes: Sequence[Change]) -> Change:
    return [change for change in in_causal_order(changes) if name in change.fields][-1]


def _saying(change: Change, fields: Mapping[str, Any]) -> Change:
    return Change.of(change.content | {"fields": {**change.fields, **fields}})


def defaults_overruled(record: Record, changes: Sequence[Change]) -> Rivals:
    """Two boats each added the record, and one left a choice at its default, which is not stored."""
    defaults = {name: field_defaults(type(record))[name] for name in _CHOICES.get(record.kind, ())}
    spelt_out = [change if change.parents else _saying(change, defaults | change.fields) for change in changes]
    in_force = defaults | merge(changes).fields
    return {
        name: sorted(rivals, key=lambda rival: rival.fields[name] != in_force[name])
        for name, rivals in merge(spelt_out).conflicts.items()
        if name in defaults
    }


def corrections_voided(changes: Sequence[Change]) -> Rivals:
    """One boat voided the record while another corrected it, and so meant it to count."""
    voids = [change for change in changes if change.fields.get("void")]
    for change in reversed(in_causal_order(changes)):
        is_correction = change.parents and change.fields.keys() - _NOT_CORRECTIONS
        if is_correction and voids and all(_made_apart(change, void, changes) for void in voids):
            return {"void": [_last_to_set("void", changes), _saying(change, {"void": False})]}
    return {}


def edits_left_behind(changes: Sequence[Change], successor: Mapping[str, Any]) -> Rivals:
    """One boat renamed the record while another edited it. `successor` has the fields under the new code."""
    rename = _last_to_set("renamed_to", changes)
    found = {}
    for name, value in merge(changes).fields.items():
        if name in successor and name not in _NOT_CORRECTIONS and value != successor[name]:
            edit = _last_to_set(name, changes)
            if _made_apart(edit, rename, changes):
                found[name] = [_saying(rename, successor), edit]
    return found
