"""Measures that are written with their unit, as in `567.5 mm`."""

import re

from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS
from netlift.sheets.table.cells import Cell
from netlift.sheets.table.columns import header_key
from netlift.sheets.table.sheet import Sheet

_WITH_UNIT = re.compile(r"([0-9.,]+)\s*([a-zA-Z]+)\.?")


def move_units_out_of_cells(sheet: Sheet) -> None:
    for measure, units in (("length", LENGTH_UNITS), ("weight", WEIGHT_UNITS)):
        if measure not in sheet:
            continue
        parts: dict[Cell, tuple[str, str]] = {}
        for cell in dict.fromkeys(sheet.cells(measure)):
            match = _WITH_UNIT.fullmatch(cell) if isinstance(cell, str) else None
            if match and (unit := header_key(f"{measure} ({match[2]})")[1]) in units:
                parts[cell] = (match[1], unit)
        if parts:
            _move(sheet, measure, parts)


def _move(sheet: Sheet, measure: str, parts: dict[Cell, tuple[str, str]]) -> None:
    place, unit_place = sheet.mapping.places[measure], sheet.ensure(f"{measure}_unit")
    for _, cells in sheet.rows:
        if cells[place] in parts:
            cells[place], cells[unit_place] = parts[cells[place]]
    if not sheet.mapping.unit(measure) and not getattr(sheet.options, f"{measure}_unit"):
        _, unit = next(iter(parts.values()))
        sheet.mapping.units[place] = unit
        if any(cells[place] != "" and cells[unit_place] == "" for _, cells in sheet.rows):
            sheet.remarks.append(f"A {measure} with no unit is taken as {unit}, like the first that has one.")
