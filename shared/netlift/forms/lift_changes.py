"""What follows from a change to a lift or a net set: its times, its effort, and the marks that its fish were given."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from netlift.errors import RecordError
from netlift.records import Catch, Lift, NetSet, Plan
from netlift.records.codes import MARK_SEPARATOR, fold, split_marks
from netlift.records.effort import effort_between
from netlift.store import Store

ANSWER = "marks_given"  # the key, among the typed texts, of the answer to a MarksQuestion
KEEP, CHANGE = "keep", "change"


class MarksQuestion(RecordError):
    """Nothing was saved. Save again with one of `choices`, each a value and its label, under ANSWER."""

    def __init__(self, words: str, choices: list[tuple[str, str]]) -> None:
        super().__init__(words)
        self.choices = choices


def dated_times(record: Lift | NetSet, texts: Mapping[str, str]) -> dict[str, str]:
    """A bare time is on the record's day, except that a lift's net was set on the day before."""
    try:
        day = date.fromisoformat(texts["day"].strip())
        days = {"lifted_at": day, "set_at": day - timedelta(1)} if isinstance(record, Lift) else {"set_at": day}
    except (ValueError, OverflowError):
        return {}
    return {
        name: f"{on} {texts[name].strip()}"
        for name, on in days.items()
        if re.fullmatch(r"\s*\d\d?:\d\d\s*", texts[name])
    }


def carried_times(record: Lift | NetSet, values: Mapping[str, Any], timezone: str) -> dict[str, datetime]:
    """The times that were not retyped move with the date, and keep their time on the lake's clock."""
    new_day = values.get("day")
    if not isinstance(new_day, date) or not isinstance(record.day, date):
        return {}
    zone = ZoneInfo(timezone)
    own_time = record.lifted_at if isinstance(record, Lift) else record.set_at
    if own_time and own_time.astimezone(zone).date() == new_day:
        return {}  # the date is being corrected to agree with the times
    times = {name: getattr(record, name, None) for name in ("set_at", "lifted_at") if name not in values}
    try:
        return {name: moment.astimezone(zone) + (new_day - record.day) for name, moment in times.items() if moment}
    except OverflowError:
        raise RecordError("The date is too far away for the times to move with it.", "day") from None


def effort_after(lift: Lift, values: Mapping[str, Any], timezone: str, *, retyped: bool) -> dict[str, float]:
    """The effort that the new times give. One that the old times did not give stays, unless a time was `retyped`."""
    edited = replace(lift, **values)
    before = effort_between(lift.set_at, lift.lifted_at, lift.effort_unit, timezone)
    after = effort_between(edited.set_at, edited.lifted_at, edited.effort_unit, timezone)
    if after is None or after == before:
        return {}
    nets = round(lift.effort / before, 6) if before else 0.0
    if nets >= 1 and nets.is_integer():
        return {"effort": round(after * nets, 4)}
    return {"effort": after} if retyped else {}


def settle_marks(store: Store, plan: Plan, lift: Lift, station: str, answer: str) -> None:
    """Before a lift moves to another station. Only the crew knows which clip its fish really got."""
    old, new = plan.mark_for(lift.station), plan.mark_for(station)
    if old is None or old == new:
        return
    catches = [catch for catch in store.recorded_lift(lift.id).catches if _was_given(catch, old.code, plan)]
    if not catches or answer == KEEP:
        return
    if answer != CHANGE:
        fish = sum(catch.count for catch in catches)
        theirs = f"Station {station}'s mark is {new.code}." if new else "The new station has no mark."
        change = f"Change them to {new.code}" if new else "Record no mark for them"
        raise MarksQuestion(
            f"This lift has {fish:,} fish recorded as given {old.code}. {theirs} Which did they really get?",
            [(KEEP, f"They got {old.code}: keep it"), (CHANGE, change)],
        )
    for catch in catches:
        marks = [code for code in split_marks(catch.mark_applied) if fold(code) != fold(old.code)]
        if new:
            marks.insert(0, new.code)
        store.edit(catch, mark_applied=MARK_SEPARATOR.join(marks))


def _was_given(catch: Catch, station_mark: str, plan: Plan) -> bool:
    """A species' own mark or second clip does not come from the station, even if it has the same code."""
    species = plan.find_species(catch.species)
    if species and fold(station_mark) in (fold(species.mark_given), fold(species.second_clip)):
        return False
    return fold(station_mark) in map(fold, split_marks(catch.mark_applied))
