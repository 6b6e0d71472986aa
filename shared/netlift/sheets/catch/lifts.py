"""Gathering a catch sheet's rows into lifts."""

from datetime import datetime
from typing import Any

from netlift.errors import RecordError
from netlift.records import Lift
from netlift.records.base import validated
from netlift.records.days import Day
from netlift.sheets.catch.plan import one_spelling
from netlift.sheets.table.cells import Cell, as_code, as_flag, as_text
from netlift.sheets.table.sheet import Sheet

WARMEST_LAKE_C = 40


def _moment(cell: Cell) -> datetime | None:
    try:
        return datetime.fromisoformat(as_text(cell)) if as_text(cell) else None
    except ValueError:
        raise ValueError("must be a time such as 2026-05-06T07:30-04:00") from None


def lift_rows(sheet: Sheet, days: list[Day | None], wanted: list[bool]) -> dict[tuple[Any, ...], list[int]]:
    """The indexes of the rows of each lift, by day, station, gear and lift number."""
    columns = (one_spelling(sheet.read(column, as_code)) for column in ("station", "gear", "lift"))
    lifts: dict[tuple[Any, ...], list[int]] = {}
    places = list(zip(days, *columns, wanted, strict=True))
    # A gear written on only some rows of a lift is the gear of them all.
    gear_of = {(day, station, number): gear for day, station, gear, number, _ in reversed(places) if gear}
    for index, (day, station, gear, number, is_wanted) in enumerate(places):
        if gear:
            gear_of[day, station, number] = gear
        if is_wanted and day is not None:
            lifts.setdefault((day, station, gear_of.get((day, station, number), ""), number), []).append(index)
    return lifts


class LiftReader:
    def __init__(self, sheet: Sheet, removal: bool) -> None:
        self._sheet, self._removal = sheet, removal
        self._efforts = sheet.numbers("effort")
        self._efforts_vary = bool(set(self._efforts) - {None, 1.0})
        self._details: dict[str, list[Any]] = {
            "compromised": sheet.read("compromised", as_flag),
            "set_at": sheet.read("set_at", _moment),
            "lifted_at": sheet.read("lifted_at", _moment),
            "temperature": sheet.numbers("temperature"),
            "temperature_unit": sheet.read("temperature_unit", lambda cell: as_code(cell).upper()),
            "crew": sheet.read("crew", as_text),
            "note": sheet.read("lift_note", as_text),
        }
        self._details = {name: v for name, v in self._details.items() if name.replace("note", "lift_note") in sheet}
        self._temperature_unit = sheet.mapping.unit("temperature")
        if "temperature" in sheet and "temperature_unit" not in sheet and self._temperature_unit not in ("C", "F"):
            hot = any(degrees and degrees > WARMEST_LAKE_C for degrees in self._details["temperature"])
            self._temperature_unit = "F" if hot else "C"
            sheet.remarks.append(
                f"Temperatures are taken as °{self._temperature_unit}. A header such as temp (F) settles it."
            )

    def read(self, key: tuple[Any, ...], indexes: list[int], has_fish: bool) -> Lift | None:
        """None for a net that was not fished, and for a fault."""
        day, station, gear, _ = key
        values: dict[str, Any] = {"temperature_unit": self._temperature_unit or "C"}
        for name, cells in self._details.items():
            given = [cells[i] for i in indexes if cells[i] is not None and cells[i] is not False and cells[i] != ""]
            values |= {name: given[0]} if given else {}
        try:
            effort = self._effort(indexes, has_fish)
            return validated(Lift(day=day, station=station, gear=gear, effort=effort, **values)) if effort else None
        except (ValueError, RecordError) as error:
            self._sheet.faults.append((self._sheet.rows[indexes[0]][0], str(error)))
            return None

    def _effort(self, indexes: list[int], has_fish: bool) -> float:
        given = [(self._sheet.rows[i][0], effort) for i in indexes if (effort := self._efforts[i]) is not None]
        if not given:
            if self._efforts_vary and self._removal:
                raise ValueError("it has no effort, where other lifts have")
            if self._efforts_vary and (remark := "Lifts with a blank effort count as 1.") not in self._sheet.remarks:
                self._sheet.remarks.append(remark)
            return 1.0
        first_row, first = given[0]
        self._sheet.faults += [
            (row, f"its effort ({effort:g}) differs from that of row {first_row} ({first:g}), the same lift")
            for row, effort in given
            if effort != first
        ]
        if first == 0 and has_fish:
            raise ValueError("fish were caught with an effort of 0")
        return first
