"""The changes that repeat a moved record's history on its copy, and their derived ids."""

import re
from collections.abc import Sequence
from typing import Any

from netlift.records import Catch, Record
from netlift.records.codes import derived_id
from netlift.store.changes import Change

_REPEAT_ID = re.compile(r".{1,24}-[0-9a-f]{12}")


def moves_so_far(fields: dict[str, Any]) -> dict[str, Any]:
    """Of a copy: the id of each record that it comes from, with the survey to which that was moved."""
    moves = fields.get("moved_from")
    return moves if isinstance(moves, dict) else {}


def copy_id(record_id: str, target_id: str) -> str:
    return derived_id("moved", record_id, target_id)


def _repeat_id(change_id: str, target_id: str) -> str:
    """It starts as the original does, so that the same change wins a conflict in the copy."""
    return f"{change_id[:24]}-{derived_id(change_id, target_id)[:12]}"


def is_a_repeat(change: Change) -> bool:
    return _REPEAT_ID.fullmatch(change.id) is not None


def original_id(change: Change) -> str:
    """Of the change that this one repeats, through any number of moves. Its own, if it repeats none."""
    return change.id.rpartition("-")[0] if is_a_repeat(change) else change.id


def _repeat(change: Change, fields: dict[str, Any], target_id: str, *, survey_id: str) -> Change:
    """Its ids are derived from `target_id`, which is the survey or the lift that takes the copy."""
    where = {"record": copy_id(change.record, target_id), "survey": survey_id}
    parents = [_repeat_id(parent, target_id) for parent in change.parents]
    repeat = {"id": _repeat_id(change.id, target_id), **where, "parents": parents, "fields": fields}
    return Change.of(change.content | repeat)


def repeats_of(history: Sequence[Change], target_id: str) -> list[Change]:
    """One record's changes, in causal order, as changes to its copy."""
    repeats, since_the_move = [], set[str]()
    for change in history:
        fields: dict[str, Any] = dict(change.fields)
        if "moved_to" in fields or since_the_move.intersection(change.parents):
            since_the_move.add(change.id)
            # From the move on, `void` only says that the original is out of use.
            if "moved_twice" not in fields:
                fields.pop("void", None)
            fields.pop("moved_to", None)
        if change.kind != Catch.kind and (not change.parents or "moved_from" in fields):
            fields["moved_from"] = moves_so_far(fields) | {change.record: target_id}
        if "lift" in fields:
            fields["lift"] = copy_id(str(fields["lift"]), target_id)
        repeats.append(_repeat(change, fields, target_id, survey_id=target_id))
    return repeats


def repeats_in_lift(history: Sequence[Change], lift: Record) -> list[Change]:
    """One entry's changes, as changes to a copy of it in another lift."""
    repeats = []
    for change in history:
        fields = dict(change.fields)
        if "lift" in fields:
            fields["lift"] = lift.id
        repeats.append(_repeat(change, fields, lift.id, survey_id=lift.survey))
    return repeats
