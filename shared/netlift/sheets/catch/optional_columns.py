"""Columns about a lift that agencies fill in their own ways, such as a depth of "3-5".

None of them is needed to count the fish. So one that cannot be read is left out with a remark, and does not stop
the sheet from being read.
"""

import re
from typing import Any

from netlift.records import Lift
from netlift.records.base import field_readers
from netlift.records.codes import fold
from netlift.records.fields import sheet_fields
from netlift.records.units import DEPTH_UNITS
from netlift.sheets.table.cells import Cell, as_number, as_text, is_blank, shown
from netlift.sheets.table.columns import OPTIONAL_COLUMNS
from netlift.sheets.table.sheet import Sheet

_SPELLINGS = {
    "": "netnight net-night night trapnight trap-night",
    "hour": "hour hr h",
    "kilometre": "kilometre kilometer km",
    "haul": "haul",
}
_EFFORT_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_OTHER_EFFORT_UNITS = {"s", "sec", "second", "min", "minute", "m", "metre", "meter", "ft", "feet", "mi", "mile"}


def _value(sheet: Sheet, column: str, cell: Cell) -> Any:
    """Raises ValueError for what a lift cannot hold."""
    value: Any
    if column == "effort_unit":
        word = "" if is_blank(cell) else fold(as_text(cell))
        value = _EFFORT_UNITS.get(word.removesuffix("s"), word)
    elif column == "depth_unit":
        value = fold(as_text(cell))
    else:
        value = as_number(cell, sheet.decimal)
        if column != "oxygen" and value == 0:
            value = None  # people write 0 for a depth that was not taken
    return field_readers(Lift)[column](value)


def _leave_out(sheet: Sheet, column: str, why: str) -> None:
    sheet.remarks.append(f'The column "{sheet.header(column)}" is left out: {why}.')
    sheet.leave_out(column)


def read_optional_columns(sheet: Sheet) -> dict[str, list[Any]]:
    """Each row's value, by field."""
    columns = {}
    for column in OPTIONAL_COLUMNS:
        if column not in sheet:
            continue
        cells, values = sheet.cells(column), {}
        for cell in dict.fromkeys(cells):
            try:
                values[cell] = _value(sheet, column, cell)
            except ValueError as error:
                _leave_out(sheet, column, f'"{shown(cell)[:40]}" {error}')
                break
        else:
            columns[column] = [values[cell] for cell in cells]
    for column, why in _depths_in_doubt(sheet).items():
        _leave_out(sheet, column, why)
        del columns[column]
    if "effort" in sheet and "effort_unit" not in sheet and (unit := _effort_unit_in_header(sheet)):
        columns["effort_unit"] = [unit] * len(sheet.rows)
    return columns


def _effort_unit_in_header(sheet: Sheet) -> str:
    """As in "Effort (hours)". Blank is the net-night."""
    header = sheet.header("effort")
    words = {word.removesuffix("s") or word for word in re.findall(r"[^\W\d_]+", header.casefold())}
    units = {_EFFORT_UNITS[word] for word in words if word in _EFFORT_UNITS}
    if len(units) == 1 and not words & _OTHER_EFFORT_UNITS:
        return units.pop()
    if words & _OTHER_EFFORT_UNITS:
        sheet.remarks.append(
            f'"{header}" is used as it stands, but is called net-nights. '
            "For the right name, convert it to hours or kilometres, and head it so."
        )
    return ""


def _depths_in_doubt(sheet: Sheet) -> dict[str, str]:
    """A lift's depths share one unit, which is feet or metres."""
    depths = [name for name, field in sheet_fields(Lift).items() if field.about.unit == "depth_unit" and name in sheet]
    doubts, shared_unit = {}, ""
    for column in depths:
        unit = sheet.mapping.unit(column)
        if unit and unit not in DEPTH_UNITS:
            doubts[column] = "it must be in ft or m"
        elif unit and shared_unit and unit != shared_unit:
            doubts[column] = f"it must be in {shared_unit}, like the depth"
        else:
            shared_unit = shared_unit or unit
    return doubts
