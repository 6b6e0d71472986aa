"""Moving records to another survey, and merging two surveys. docs/sync.md gives the rules.

A record cannot change its survey. So it is voided, with `moved_to` naming the other survey, and each of its changes is
repeated on a copy there. The ids of the repeats are derived, so that doing this twice makes nothing new.
"""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from netlift.errors import RecordError
from netlift.records import (
    AgedSample,
    CodedRecord,
    Gear,
    Harvest,
    Lift,
    Loss,
    Mark,
    NetSet,
    Record,
    Remarks,
    ReportedEstimate,
    Species,
    Station,
    Survey,
)
from netlift.records.base import stored_fields
from netlift.records.codes import fold, new_id, split_marks
from netlift.records.days import Day, day_order, timestamp
from netlift.sheets.imports.sheet_warnings import copy_warnings
from netlift.store import Store
from netlift.store.changes import Change, is_id
from netlift.store.log import Checkpoint
from netlift.store.merge import in_causal_order, merge
from netlift.store.planning import without_saved_choices
from netlift_server.repeats import copy_id, is_a_repeat, moves_so_far, repeats_in_lift, repeats_of

Dated = Lift | Loss | NetSet

_MOVABLE = (Lift, Loss, NetSet, AgedSample, Harvest, ReportedEstimate, Remarks)
# The fields that hold a code, with the kind of record that the code names.
_CODE_FIELDS = {"station": "station", "gear": "gear", "species": "species", "mark": "mark", "mark_applied": "mark"}


def dated_records(store: Store, survey_id: str) -> list[Dated]:
    """The lifts, losses and sets that count, earliest first."""
    found: list[Dated] = [*store.every(Lift, survey_id), *store.every(Loss, survey_id), *store.every(NetSet, survey_id)]
    return sorted((record for record in found if not record.void), key=lambda record: day_order(record.day))


def records_of_days(store: Store, survey_id: str, first: Day, last: Day, station: str = "") -> list[Dated]:
    """With a station, only its lifts and sets: a loss belongs to no station."""
    spelling = store.spelling(survey_id)
    return [
        record
        for record in dated_records(store, survey_id)
        if day_order(first) <= day_order(record.day) <= day_order(last)
        and (not station or fold(spelling.code("station", getattr(record, "station", ""))) == fold(station))
    ]


def move(store: Store, source: Survey, records: Sequence[Record], target: Survey) -> int:
    """All or none. Returns how many were left out, because a sheet had put the same into the target."""
    with store.database.writing():
        records = [record for record in records if not store.get(Record, record.id).void]
        _check_they_fit(store, source, records, store.get(Survey, target.id))
        imported = Counter(_content(store, each) for each in _counting(store, target.id) if getattr(each, "source", ""))
        twins = []
        for record in records:
            if getattr(record, "source", "") and imported[content := _content(store, record)]:
                imported[content] -= 1
                twins.append(record)
            store.write(record, {"void": True, "moved_to": target.id})
        copy_warnings(store, source.id, target.id, (record.source for record in records if isinstance(record, Lift)))
        follow_moves(store)
        for record in twins:
            store.edit(store.get(Record, copy_id(record.id, target.id)), void=True)
        return len(twins)


def merge_surveys(store: Store, source: Survey, target: Survey) -> int:
    """Move everything, now and whenever more arrives. Returns the same as `move`."""
    with store.database.writing():
        if store.moved_to(source.id) not in ("", target.id):
            raise RecordError(f'"{source.name}" has been merged into another survey already.')
        left_out = move(store, source, _counting(store, source.id), target)
        store.write(source, {"void": True, "moved_to": target.id})
        follow_moves(store)
        return left_out


def follow_moves(store: Store) -> None:
    """Pass on whatever has been written to a moved record or a merged survey since the last call."""
    if not _surveys_moved_from(store) and not _moves_in_doubt(store):
        return
    with store.database.writing():
        followed = Checkpoint(*store.database.setting("moves_followed", ()))
        if not store.log.holds(followed):
            followed = Checkpoint()
        # What is passed on may land in a record that has itself been moved, so go round until nothing is new.
        while followed != (head := store.log.head()):
            _make_lost_moves_again(store)
            _keep_entries_of_spare_copies(store, followed.position)
            for survey_id in _surveys_moved_from(store):
                if store.log.head(survey_id).position > followed.position:
                    _empty_if_merged(store, survey_id)
                    for record_id in _moved_and_changed(store, survey_id, followed.position):
                        _follow(store, record_id)
            followed = head
            store.database.set_setting("moves_followed", followed)


def _counting(store: Store, survey_id: str) -> list[Record]:
    return [record for kind in _MOVABLE for record in store.every(kind, survey_id) if not record.void]


