"""From a catch sheet's rows to its catches and losses."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any

from netlift.errors import RecordError
from netlift.records import Catch, Loss
from netlift.records.base import field_defaults, json_value, read_fields
from netlift.records.codes import fold
from netlift.records.days import Day
from netlift.records.netting import ANGLER, FOUND_DEAD, RELEASED_MARKED, GatheredCatch
from netlift.records.tags import tag_key
from netlift.sheets.catch.fates import split_row
from netlift.sheets.catch.fish import FishReader
from netlift.sheets.catch.marking import Rows
from netlift.sheets.catch.row_counts import is_row_per_fish
from netlift.sheets.table.cells import Cell, as_text
from netlift.sheets.table.sheet import Sheet


def _as_loss_cause(cell: Cell) -> str:
    word = fold(as_text(cell)).replace("_", "")
    if word not in ("", "founddead", "angler"):
        raise ValueError("must be found dead or angler")
    return ANGLER if word == "angler" else FOUND_DEAD


class EntryReader:
    """With `gather`, a lift's rows of single, untagged fish that are alike make one entry."""

    def __init__(self, sheet: Sheet, fish: FishReader, counts: Rows, *, marking: bool, gather: bool) -> None:
        self._sheet, self._fish, self._counts, self._marking = sheet, fish, counts, marking
        self._gather = gather and is_row_per_fish(sheet)
        # A blank species is a slip, unless the sheet is an export (it has a lift column) or no row names one.
        self._needs_species = "lift" not in sheet and "species" in sheet and any(map(as_text, sheet.cells("species")))
        self._checked: set[tuple[str, Any]] = set()  # values that have passed already
        self.rows: dict[str, int] = {}  # the number of each entry's first row, by its id

    def catches(self, indexes: list[int], lift: str) -> list[Catch]:
        """Of the rows of one lift."""
        catches = []
        for alike in self._rows_alike(indexes):
            try:
                catches += self._catches(alike, lift)
            except (ValueError, RecordError) as error:
                self._sheet.faults += [(self._sheet.rows[index][0], str(error)) for index in alike]
        return catches

    def _rows_alike(self, indexes: list[int]) -> Iterable[list[int]]:
        if not self._gather:
            return ([index] for index in indexes)
        columns = [[cells[index] for index in indexes] for cells in (self._counts, *self._fish.filled.values())]
        if tags := self._fish.filled.get("tag"):
            columns.append([index if tags[index] else None for index in indexes])  # a tagged fish is like no other
        alike = defaultdict[Hashable, list[int]](list)
        for index, row in zip(indexes, zip(*columns, strict=True), strict=True):
            alike[row].append(index)
        return alike.values()

    def _catches(self, alike: list[int], lift: str) -> list[Catch]:
        first = alike[0]
        row = self._counts[first]
        if row is None or not (parts := split_row(row, self._marking)):
            return []
        values = self._values(first)
        if row.unmarked + row.recaptures > 1 and tag_key(values.get("tag", "")):
            raise ValueError("a tag belongs to one fish, but the row has several")
        kind = GatheredCatch if len(alike) > 1 else Catch
        catches = []
        for recaptured, fate, fish, caught_before in parts:
            own: dict[str, Any] = dict(
                values,
                lift=lift,
                count=fish * len(alike),
                recaptured=recaptured,
                fate=fate,
                caught_before=caught_before,
            )
            if row.unmarked and row.recaptures:
                # In a row of both, the mark was seen on the recaptures, and applied to the unmarked fish.
                own.pop("mark_applied" if recaptured else "mark", None)
            if fate != RELEASED_MARKED:
                own.pop("mark_applied", None)
            catches.append(kind(**own))
            self.rows[catches[-1].id] = self._sheet.rows[first][0]
        return catches

    def _values(self, index: int) -> dict[str, Any]:
        values = self._fish.values(index)
        if not self._checked.issuperset(values.items()):
            new = [pair for pair in values.items() if pair not in self._checked]
            read_fields(Catch, {name: json_value(value) for name, value in new})
            self._checked.update(new)
        if self._needs_species and "species" not in values:
            raise ValueError("it has fish but no species. If that is as above, give --fill-down species")
        return values

    def losses(self, days: list[Day | None]) -> list[Loss]:
        if "lost" not in self._sheet:
            return []
        losses = []
        columns = zip(days, self._sheet.counts("lost"), self._sheet.read("loss_cause", _as_loss_cause), strict=True)
        for index, (day, count, cause) in enumerate(columns):
            number = self._sheet.rows[index][0]
            try:
                if count and day is not None:
                    values = {name: v for name, v in self._values(index).items() if name in field_defaults(Loss)}
                    losses.append(Loss(day=day, count=count, cause=cause, **values))
                    self.rows[losses[-1].id] = number
            except (ValueError, RecordError) as error:
                self._sheet.faults.append((number, str(error)))
        return losses
