"""A declared field as a column of the catch sheet: reading it, and writing it, by its type of input."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any

from netlift.records import Record, fields
from netlift.records.base import json_value
from netlift.records.days import Day, parse_day
from netlift.records.fields import Field, has_value, measures_by_unit, sheet_fields
from netlift.sheets.table.cells import Cell, as_code, as_flag, as_number, as_text, is_blank
from netlift.sheets.table.headers import HeaderError
from netlift.sheets.table.sheet import Sheet

LIST_SEPARATOR = "|"
NOT_GIVEN = frozenset([None, "", ()])


def as_day(cell: Cell) -> Day | None:
    return parse_day(as_text(cell)) if as_text(cell) else None


def _as_moment(cell: Cell) -> datetime | None:
    try:
        return datetime.fromisoformat(as_text(cell)) if as_text(cell) else None
    except ValueError:
        raise ValueError("must be a time such as 2026-05-06T07:30-04:00") from None


def _as_names(cell: Cell) -> tuple[str, ...]:
    return tuple(part.strip() for part in as_text(cell).split(LIST_SEPARATOR) if part.strip())


def _as_lengths(cell: Cell) -> tuple[float, ...]:
    try:
        return tuple(float(part) for part in _as_names(cell))
    except ValueError:
        raise ValueError("must be lengths such as 4|6|8") from None


def _as_whole(cell: Cell, decimal: str | None) -> int | None:
    number = as_number(cell, decimal)
    if number is None:
        return None
    if number % 1:
        raise ValueError("is not a whole number")
    return int(number)


def _as_changed_flag(cell: Cell, default: bool) -> bool | None:
    """None for the default, so that a yes on any row of a lift outweighs a no on the others."""
    if is_blank(cell) or as_flag(cell) == default:
        return None
    return as_flag(cell)


_READERS: dict[str, Callable[[Cell], Any]] = {
    fields.TEXT: as_text,
    fields.NOTE: as_text,
    fields.CHOICE: as_code,
    fields.DAY: as_day,
    fields.MOMENT: _as_moment,
    fields.CODES: _as_names,
    fields.NAMES: _as_names,
    fields.LENGTHS: _as_lengths,
}


def read_column(sheet: Sheet, field: Field) -> list[Any]:
    """The field's value in each row. `is_given` tells which of them say something."""
    if field.input in (fields.NUMBER, fields.PERCENT):
        return sheet.numbers(field.column)
    if field.input == fields.WHOLE:
        return sheet.read(field.column, partial(_as_whole, decimal=sheet.decimal))
    if field.input == fields.FLAG:
        return sheet.read(field.column, partial(_as_changed_flag, default=field.default))
    return sheet.read(field.column, _READERS[field.input])


def is_given(value: Any) -> bool:
    return value not in NOT_GIVEN


def unit_in_headers(sheet: Sheet, kind: type[Record], unit: str) -> str:
    """The unit that the headers of its measures name, as in `weight (oz)`. Blank if none does."""
    declared = sheet_fields(kind)
    columns = [field.column for field in declared.values() if field.about.unit == unit and field.input == fields.NUMBER]
    named = {sheet.mapping.unit(column) for column in columns} & set(declared[unit].about.choices)
    if len(named) > 1:
        raise HeaderError(
            f"The columns {' and '.join(columns)} share one unit, but their headers name "
            f"{' and '.join(sorted(named))}. Convert one, or leave it out with --ignore HEADER.",
            sheet.mapping,
        )
    return named.pop() if named else ""


def unit_for_sheet(sheet: Sheet, kind: type[Record], unit: str, *, metric: bool) -> str:
    """The unit of the rows that name none: that of the headers, or else the usual one, with a remark."""
    if named := unit_in_headers(sheet, kind, unit):
        return named
    declared = sheet_fields(kind)
    usual = declared[unit].about.usual_unit(metric=metric)
    for field in declared.values():
        if field.about.unit == unit and field.column in sheet and declared[unit].column not in sheet:
            sheet.remarks.append(
                f"Values of {field.column} are taken as {usual}. A header such as {field.column} ({usual}) settles it."
            )
    return usual


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return LIST_SEPARATOR.join(item if isinstance(item, str) else f"{item:.15g}" for item in value)
    return json_value(value)


def cells_of(record: Record) -> dict[str, Any]:
    """By column, the fields that have a value. A unit is written only beside a measure, and then always."""
    measures_of = measures_by_unit(type(record))
    cells = {}
    for name, field in sheet_fields(type(record)).items():
        value = getattr(record, name)
        if name in measures_of:
            is_written = any(has_value(record, measure) for measure in measures_of[name])
        else:
            is_written = value != field.default
        if is_written:
            cells[field.column] = _cell(value)
    return cells