def _with_entries(store: Store, records: Iterable[Record]) -> list[Record]:
    found = list(records)
    return found + [entry for record in found for entry in store.entries(record.id) if not entry.void]


def _content(store: Store, record: Record) -> tuple[str, ...]:
    """The same for two imports of one row, or of one lift with its fish."""
    contents = []
    for each in _with_entries(store, [record]):
        fields = {name: value for name, value in stored_fields(each).items() if name not in ("source", "lift")}
        contents.append(json.dumps([each.kind, fields], sort_keys=True).casefold())
    return tuple(sorted(contents))


def _codes_named(records: Iterable[Record]) -> set[tuple[str, str]]:
    """The kind and the folded code of each."""
    named = set()
    for record in records:
        for field, kind in _CODE_FIELDS.items():
            typed = getattr(record, field, "")
            named |= {(kind, fold(code)) for code in (split_marks(typed) if kind == "mark" else [typed]) if code}
    return named


def _plan_records(store: Store, survey_id: str) -> dict[tuple[str, str], CodedRecord]:
    coded: list[CodedRecord] = [r for kind in (Station, Gear, Species, Mark) for r in store.every(kind, survey_id)]
    return {(record.kind, fold(record.code)): record for record in coded}


def _check_they_fit(store: Store, source: Survey, records: Sequence[Record], target: Survey) -> None:
    """Refuse a move after which a record would mean something else."""
    if target.void or target.id == source.id:
        raise RecordError("Choose another survey, which is not void.")
    both = f'"{source.name}" and "{target.name}"'
    dated = [record for record in records if isinstance(record, Dated)]
    if dated and len({type(each.day) for each in [*dated, *dated_records(store, target.id)]}) > 1:
        raise RecordError(f"{both} must both have dates, or both have day numbers.")
    moving = _with_entries(store, records)
    if source.units != target.units and any(map(_relies_on_the_surveys_units, moving)):
        raise RecordError(f"{both} have different units, and some sizes name none. Give the two the same units first.")
    ours, theirs = _plan_records(store, source.id), _plan_records(store, target.id)
    our_spelling, their_spelling = store.spelling(source.id), store.spelling(target.id)
    for key in sorted(_codes_named(moving) & ours.keys() & theirs.keys()):
        here, there = ours[key], theirs[key]
        if here.renamed_to and fold(our_spelling.codes[key]) != fold(their_spelling.codes[key]):
            raise RecordError(
                f'The {here.kind} "{here.code}" was renamed "{our_spelling.codes[key]}" here, but not in '
                f'"{target.name}". Rename it there too, or restore it here, and try again.'
            )
        if isinstance(here, Mark) and isinstance(there, Mark) and here.foreign != there.foreign:
            raise RecordError(f'The mark "{here.code}" is foreign in only one of {both}. Make them agree first.')


def _relies_on_the_surveys_units(record: Record) -> bool:
    fields = stored_fields(record)
    has_size = "length" in fields or "size_group" in fields
    return (has_size and "length_unit" not in fields) or ("weight" in fields and "weight_unit" not in fields)


def _surveys_moved_from(store: Store) -> list[str]:
    sql = """SELECT DISTINCT survey FROM records WHERE instr(fields, '"moved_to": ')"""
    return [survey_id for (survey_id,) in store.database.query(sql)]


def _moves_in_doubt(store: Store) -> list[tuple[str, str]]:
    """Each record and survey for which a copy tells of a move that the record itself does not show."""
    sql = """SELECT DISTINCT original.id, step.value
             FROM records AS copy CROSS JOIN json_each(copy.fields, '$.moved_from') AS step
             CROSS JOIN records AS original ON original.id = step.key
             WHERE instr(copy.fields, '"moved_from": ') AND original.kind != 'survey'
             AND json_extract(original.fields, '$.moved_to') IS NOT step.value"""
    return [(record_id, target_id) for record_id, target_id in store.database.query(sql) if is_id(target_id)]


def _make_lost_moves_again(store: Store) -> None:
    """After a restore, a tablet can bring back a copy without the change that voided its original."""
    for record_id, target_id in _moves_in_doubt(store):
        record = store.find(record_id)
        if record and target_id not in _targets(store.log.of_record(record_id)):
            store.write(record, {"void": True, "moved_to": target_id})


