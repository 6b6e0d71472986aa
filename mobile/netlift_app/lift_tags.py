"""How the tagged entries of one lift count. Only their own tags are read, so the cost does not grow with the season."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence

from netlift.analysis.tagged_fish import EarlierMarks, Finding, read_some_tags
from netlift.records import Catch, Lift, Loss, Plan, Record, RecordedLift, Season
from netlift.records.codes import fold
from netlift.records.days import day_order
from netlift.records.season import in_day_order
from netlift.records.tags import tag_key, tag_spellings
from netlift.store import Store


class LiftTags:
    def __init__(self, store: Store, plan: Plan, lift: Lift, earlier_marks: EarlierMarks) -> None:
        self._store, self._plan, self._lift, self._earlier_marks = store, plan, lift, earlier_marks
        self._spelling = store.spelling(lift.survey)
        self._lifts: dict[str, Lift | None] = {lift.id: lift}
        self._counted: dict[str, Catch | None] = {}  # by the id of the entry
        self._findings: dict[str, Finding] = {}

    def as_counted(self, catch: Catch) -> Catch | None:
        """None for an entry that is left out, because its fish counts under another."""
        return self._counted.get(catch.id, catch)

    def finding(self, catch: Catch) -> Finding | None:
        """How an entry disagrees with its tag's history, if it does."""
        return self._findings.get(catch.id)

    def history(self, tag: str) -> list[Catch]:
        """The tag's entries in this survey, earliest first."""
        return [catch for recorded in self._season_of([tag]).recorded_lifts for catch in recorded.catches]

    def was_marked_in_another_lift(self, entry: Catch) -> bool:
        """Whether its fish was caught on an earlier day, or another of this day's lifts has it as a new fish."""
        today = day_order(self._lift.day)
        for recorded in self._season_of([entry.tag]).recorded_lifts:
            day = day_order(recorded.lift.day)
            if recorded.lift.id == self._lift.id or day > today:
                continue
            captures = [each for each in recorded.catches if fold(each.species) == fold(entry.species)]
            if any(day < today or not self._plan.mark_rules.is_recapture(each) for each in captures):
                return True
        return False

    def read(self, tags: Iterable[str], unsaved: Sequence[Catch] = ()) -> list[Catch]:
        """Work out afresh how this lift's entries with these tags count, and return those entries."""
        season = self._season_of(tags, unsaved)
        reading = read_some_tags(season, self._earlier_marks)
        counted = {catch.id: catch for recorded in reading.season.recorded_lifts for catch in recorded.catches}
        findings = {each.entry.id: each.finding for each in reading.disagreements}
        met_twice = {
            tag_key(each.entry.tag)
            for each in reading.disagreements
            if each.finding == Finding.TWICE_IN_A_DAY and each.day == self._lift.day
        }
        entries = [catch for each in season.recorded_lifts if each.lift.id == self._lift.id for catch in each.catches]
        for catch in entries:
            self._counted[catch.id] = counted.get(catch.id)
            self._findings.pop(catch.id, None)
            if catch.id in findings:
                self._findings[catch.id] = findings[catch.id]
            elif tag_key(catch.tag) in met_twice:  # the entry that is left out is another lift's
                self._findings[catch.id] = Finding.TWICE_IN_A_DAY
        return entries

    def _season_of(self, tags: Iterable[str], unsaved: Sequence[Catch] = ()) -> Season:
        """The survey, with only the records that have these tags."""
        spellings = json.dumps(sorted({spelling for tag in tags for spelling in tag_spellings(tag)}))
        found = self._store.select(Record, "tag IN (SELECT value FROM json_each(?))", [spellings])
        found.sort(key=lambda record: fold(getattr(record, "tag", "")))  # by spelling, and then by arrival
        catches, losses = defaultdict[str, list[Catch]](list), []
        for record in [*found, *unsaved]:
            if record.void or record.survey != self._lift.survey:
                continue
            if isinstance(record, Catch):
                catches[record.lift].append(self._spelling.respell(record))
            elif isinstance(record, Loss):
                losses.append(self._spelling.respell(record))
        lifts = [RecordedLift(lift, tuple(catches[lift.id])) for lift in map(self._find_lift, list(catches)) if lift]
        losses.sort(key=lambda loss: day_order(loss.day))
        return Season(self._plan, in_day_order(lifts), tuple(losses))

    def _find_lift(self, lift_id: str) -> Lift | None:
        if lift_id not in self._lifts:
            lift = self._store.find(lift_id)
            self._lifts[lift_id] = self._spelling.respell(lift) if isinstance(lift, Lift) and not lift.void else None
        return self._lifts[lift_id]
