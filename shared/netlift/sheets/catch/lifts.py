"""Gathering a catch sheet's rows into lifts."""

from collections import defaultdict
from typing import Any

from netlift.errors import RecordError
from netlift.records import Lift
from netlift.records.base import validated
from netlift.records.days import Day
from netlift.records.fields import measures_by_unit, sheet_fields
from netlift.sheets.catch.field_cells import is_given, read_column, unit_for_sheet
from netlift.sheets.catch.optional_columns import read_optional_columns
from netlift.sheets.catch.plan import one_spelling
from netlift.sheets.table.cells import as_code
from netlift.sheets.table.columns import OPTIONAL_COLUMNS
from netlift.sheets.table.sheet import Sheet

WARMEST_LAKE_C = 40

_READ_APART = {"day", "station", "gear", "effort"}  # day, station and gear tell one lift from another


def lift_rows(sheet: Sheet, days: list[Day | None], wanted: list[bool]) -> dict[tuple[Any, ...], list[int]]:
    """The indexes of the rows of each lift, by day, station, gear and lift number."""
    stations, gears, numbers = (one_spelling(sheet.read(column, as_code)) for column in ("station", "gear", "lift"))
    if any(gears) and not all(gears):
        gears = _gears_of_every_row(list(zip(days, stations, numbers, strict=True)), gears)
    lifts = defaultdict[tuple[Any, ...], list[int]](list)
    for index, key in enumerate(zip(days, stations, gears, numbers, strict=True)):
        if wanted[index] and days[index] is not None:
            lifts[key].append(index)
    return lifts


def _gears_of_every_row(places: list[tuple[Any, ...]], gears: list[str]) -> list[str]:
    """A gear written on only some rows of a lift is the gear of them all: the one above, or else the first below."""
    rows = list(zip(places, gears, strict=True))
    gear_at = {place: gear for place, gear in reversed(rows) if gear}
    filled = []
    for place, gear in rows:
        if gear:
            gear_at[place] = gear
        filled.append(gear_at.get(place, ""))
    return filled


def leave_out_unsound_effort(sheet: Sheet, days: list[Day | None]) -> None:
    """The fish can be described without their effort, so a fault in it only costs the catch per effort."""
    if "effort" not in sheet:
        return
    faults_before = len(sheet.faults)
    efforts = sheet.numbers("effort")
    is_sound = len(sheet.faults) == faults_before and sheet.has_days
    for indexes in lift_rows(sheet, days, [True] * len(days)).values():
        given = {effort for index in indexes if (effort := efforts[index]) is not None}
        if len(given) != 1 or min(given) <= 0:
            is_sound = False
    del sheet.faults[faults_before:]
    if not is_sound:
        sheet.leave_out("effort")
        sheet.remarks.append("Catch per effort needs a date or day column, and one effort above 0 for each lift.")


class LiftReader:
    def __init__(self, sheet: Sheet, *, removal: bool, metric: bool) -> None:
        self._sheet, self._removal = sheet, removal
        self._efforts = sheet.numbers("effort")
        self._efforts_vary = bool(set(self._efforts) - {None, 1.0})
        self._details = {
            name: read_column(sheet, field)
            for name, field in sheet_fields(Lift).items()
            if field.column in sheet and name not in _READ_APART and name not in OPTIONAL_COLUMNS
        }
        self._details |= read_optional_columns(sheet)
        if "temperature_unit" in self._details:
            self._details["temperature_unit"] = [unit.upper() for unit in self._details["temperature_unit"]]
        self._units = {"temperature_unit": self._temperature_unit()}
        for unit, measures in measures_by_unit(Lift).items():
            if unit not in self._units and any(measure in self._details for measure in measures):
                self._units[unit] = unit_for_sheet(sheet, Lift, unit, metric=metric)

    def _temperature_unit(self) -> str:
        sheet = self._sheet
        unit = sheet.mapping.unit("temperature")
        if "temperature" in sheet and "temperature_unit" not in sheet and unit not in ("C", "F"):
            hot = any(degrees and degrees > WARMEST_LAKE_C for degrees in self._details["temperature"])
            unit = "F" if hot else "C"
            sheet.remarks.append(f"Temperatures are taken as °{unit}. A header such as temp (F) settles it.")
        return unit or "C"

    def read(self, key: tuple[Any, ...], indexes: list[int], has_fish: bool) -> Lift | None:
        """None for a net that was not fished, and for a fault."""
        day, station, gear, _ = key
        values: dict[str, Any] = dict(self._units)
        for name, cells in self._details.items():
            if (first := next((cells[index] for index in indexes if is_given(cells[index])), None)) is not None:
                values[name] = first
        if values.keys().isdisjoint(measures_by_unit(Lift)["depth_unit"]):
            values.pop("depth_unit", None)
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
