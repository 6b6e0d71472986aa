"""Working out the new changes that take some earlier ones back, and leave everyone else's work as it is."""

import json
from collections.abc import Collection, Iterable
from dataclasses import MISSING, dataclass, field, replace
from typing import Any

from netlift.errors import RecordError
from netlift.records import Catch, CodedRecord, Lift, Record, Survey
from netlift.records.base import field_defaults, json_value, read_record
from netlift.records.codes import derived_id, fold, split_marks
from netlift.records.fields import measures_by_unit
from netlift.store import Store
from netlift.store.changes import Change
from netlift.store.merge import in_causal_order, merge
from netlift_server.bulk_edits import RecordEdit, write_edits

CHANGED_SINCE = "Someone else has changed it since."
MOVED = "It was moved to another survey, so void it there."
HOLDS_OTHERS = "It holds records that stay."
IN_USE = "Records that stay use it."
LIFT_IS_VOID = "Its earlier lift is void, so its fish would be lost."
CONTRADICTS = "Its earlier values do not fit with what others have changed."

# The fields in which a record names a station, species, mark or gear.
_NAMING = {
    "station": ("station", "stations"),
    "species": ("species",),
    "mark": ("mark", "mark_applied", "mark_given", "second_clip"),
    "gear": ("gear", "gears"),
}


@dataclass(frozen=True)
class Step:
    before: Record
    after: Record
    fields: dict[str, Any]  # the JSON values to write
    parents: list[str]

    @property
    def voids(self) -> bool:
        return self.after.void and not self.before.void


@dataclass
class TakingBack:
    steps: dict[str, Step] = field(default_factory=dict)  # by the record's id
    left: list[tuple[Record, str]] = field(default_factory=list)  # what stays, wholly or in part, and why
    unreadable: int = 0  # records that this Netlift cannot read, which also stay

    def leave(self, step: Step, reason: str) -> None:
        del self.steps[step.before.id]
        self.left.append((step.before, reason))

    def write(self, store: Store) -> list[str]:
        """Returns the ids of the new changes."""
        return write_edits(store, (RecordEdit(step.before, step.fields, step.parents) for step in self.steps.values()))

    @property
    def fingerprint(self) -> str:
        """Tells whether this is still what a preview showed."""
        return derived_id(json.dumps({key: step.fields for key, step in self.steps.items()}, sort_keys=True))


def taking_back(store: Store, changes: Iterable[Change], cancelled: Collection[str]) -> TakingBack:
    """`cancelled` are the ids of changes to ignore: they are neither someone's work, nor a state to go back to."""
    by_record: dict[str, set[str]] = {}
    for change in changes:
        by_record.setdefault(change.record, set()).add(change.id)
    plan = TakingBack()
    for record_id, unwanted in by_record.items():
        if record := store.find(record_id):
            _plan_record(plan, record, in_causal_order(store.log.of_record(record_id)), unwanted, cancelled)
        else:
            plan.unreadable += 1
    _keep_moved_lifts_whole(plan)
    # In this order, since a lift that stays keeps its station, and a station that stays keeps its survey.
    _keep_fish_in_sight(store, plan)
    for survey_id in {step.before.survey for step in plan.steps.values() if step.voids}:
        _keep_what_is_used(store, plan, survey_id)
    _keep_renames_to_codes_that_stay(plan)
    return plan


def _plan_record(
    plan: TakingBack, record: Record, history: list[Change], unwanted: set[str], cancelled: Collection[str]
) -> None:
    kept = [change for change in history if change.id not in unwanted and change.id not in cancelled]
    state = merge(history)
    present = state.fields
    if any(not change.parents for change in kept):
        fields, overruled = _earlier_values(type(record), history, unwanted, kept)
    else:  # it exists only through the unwanted changes
        if kept and present.get("moved_to") and not isinstance(record, Survey):
            plan.left.append((record, MOVED))
            return
        overruled = bool(kept) and (not record.void or bool(present.get("moved_to")))
        fields = {} if kept else {"void": True}
    if overruled:
        plan.left.append((record, CHANGED_SINCE))
    now = _defaults(type(record)) | present
    if all(now.get(name) == value for name, value in fields.items()):
        return
    try:
        after = read_record(type(record), record.id, record.survey, present | fields)
        if not after.void:
            after.check()
    except RecordError:
        plan.left.append((record, CONTRADICTS))
    else:
        plan.steps[record.id] = Step(record, after, fields, state.heads)


