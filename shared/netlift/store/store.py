"""Reading and writing records. Tablet and server use this same class."""

import copy
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, Self

from netlift.errors import NotFoundError, RecordError
from netlift.records import Catch, CodedRecord, Lift, Plan, Record, RecordedLift, Season, Survey
from netlift.records.base import R, json_value, stored_fields, validated
from netlift.records.codes import code_order, derived_id, fold, new_id
from netlift.records.days import day_order, timestamp
from netlift.records.fields import has_value, measures_by_unit
from netlift.records.tags import tag_spellings
from netlift.store.changes import Change, is_id
from netlift.store.database import Database
from netlift.store.log import ChangeLog
from netlift.store.merge import merge
from netlift.store.reading import COLUMNS, Spelling, read_row, readable_survey, unreadable_fields
from netlift.store.schema import Role
from netlift.store.seasons import Seasons


def _precedence(survey: Survey, year: int | None) -> tuple[bool, bool, int]:
    is_of_that_year = year is not None and survey.year == year
    return is_of_that_year, not survey.closed, survey.year or 0


class Store:
    def __init__(self, path: Path, role: Role, author: str = "") -> None:
        self.database = Database(path, role)
        self.log = ChangeLog(self.database)
        self.author = author
        self._seasons = Seasons(self.log)

    def signed_by(self, author: str) -> Self:
        """The same store, writing under another name."""
        signed = copy.copy(self)
        signed.author = author
        return signed

    def close(self) -> None:
        self.database.close()

    def find(self, record_id: str) -> Record | None:
        """The record as it was typed, void or not."""
        return next(iter(self.select(Record, "id = ?", [record_id])), None)

    def get(self, kind: type[R], record_id: str) -> R:
        record = self.find(record_id)
        if not isinstance(record, kind):
            raise NotFoundError(f"There is no such {getattr(kind, 'kind', 'record')}.")
        return record

    def select(self, kind: type[R], where: str, parameters: Sequence[Any]) -> list[R]:
        rows = self.database.query(f"SELECT {COLUMNS} FROM records WHERE {where} ORDER BY rowid", parameters)
        return [record for record in map(self._read, rows) if isinstance(record, kind)]

    def _read(self, row: tuple[str, str, str, str]) -> Record | None:
        record_id, kind, _, _ = row
        record = read_row(row)
        if record is None and kind == Survey.kind:
            return readable_survey(record_id, self.log.of_record(record_id))
        return record

    def moved_to(self, record_id: str) -> str:
        """The id of the survey that the office moved a record to, or merged a survey into. Otherwise blank."""
        rows = self.database.query("SELECT json_extract(fields, '$.moved_to') FROM records WHERE id = ?", [record_id])
        return str(rows[0][0] or "") if rows else ""

    def merged_into(self, survey_id: str) -> str:
        """The id of the survey at the end of its merges, or of the first to come round again. Otherwise blank."""
        trail = [survey_id]
        while (survey := self.find(trail[-1])) and survey.void and is_id(target := self.moved_to(survey.id)):
            if target in trail:
                return target
            trail.append(target)
        return trail[-1] if len(trail) > 1 else ""

    def was_added_here(self, change_id: str) -> bool:
        """Whether this device made the change that added a record, whatever name it is signed with."""
        sql = """SELECT (SELECT first FROM added_here WHERE last >= position ORDER BY last LIMIT 1) <= position
                 FROM changes WHERE id = ?"""
        return any(is_own for (is_own,) in self.database.query(sql, [change_id]))

    def every(self, kind: type[R], survey_id: str) -> list[R]:
        """A survey's records of one kind, the void ones too, in order of arrival."""
        with self.database.reading():
            if not issubclass(kind, CodedRecord):  # a sync may need the plan, and the plan holds no fish
                self.log.refuse_if_held(survey_id)
            return self.select(kind, "kind = ? AND survey = ?", [kind.kind, survey_id])

    def in_all_surveys(self, kind: type[R]) -> list[R]:
        """Every record of one kind, the void ones too, in order of arrival."""
        return self.select(kind, "kind = ?", [kind.kind])

    def survey_ids(self) -> list[str]:
        """Of every survey, including those that are void or that cannot be read as a record."""
        return [survey_id for (survey_id,) in self.database.query("SELECT id FROM records WHERE kind = 'survey'")]

    def voided(self, kind: type[R], survey_id: str) -> list[R]:
        """Without those that were moved, which count in another survey."""
        void = "json_extract(fields, '$.void') AND json_extract(fields, '$.moved_to') IS NULL"
        return self.select(kind, f"kind = ? AND survey = ? AND {void}", [kind.kind, survey_id])

    def surveys(self) -> list[Survey]:
        found = [survey for survey in self.in_all_surveys(Survey) if not survey.void]
        return sorted(found, key=lambda survey: (code_order(survey.name), survey.id))

    def find_survey(self, name: str, year: int | None = None) -> Survey | None:
        """Of several with the name: that of `year`, or else the open one, or else the latest."""
        named = self.surveys_called(name, year)
        if not named:
            return None
        best = max(_precedence(survey, year) for survey in named)
        chosen = [survey for survey in named if _precedence(survey, year) == best]
        if len(chosen) > 1:
            ids = " or ".join(survey.id for survey in chosen)
            raise RecordError(
                f'{len(chosen)} surveys are called "{name}". Rename one of them, or have the office merge them. '
                f"Until then, give an id for the name: {ids}.",
                "name",
            )
        return chosen[0]

    def surveys_called(self, name: str, year: int | None) -> list[Survey]:
        """A survey also answers to "Name (year)", to its id, and to the name of one that was merged into it."""
        surveys, wanted = self.surveys(), fold(name)
        if named := [each for each in surveys if fold(each.name) == wanted]:
            return named
        if named := [each for each in surveys if wanted in (fold(f"{each.name} ({each.year})"), each.id)]:
            return named
        former = [each for each in self.in_all_surveys(Survey) if fold(each.name) == wanted]
        successors = {self.merged_into(each.id) for each in former if year in (None, each.year)}
        return [each for each in surveys if each.id in successors]

    def survey_named(self, name: str) -> Survey:
        survey = self.find_survey(name)
        if survey is None:
            names = ", ".join(f'"{each.name}"' for each in self.surveys()[:20]) or "none"
            raise NotFoundError(f'There is no survey called "{name}". Surveys here: {names}.')
        return survey

    def spelling(self, survey_id: str) -> Spelling:
        where = "kind IN ('station', 'species', 'mark', 'gear') AND survey = ?"
        return Spelling(self.select(CodedRecord, where, [survey_id]))

    def plan(self, survey_id: str) -> Plan:
        with self.database.reading():
            return self.spelling(survey_id).plan(self.get(Survey, survey_id))

    def season(self, survey_id: str) -> Season:
        with self._seasons.lock, self.database.reading():
            self.log.refuse_if_held(survey_id)
            return self._seasons.current(self.get(Survey, survey_id), self.spelling(survey_id))

    def lifts(self, survey_id: str) -> list[Lift]:
        """The lifts that are not void, without reading their catches."""
        spelling = self.spelling(survey_id)
        return [spelling.respell(lift) for lift in self.every(Lift, survey_id) if not lift.void]

    def lift_authors(self, survey_id: str) -> dict[str, str]:
        """Who opened each lift, by the lift's id."""
        sql = """SELECT records.id, json_extract(body, '$.by') FROM records CROSS JOIN changes ON record = records.id
                 WHERE kind = 'lift' AND records.survey = ? AND json_array_length(body, '$.parents') = 0"""
        return dict(self.database.query(sql, [survey_id]))

    def entries(self, lift_id: str) -> list[Catch]:
        """A lift's catches in order of arrival, the void ones too."""
        return self.select(Catch, "lift = ?", [lift_id])

    def fish_in(self, lift_id: str) -> int:
        """Without making a record of each entry."""
        sql = """SELECT total(coalesce(json_extract(fields, '$.count'), 1)) FROM records
                 WHERE lift = ? AND NOT coalesce(json_extract(fields, '$.void'), 0)"""
        return int(self.database.query(sql, [lift_id])[0][0])

    def recorded_lift(self, lift_id: str) -> RecordedLift:
        with self.database.reading():
            lift = self.get(Lift, lift_id)
            spelling = self.spelling(lift.survey)
            catches = [spelling.respell(catch) for catch in self.entries(lift_id) if not catch.void]
        return RecordedLift(spelling.respell(lift), tuple(catches))

    def tag_history(self, tag: str) -> list[tuple[Lift, Catch]]:
        """Each time that a tagged fish was caught, in any survey here, earliest first."""
        catches = [catch for spelling in tag_spellings(tag) for catch in self.select(Catch, "tag = ?", [spelling])]
        found = [(self.find(c.lift), self.spelling(c.survey).respell(c)) for c in catches if not c.void]
        history = [(lift, catch) for lift, catch in found if isinstance(lift, Lift) and not lift.void]
        return sorted(history, key=lambda each: day_order(each[0].day))

    def heads(self, record_id: str) -> list[str]:
        """What an edit made now would build on."""
        return merge(self.log.of_record(record_id)).heads

    def add_survey(self, survey: Survey) -> Survey:
        """Its id comes from its name and year, so two boats that start a season apart start one survey."""
        survey = validated(survey)
        id_parts = ["survey", fold(survey.name)]
        year = str(survey.year or date.today().year)
        if year not in survey.name:  # with the year in the name, the id is also the one that release 1 gives
            id_parts.append(year)
        with self.database.writing():
            self._check_name_is_free(survey)
            closed = self.database.setting("closed_surveys", [])
            ids = (derived_id(*id_parts, str(attempt)) for attempt in itertools.count())
            survey_id = next(each for each in ids if each not in closed and not self.log.of_record(each))
            return self.add(replace(survey, id=survey_id, survey=survey_id))

    def add(self, record: R) -> R:
        return self.add_all([record])[0]

    def add_all(self, records: Iterable[R]) -> list[R]:
        """Check new records and commit them together."""
        clean = [validated(record) for record in records]
        changes = [self.change_to(record, stored_fields(record), []) for record in clean]
        with self.database.writing() as db:
            first = self.log.head().position + 1
            self.log.append_own(changes)
            if changes:
                db.execute("INSERT OR REPLACE INTO added_here VALUES (?, ?)", [self.log.head().position, first])
        return clean

    def edit(self, record: R, seen: Sequence[str] | None = None, /, **values: Any) -> R:
        """Write the values that differ from `record`.

        `seen` is `heads()` as it was when a form was filled in. With it, an edit that arrived in between
        becomes a conflict instead of being overruled unseen.
        """
        edited = validated(replace(record, **values))
        names = [name for name in values if getattr(edited, name) != getattr(record, name)]
        # A measure and its unit are written together, so that a merge cannot pair one edit's with another's.
        for unit, measures in measures_by_unit(type(record)).items():
            if unit in names:
                names += [measure for measure in measures if has_value(edited, measure)]
            elif any(measure in names for measure in measures):
                names.append(unit)
        with self.database.writing():
            if isinstance(edited, Survey) and not edited.void and {"name", "void"} & set(names):
                self._check_name_is_free(edited)
            if isinstance(edited, Survey):
                names += self._fields_to_mend(edited)
            fields = {name: json_value(getattr(edited, name)) for name in names}
            if "void" in fields and self.moved_to(record.id):
                if isinstance(edited, Survey):
                    fields["moved_to"] = ""  # restored, it keeps what arrives from now on
                else:
                    del fields["void"]  # its copy counts in its place
            if isinstance(edited, Lift) and fields.get("void"):
                fields["entries_when_voided"] = len(self.entries(record.id))
            if fields:
                self.write(record, fields, seen)
            return self.get(type(record), record.id)

    def _fields_to_mend(self, survey: Survey) -> list[str]:
        """With an unreadable field go all the others, since the server refused the whole change that held it."""
        unreadable = unreadable_fields(Survey, merge(self.log.of_record(survey.id)).fields)
        return [*unreadable, *stored_fields(survey)] if unreadable else []

    def write(self, record: Record, fields: dict[str, Any], seen: Sequence[str] | None = None) -> None:
        """Append one change that sets these JSON values, whether or not they differ."""
        with self.database.writing():
            self.log.append_own([self.change_to(record, fields, list(seen or self.heads(record.id)))])

    def change_to(self, record: Record, fields: dict[str, Any], parents: list[str]) -> Change:
        """A new one, signed by this store's author. It is not yet in the log."""
        return Change.of(
            {
                "id": new_id(),
                "kind": record.kind,
                "record": record.id,
                "survey": record.survey,
                "parents": parents,
                "fields": fields,
                "by": self.author,
                "at": timestamp(),
            }
        )

    def _check_name_is_free(self, survey: Survey) -> None:
        if any(fold(each.name) == fold(survey.name) and each.id != survey.id for each in self.surveys()):
            raise RecordError(
                f'There is already a survey called "{survey.name}". For a new season, add its month or year.', "name"
            )
