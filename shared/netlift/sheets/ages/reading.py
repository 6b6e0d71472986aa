"""Sheets of ages: a table of counts at age, or a row for each aged fish."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from netlift.errors import RecordError
from netlift.records import Catch
from netlift.records.base import json_value, read_fields
from netlift.records.days import Day
from netlift.sheets.catch.fish import FishReader
from netlift.sheets.catch.questions import ask_about_age_sheet
from netlift.sheets.table.cells import as_code
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.headers import HeaderError
from netlift.sheets.table.sheet import Sheet


@dataclass(frozen=True)
class AgedRow:
    number: int
    count: int
    fish: dict[str, Any]  # age, and whatever else the row says, as a Catch names it
    day: Day | None
    station: str
    gear: str

    @property
    def has_tag_or_length(self) -> bool:
        """Whether it can be matched to a recorded fish without an envelope."""
        return "tag" in self.fish or {"species", "length"} <= self.fish.keys()


def read_aged_rows(sheet: Sheet, usual_unit: str = "", *, with_days: bool = False) -> list[AgedRow]:
    if "age" not in sheet:
        raise HeaderError("The sheet has no age column. Give --column age=HEADER.", sheet.mapping)
    ask_about_age_sheet(sheet)
    fish, counts = FishReader(sheet, usual_unit), _counts(sheet)
    days = (sheet.days() if with_days else None) or [None] * len(sheet.rows)
    columns = zip(sheet.rows, counts, days, sheet.read("station", as_code), sheet.read("gear", as_code), strict=True)
    rows = [
        AgedRow(number, count, fish.values(i), day, station, gear)
        for i, ((number, _), count, day, station, gear) in enumerate(columns)
    ]
    for row in rows:
        try:
            read_fields(Catch, {name: json_value(value) for name, value in row.fish.items()})
        except RecordError as error:
            sheet.faults.append((row.number, str(error)))
    sheet.raise_faults()
    if unaged := sum(row.count for row in rows if "age" not in row.fish):
        sheet.remarks.append(f"Left out: {unaged:,} fish with no age.")
    aged = [row for row in rows if "age" in row.fish]
    if not aged:
        raise SheetError("No row of the sheet has an age.")
    return aged


def _counts(sheet: Sheet) -> list[int]:
    column = next((name for name in ("count", "caught", "unmarked") if name in sheet), None)
    return [count or 0 for count in sheet.counts(column)] if column else [1] * len(sheet.rows)


def counts_at_age(sheet: Sheet) -> Counter[int]:
    sheet.require_one("species")
    at_age = Counter[int]()
    for row in read_aged_rows(sheet):
        at_age[row.fish["age"]] += row.count
    return at_age
