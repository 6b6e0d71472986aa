"""Records, values and times in a few words."""

import math
from collections.abc import Callable
from dataclasses import MISSING
from datetime import UTC, datetime
from typing import Any

from netlift.forms.layouts import kind_label
from netlift.records import (
    AgedSample,
    Catch,
    CodedRecord,
    Gear,
    Import,
    Lift,
    Loss,
    Mark,
    NetSet,
    Outline,
    Record,
    Remarks,
    Species,
    Station,
)
from netlift.records.days import day_label
from netlift.records.fields import PERCENT, declared_fields
from netlift.records.fishery import TIMING_LABELS, Figure, Harvest
from netlift.records.netting import CAUSE_LABELS, FATE_LABELS, RELEASED_MARKED
from netlift.records.units import effort_name
from netlift.store import Store
from netlift.store.audit import Conflict
from netlift.store.changes import Change
from netlift.wording import counted


def _joined(*parts: object) -> str:
    return ", ".join(str(part) for part in parts if part)


def _size(fish: Catch | Loss | AgedSample) -> str:
    if isinstance(fish, Catch) and fish.class_start is not None:
        return " ".join(filter(None, [f"{fish.class_start:g}", fish.length_unit, "class"]))
    size = f"{fish.length:g}" if fish.length else getattr(fish, "size_group", "")
    return f"{size} {fish.length_unit}".strip() if size else ""


def describe_catch(catch: Catch) -> str:
    if catch.recaptured:
        state = f"recapture {catch.mark}".strip()
    else:
        state = f"unmarked, has {catch.mark}" if catch.mark else "unmarked"
    fate = FATE_LABELS[catch.fate].lower()
    if catch.fate == RELEASED_MARKED:
        fate = f"given {catch.mark_applied}" if catch.mark_applied else ""
    fish = catch.species or "Fish"
    if catch.count > 1:
        fish = f"{catch.count:,} × {fish}"
    weight = f"{catch.weight:g} {catch.weight_unit}" if catch.weight else ""
    age = f"age {catch.age}" if catch.age is not None else ""
    tag = f"tag {catch.tag}" if catch.tag else ""
    envelope = f"envelope {catch.envelope}" if catch.envelope else ""
    return _joined(fish, _size(catch), state, fate, weight, catch.sex, catch.maturity, age, tag, envelope)


def describe(record: Record) -> str:
    if isinstance(record, Catch):
        return describe_catch(record)
    if isinstance(record, Lift):
        return _joined(f"Station {record.station}" if record.station else "Lift", day_label(record.day))
    if isinstance(record, NetSet):
        done = "planned for" if record.planned else "set at"
        return _joined(f"{record.gear or 'Net'} {done} station {record.station}", day_label(record.day))
    if isinstance(record, Loss):
        fish = f"{record.count:,} marked {record.species or 'fish'}"
        return _joined(fish, _size(record), record.mark, CAUSE_LABELS[record.cause].lower(), day_label(record.day))
    if isinstance(record, AgedSample):
        return _joined(f"{record.count:,} {record.species or 'fish'}", f"age {record.age}", _size(record))
    if isinstance(record, Harvest):
        when = TIMING_LABELS.get(record.timing, "not set as before or after the netting")
        return f"{record.species}: {record.number:,.0f}, {when.lower()}"
    if isinstance(record, Figure):
        return f"{record.species}: {record.number:,.0f}"
    if isinstance(record, Outline):
        return _joined("The lake's outline", record.file_name)
    if isinstance(record, Remarks):
        return _joined("The report's remarks", record.author)
    if isinstance(record, Import):
        return f"{record.file_name} ({record.fish:,} fish)"
    name = record.code if isinstance(record, CodedRecord) else getattr(record, "name", "")
    words = f"{kind_label(record).capitalize()} {name}"
    if isinstance(record, CodedRecord) and record.renamed_to:
        return f"{words}, now {record.renamed_to}"
    return words


def describe_conflict(store: Store, conflict: Conflict) -> str:
    """The record in conflict. An entry is described after its lift, so that a person can find it."""
    record = conflict.record
    lift = store.find(record.lift) if isinstance(record, Catch) else None
    return ": ".join(describe(each) for each in (lift, record) if each)


def describe_rival(conflict: Conflict, rival: Change) -> str:
    """One side of a conflict. A measure comes with its unit, since the other side may have used another."""
    if position := conflict.positions.get(rival.id):
        return describe_value([degrees for degrees in position if degrees is not None])
    value = rival.fields[conflict.field]
    field = declared_fields(type(conflict.record)).get(conflict.field)
    if field and field.input == PERCENT and isinstance(value, int | float):
        return f"{value * 100:.10g}%"
    unit = conflict.units.get(rival.id, "") if value not in (None, "", []) else ""
    return f"{describe_value(value)} {unit}".strip()


def effect_of_voiding(record: Record) -> str:
    if isinstance(record, CodedRecord):
        return "It leaves the lists. Fish already recorded with it still count."
    return "It stops counting."


def particulars(record: Record) -> str:
    """What a list of stations, species or marks says beside each code."""
    if isinstance(record, Station):
        return _joined(record.area, record.gear)
    if isinstance(record, Species):
        edges = ", ".join(f"{edge:g}" for edge in record.size_groups)
        minimum = f"minimum {record.min_size:g} {record.length_unit}" if record.min_size else ""
        groups = f"groups from {edges} {record.length_unit}" if edges else ""
        return _joined(record.scientific_name, minimum, groups)
    if isinstance(record, Gear):
        return _joined(f"{effort_name(record.effort_unit)}s", "gives no marks" if record.gives_no_marks else "")
    if isinstance(record, Mark):
        scope = f"station {record.station}" if record.station else record.area or "whole survey"
        return _joined(record.description, "foreign" if record.foreign else scope)
    return ""


def describe_value(value: Any) -> str:
    """A stored JSON value."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple) and any(isinstance(item, list | tuple) for item in value):
        return "(a shoreline)"  # only an outline has lists within lists, and they hold thousands of numbers
    if isinstance(value, list | tuple):
        return ", ".join(map(describe_value, value)) or "(blank)"
    if isinstance(value, float):
        return f"{value:.10g}"
    return "(blank)" if value in (None, "", MISSING) else FATE_LABELS.get(str(value), str(value))


def duration_in_words(seconds: float, whole: Callable[[float], int] = round) -> str:
    """In the largest unit of which there are two or more."""
    for unit, length in (("day", 86400), ("hour", 3600)):
        if seconds >= 2 * length:
            return counted(whole(seconds / length), unit)
    return counted(whole(seconds / 60), "minute")


def time_ago(stamp: str | None) -> str:
    try:
        seconds = (datetime.now(UTC) - datetime.fromisoformat(stamp or "")).total_seconds()
    except (TypeError, ValueError):
        return "never"
    if seconds >= 120:
        return f"{duration_in_words(seconds, math.floor)} ago"
    return "just now" if seconds > -600 else f"at {stamp}"