def _defaults(kind: type[Record]) -> dict[str, Any]:
    return {name: json_value(value) for name, value in field_defaults(kind).items() if value is not MISSING}


def _earlier_values(
    kind: type[Record], history: list[Change], unwanted: set[str], kept: list[Change]
) -> tuple[dict[str, Any], bool]:
    """The values to put back, and whether any field is left because someone else set it later."""
    earlier = _defaults(kind)
    for change in kept:
        earlier |= change.fields
    # A measure and its unit go back together or not at all, so that no number gets another's unit.
    groups = [{unit, *measures} for unit, measures in measures_by_unit(kind).items()]
    kept_ids = {change.id for change in kept}
    to_put_back: set[str] = set()
    overruled = False
    for change in history:
        names = set(change.fields).union(*(group for group in groups if group & change.fields.keys()))
        if change.id in unwanted:
            to_put_back |= names
        elif change.id in kept_ids:
            overruled = overruled or bool(to_put_back & names)
            to_put_back -= names
    ever_set = {name for change in history for name in change.fields}
    return {name: earlier[name] for name in sorted(to_put_back & ever_set) if name in earlier}, overruled


def _keep_moved_lifts_whole(plan: TakingBack) -> None:
    """Voiding a moved lift's entries would be passed on to its copy, and leave an empty lift in the other survey."""
    moved = {record.id for record, reason in plan.left if reason == MOVED}
    for step in list(plan.steps.values()):
        if step.voids and isinstance(step.before, Catch) and step.before.lift in moved:
            del plan.steps[step.before.id]


def _keep_fish_in_sight(store: Store, plan: TakingBack) -> None:
    """No entry that stays may end up in a void lift."""
    moved_into = set()
    for step in list(plan.steps.values()):
        if isinstance(step.before, Catch) and isinstance(step.after, Catch) and not step.after.void:
            lift_id = step.after.lift
            lift = plan.steps[lift_id].after if lift_id in plan.steps else store.find(lift_id)
            if lift_id != step.before.lift and (lift is None or lift.void):
                plan.leave(step, LIFT_IS_VOID)
            else:
                moved_into.add(lift_id)
    for lift_id, step in list(plan.steps.items()):
        if step.voids and isinstance(step.before, Lift):
            entries = store.entries(lift_id)
            if lift_id in moved_into or any(not entry.void and entry.id not in plan.steps for entry in entries):
                plan.leave(step, HOLDS_OTHERS)
            else:
                step.fields["entries_when_voided"] = len(entries)


def _keep_what_is_used(store: Store, plan: TakingBack, survey_id: str) -> None:
    """A survey, and any code in its plan, stays while a record that stays needs it."""
    steps = [step for step in plan.steps.values() if step.before.survey == survey_id]
    voided = [step for step in steps if step.voids and isinstance(step.before, CodedRecord | Survey)]
    if not voided:
        return
    staying = [each for each in store.select(Record, "survey = ?", [survey_id]) if each.id not in plan.steps]
    staying = [each for each in [*staying, *(step.after for step in steps)] if not each.void]
    used = {code for record in staying for code in _codes_named_by(record)}
    for step in voided:
        record = step.before
        if isinstance(record, CodedRecord) and (record.kind, fold(record.code)) in used:
            plan.leave(step, IN_USE)
        elif isinstance(record, Survey) and staying:
            plan.leave(step, HOLDS_OTHERS)


def _keep_renames_to_codes_that_stay(plan: TakingBack) -> None:
    """Taking back the rename alone would part one species, or station, into two."""
    staying = {record.id for record, _ in plan.left}
    for step in list(plan.steps.values()):
        record = step.before
        if isinstance(record, CodedRecord) and record.renamed_to and "renamed_to" in step.fields:
            successor = replace(record, code=record.renamed_to)
            if successor.id in staying:
                plan.leave(step, IN_USE)


def _codes_named_by(record: Record) -> Iterable[tuple[str, str]]:
    """Each as its kind and its folded code."""
    if isinstance(record, CodedRecord) and record.renamed_to:
        yield record.kind, fold(record.renamed_to)
    for kind, names in _NAMING.items():
        for name in names:
            value = getattr(record, name, "")
            if isinstance(value, str):
                value = split_marks(value) if kind == "mark" else [value]
            for code in value:
                yield kind, fold(code)
