"""From rows of the records table to records."""

import json
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from netlift.errors import RecordError
from netlift.records import KINDS, Catch, CodedRecord, Gear, Lift, Mark, NetSet, Plan, Record, Species, Station, Survey
from netlift.records.base import R, read_fields, read_record
from netlift.records.codes import MARK_SEPARATOR, code_order, fold, split_marks
from netlift.records.season import C
from netlift.store.changes import Change
from netlift.store.merge import in_causal_order

COLUMNS = "records.id, kind, records.survey, fields"


def read_row(row: tuple[str, str, str, str]) -> Record | None:
    """None when the record's first change has not arrived, or a newer Netlift wrote what we cannot read."""
    record_id, kind, survey, fields = row
    try:
        return read_record(KINDS[kind], record_id, sys.intern(survey), json.loads(fields)) if kind in KINDS else None
    except RecordError:
        return None


def unreadable_fields(kind: type[Record], fields: Mapping[str, Any]) -> list[str]:
    names = []
    for name, value in fields.items():
        try:
            read_fields(kind, {name: value})
        except RecordError:
            names.append(name)
    return names


def readable_survey(survey_id: str, changes: Iterable[Change]) -> Survey | None:
    """With the last readable value of each field, so that one bad value does not hide all of a survey's fish.

    Its season still counts the survey's own record as unreadable, so its figures carry that warning.
    """
    fields: dict[str, Any] = {}
    for change in in_causal_order(changes):
        unreadable = unreadable_fields(Survey, change.fields)
        fields |= {name: value for name, value in change.fields.items() if name not in unreadable}
        if not change.parents:
            fields.setdefault("name", f"Unnamed survey {survey_id[:6]}")
    return read_record(Survey, survey_id, survey_id, fields) if "name" in fields else None


class Spelling:
    """Gives each station, gear, species and mark its present code, however it was typed or later renamed."""

    def __init__(self, coded: Iterable[CodedRecord]) -> None:
        self._coded = {(record.kind, fold(record.code)): record for record in coded}
        self.codes = {key: self._follow(record).code for key, record in self._coded.items()}
        self._marks: dict[str, str] = {"": ""}

    def _follow(self, record: CodedRecord) -> CodedRecord:
        trail = [record]
        while successor := self._coded.get((record.kind, fold(trail[-1].renamed_to))):
            if successor in trail:  # two boats renamed each into the other
                return min(trail[trail.index(successor) :], key=lambda each: each.id)
            trail.append(successor)
        return trail[-1]

    def code(self, kind: str, typed: str) -> str:
        return self.codes.get((kind, fold(typed)), typed)

    def marks(self, typed: str) -> str:
        if typed not in self._marks:
            self._marks[typed] = MARK_SEPARATOR.join(self.code("mark", each) for each in split_marks(typed))
        return self._marks[typed]

    def _is_spelt_as_now(self, species: str, mark: str, applied: str) -> bool:
        return self.code("species", species) == species and self.marks(mark) == mark and self.marks(applied) == applied

    def respell(self, record: R) -> R:
        if isinstance(record, Catch) and self._is_spelt_as_now(record.species, record.mark, record.mark_applied):
            return record
        present: dict[str, Any] = {}
        if isinstance(record, Lift | Mark | NetSet):
            present["station"] = self.code("station", record.station)
        elif isinstance(record, Species):
            present["stations"] = tuple(self.code("station", code) for code in record.stations)
            present["mark_given"] = self.marks(record.mark_given)
            present["second_clip"] = self.marks(record.second_clip)
        elif isinstance(record, Survey):
            present["gears"] = tuple(self.code("gear", name) for name in record.gears)
        if hasattr(record, "gear"):
            present["gear"] = self.code("gear", record.gear)
        if hasattr(record, "species"):
            present["species"] = self.code("species", record.species)
        if hasattr(record, "mark"):
            present["mark"] = self.marks(record.mark)
        if isinstance(record, Catch):
            present["mark_applied"] = self.marks(record.mark_applied)
        if all(getattr(record, name) == value for name, value in present.items()):
            return record
        return replace(record, **present)

    def plan(self, survey: Survey) -> Plan:
        return Plan(
            self.respell(survey),
            self._current(Station),
            self._current(Species),
            self._current(Mark),
            self._current(Gear),
        )

    def _current(self, kind: type[C]) -> tuple[C, ...]:
        current = [
            self.respell(record)
            for key, record in self._coded.items()
            if isinstance(record, kind) and not record.void and self.codes[key] == record.code
        ]
        return tuple(sorted(current, key=lambda record: code_order(record.code)))
