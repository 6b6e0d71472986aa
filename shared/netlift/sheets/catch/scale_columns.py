"""The measurements of a fish's scale.

None is needed to count or age the fish. So a scale that cannot be read, such as "regenerated", is left out with a
remark, and does not stop the sheet from being read.
"""

from typing import Any

from netlift.records import Catch
from netlift.records.base import field_readers
from netlift.records.codes import fold
from netlift.sheets.catch.field_cells import LIST_SEPARATOR
from netlift.sheets.table.cells import Cell, as_number, as_text, shown
from netlift.sheets.table.columns import SCALE_COLUMNS
from netlift.sheets.table.sheet import Sheet

_MOST_ROWS_NAMED = 10


def read_scale_columns(sheet: Sheet) -> dict[str, list[Any]]:
    """Each row's value, by field."""
    cells = {column: sheet.cells(column) for column in SCALE_COLUMNS if column in sheet}
    if not cells:
        return {}
    columns: dict[str, list[Any]] = {column: [] for column in cells}
    unread = []
    for index, (number, _) in enumerate(sheet.rows):
        scale = {}
        for column in cells:
            try:
                scale[column] = _value(column, cells[column][index], sheet.decimal)
            except ValueError as error:
                unread.append(f'row {number}, {sheet.header(column)} "{shown(cells[column][index])[:40]}" {error}')
                scale = {}
                break
        for column, values in columns.items():
            values.append(scale.get(column))
    if unread:
        named = "; ".join(unread[:_MOST_ROWS_NAMED])
        sheet.remarks.append(f"Scales left out, though their fish are read ({len(unread):,}): {named}.")
    return columns


def _value(column: str, cell: Cell, decimal: str | None) -> Any:
    """Raises ValueError for what a fish cannot hold. People write 0 for what was not measured."""
    value: Any
    if column == "intercept_unit":
        value = fold(as_text(cell))
    elif column == "annulus_radii":
        value = [as_number(part.strip(), decimal) or 0 for part in as_text(cell).split(LIST_SEPARATOR)]
        while value and value[-1] == 0:
            value.pop()
    else:
        value = as_number(cell, decimal) or None
    return field_readers(Catch)[column](value)