def _keep_entries_of_spare_copies(store: Store, position: int) -> None:
    """A crew may have added fish to the copy of a lift that was moved twice, and that does not count.

    They are given to the lift as it was first recorded, and so follow it to the copy that does count.
    The changes up to `position` have been dealt with.
    """
    sql = """SELECT id, survey FROM records INDEXED BY records_copied
             WHERE instr(fields, '"moved_from": ') AND instr(fields, '"moved_twice": ') AND kind = 'lift'"""
    for spare_id, survey_id in store.database.query(sql):
        first = _as_first_recorded(store, spare_id)
        if first is None:  # it has not come back since the restore
            continue
        if max(store.log.head(survey_id).position, store.log.head(first.survey).position) <= position:
            continue
        for history in _histories_of_entries(store, spare_id):
            if not is_a_repeat(history[0]):
                store.log.append(repeats_in_lift(history, first))


def _as_first_recorded(store: Store, copy: str) -> Record | None:
    for record_id in moves_so_far(merge(store.log.of_record(copy)).fields):
        changes = store.log.of_record(record_id)
        if changes and not any(map(is_a_repeat, changes)):
            return store.find(record_id)
    return None


def _histories_of_entries(store: Store, lift_id: str) -> list[list[Change]]:
    entries = store.database.query("SELECT id FROM records WHERE lift = ? ORDER BY rowid", [lift_id])
    return [in_causal_order(store.log.of_record(entry_id)) for (entry_id,) in entries]


def _stand_in_for_a_lost_survey(store: Store, survey_id: str) -> None:
    """After a restore, a tablet can bring back a move without the survey that it went to."""
    if not store.log.of_record(survey_id):
        where = {"kind": Survey.kind, "record": survey_id, "survey": survey_id}
        start = {"parents": [], "fields": {"name": f"Moved lifts {survey_id[:6]}"}, "at": timestamp()}
        # The dash sorts before any other id, so the survey's own name wins if it ever arrives.
        store.log.append_own([Change.of({"id": f"-{new_id()}", **where, **start})])


def _targets(changes: Iterable[Change]) -> list[str]:
    return sorted({change.fields["moved_to"] for change in changes if is_id(change.fields.get("moved_to"))})


def _moved_and_changed(store: Store, survey_id: str, position: int) -> list[str]:
    """The moved records that have a change after `position`, or an entry with one."""
    sql = """SELECT DISTINCT moved.id FROM changes
             CROSS JOIN records AS changed ON changed.id = changes.record
             CROSS JOIN records AS moved ON moved.id = coalesce(changed.lift, changed.id)
             WHERE changes.survey = ? AND position > ? AND moved.kind != 'survey'
             AND json_extract(moved.fields, '$.moved_to') IS NOT NULL"""
    return [record_id for (record_id,) in store.database.query(sql, [survey_id, position])]


def _empty_if_merged(store: Store, survey_id: str) -> None:
    survey, target_id = store.find(survey_id), store.merged_into(survey_id)
    if survey is None or not target_id:
        return
    if target_id == survey_id:  # each was merged into the other, before and after the server was restored
        store.write(survey, {"void": False, "moved_to": ""})
        return
    _bring_plan(store, survey_id, target_id, set(_plan_records(store, survey_id)))
    for record in _counting(store, survey_id):
        store.write(record, {"void": True, "moved_to": store.moved_to(record.id) or target_id})


def _bring_plan(store: Store, source_id: str, target_id: str, wanted: set[tuple[str, str]]) -> None:
    """Add the stations, gears, species and marks that the target lacks, with what each was renamed to."""
    ours, known = _plan_records(store, source_id), set(_plan_records(store, target_id))
    for key in sorted(wanted):
        while key in ours and key not in known:
            record = ours[key]
            known.add(key)
            store.add(replace(without_saved_choices(record), survey=target_id))
            key = (record.kind, fold(record.renamed_to))


def _follow(store: Store, record_id: str) -> None:
    record, changes = store.find(record_id), in_causal_order(store.log.of_record(record_id))
    targets = _targets(changes)
    if record is None or not targets:
        return
    _stand_in_for_a_lost_survey(store, targets[0])
    histories = [changes, *_histories_of_entries(store, record_id)]
    for target_id in targets:
        store.log.append([repeat for history in histories for repeat in repeats_of(history, target_id)])
    _bring_plan(store, record.survey, targets[0], _codes_named(_with_entries(store, [record])))
    if not record.void:  # a tablet that knows nothing of moves restored it
        store.write(record, {"void": True, "moved_to": targets[0]})
    # A server that was restored can move a record again, to another survey. Only one of the copies may count.
    for target_id in targets[1:]:
        copy = store.get(Record, copy_id(record_id, target_id))
        fields = merge(store.log.of_record(copy.id)).fields
        if not (copy.void and fields.get("moved_twice")):
            moves = moves_so_far(fields) | {record_id: targets[0]}
            store.write(copy, {"void": True, "moved_twice": True, "moved_from": moves})
