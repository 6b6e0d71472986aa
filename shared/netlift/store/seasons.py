"""Keeps the seasons in use in memory, and rereads only the records that have changed since."""

import threading
from collections.abc import Iterable
from typing import Any

from netlift.giving_way import give_way
from netlift.records import KINDS, Catch, CodedRecord, Lift, Loss, Outline, Record, RecordedLift, Season, Survey
from netlift.records.days import day_order
from netlift.records.outline import lake_id, outline_id
from netlift.records.season import in_day_order
from netlift.store.log import ChangeLog, Checkpoint
from netlift.store.reading import COLUMNS, Spelling, read_row

CATCHES_KEPT = 500_000  # about 250 MB
_ROWS_AT_A_TIME = 100
_SURVEY_OVERHEAD = 100  # what a survey's other records are counted as, in catches


class _Loaded:
    """One survey's records as of `checkpoint`."""

    def __init__(self, spelling: Spelling) -> None:
        self.spelling = spelling
        self.checkpoint = Checkpoint()
        self.lake_checkpoint = Checkpoint()
        self.outline_hectares: float | None = None
        self.season: Season | None = None
        self.lifts: dict[str, Lift] = {}
        self.catches: dict[str, dict[str, Catch]] = {}  # by lift
        self.lift_of: dict[str, str] = {}
        self.recorded_lifts: dict[str, RecordedLift] = {}
        self.others: dict[str, Record] = {}
        self.unreadable: set[str] = set()

    def take(self, rows: Iterable[Any]) -> None:
        touched = set()
        for row in rows:
            record_id, kind = row[0], row[1]
            record = read_row(row)
            touched.add(self._forget(record_id))
            if record is None:
                if kind in KINDS:
                    self.unreadable.add(record_id)
            elif not record.void:
                touched.add(self._keep(self.spelling.respell(record)))
        for lift_id in touched:
            self.recorded_lifts.pop(lift_id, None)
            if lift_id in self.lifts:
                self.recorded_lifts[lift_id] = RecordedLift(
                    self.lifts[lift_id], tuple(self.catches.get(lift_id, {}).values())
                )

    def _forget(self, record_id: str) -> str:
        """Drop a record. Returns the id of the lift that it is or belongs to, and otherwise a blank."""
        if record_id in self.lift_of:
            lift_id = self.lift_of.pop(record_id)
            del self.catches[lift_id][record_id]
            return lift_id
        self.unreadable.discard(record_id)
        self.others.pop(record_id, None)
        return record_id if self.lifts.pop(record_id, None) else ""

    def _keep(self, record: Record) -> str:
        """Add a record. Returns the same as `_forget`."""
        if isinstance(record, Catch):
            self.catches.setdefault(record.lift, {})[record.id] = record
            self.lift_of[record.id] = record.lift
            return record.lift
        if isinstance(record, Lift):
            self.lifts[record.id] = record
            return record.id
        if not isinstance(record, Survey | CodedRecord):
            self.others[record.id] = record
        return ""


class Seasons:
    def __init__(self, log: ChangeLog) -> None:
        self._log = log
        self._loaded: dict[str, _Loaded] = {}
        self.lock = threading.Lock()

    def current(self, survey: Survey, spelling: Spelling) -> Season:
        """Call holding `lock`, inside the transaction in which `survey` and `spelling` were read."""
        loaded = self._loaded.pop(survey.id, None)
        # A restore, or a transaction that was rolled back, leaves a checkpoint that the log lacks.
        if not loaded or loaded.spelling.codes != spelling.codes or not self._log.holds(loaded.checkpoint):
            loaded = _Loaded(spelling)
        head = self._log.head(survey.id)
        lake_head = self._log.head(lake_id(survey.lake))
        if loaded.lake_checkpoint != lake_head:
            loaded.lake_checkpoint, loaded.outline_hectares = lake_head, self._outline_hectares(survey)
            loaded.season = None
        if loaded.season is None or loaded.checkpoint != head:
            loaded.take(self._rows_since(survey.id, loaded.checkpoint.position))
            loaded.checkpoint, loaded.season = head, self._assemble(survey, spelling, loaded)
        self._loaded[survey.id] = loaded
        while len(self._loaded) > 1 and self._size_in_catches() > CATCHES_KEPT:
            del self._loaded[next(iter(self._loaded))]  # the least recently used
        return loaded.season

    def _outline_hectares(self, survey: Survey) -> float | None:
        sql = f"SELECT {COLUMNS} FROM records WHERE id = ?"
        for row in self._log.database.query(sql, [outline_id(survey.lake)]):
            outline = read_row(row)
            if isinstance(outline, Outline) and not outline.void:
                return outline.hectares
        return None

    def _size_in_catches(self) -> int:
        return sum(len(loaded.lift_of) + _SURVEY_OVERHEAD for loaded in self._loaded.values())

    def _rows_since(self, survey: str, position: int) -> Iterable[Any]:
        queries: list[tuple[str, list[Any]]]
        if position == 0:
            queries = [("kind = ? AND survey = ?", [kind, survey]) for kind in KINDS]
        else:
            changed = "SELECT record FROM changes WHERE survey = ? AND position > ?"
            queries = [(f"id IN ({changed}) ORDER BY rowid", [survey, position])]
        with self._log.database.reading() as db:
            for where, parameters in queries:
                cursor = db.execute(f"SELECT {COLUMNS} FROM records WHERE {where}", parameters)
                while rows := cursor.fetchmany(_ROWS_AT_A_TIME):
                    give_way()
                    yield from rows

    def _assemble(self, survey: Survey, spelling: Spelling, loaded: _Loaded) -> Season:
        others = sorted(loaded.others.values(), key=lambda record: record.id)
        losses = [record for record in others if isinstance(record, Loss)]
        strays = [lift for lift in loaded.catches if lift not in loaded.lifts and not self._exists(lift)]
        return Season(
            plan=spelling.plan(survey),
            recorded_lifts=in_day_order(loaded.recorded_lifts.values()),
            losses=tuple(sorted(losses, key=lambda loss: day_order(loss.day))),
            desk_records=tuple(record for record in others if not isinstance(record, Loss)),
            unreadable=len(loaded.unreadable) + sum(len(loaded.catches[lift]) for lift in strays),
            outline_hectares=loaded.outline_hectares,
        )

    def _exists(self, record_id: str) -> bool:
        return bool(self._log.database.query("SELECT 1 FROM records WHERE id = ?", [record_id]))
