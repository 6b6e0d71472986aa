"""Writing tables to XLSX: numbers as numbers, dates as dates, and text never as a formula."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any

import xlsxwriter

from netlift.presentation.table import AS_ENTERED, PERCENT, TEXT, Column, Table

EXCEL_ROWS = 1_048_576
EXCEL_FIRST_YEAR = 1900  # an earlier date is written as text
WIDEST = 70  # characters; longer text wraps


def workbook_bytes(sheets: Mapping[str, Sequence[Table]]) -> bytes:
    """A worksheet with one table has its header frozen in the first row. One with several stacks them under titles."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        writer = _Writer(book)
        for name, tables in sheets.items():
            for number, part in enumerate(_pages(tables), 1):
                writer.write(name if number == 1 else f"{name} {number}", part)
    return out.getvalue()


def _pages(tables: Sequence[Table]) -> list[Sequence[Table]]:
    """A table that is too long for one worksheet is split over several."""
    if not tables:
        return []
    room = EXCEL_ROWS - 3  # less the header, a blank row and the note
    if len(tables) > 1 or len(tables[0].rows) <= room:
        return [tables]
    return [[replace(tables[0], rows=tables[0].rows[i : i + room])] for i in range(0, len(tables[0].rows), room)]


def _number_format(column: Column) -> str:
    if column.format == PERCENT:
        return "0%"
    if column.format == TEXT:
        return "@"
    places = re.search(r"\.(\d)f", column.format)
    if column.format == AS_ENTERED or not places:
        return "General"
    whole = "#,##0" if "," in column.format else "0"
    decimals = "0" * int(places[1])
    return f"{whole}.{decimals}" if decimals else whole


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats: dict[tuple[Any, ...], Any] = {}

    def _format(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **properties})
        return self._formats[key]

    def write(self, name: str, tables: Sequence[Table]) -> None:
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        alone, widths = len(tables) == 1, _widths(tables)
        for index, width in enumerate(widths):
            blank_text = alone and not tables[0].rows and tables[0].columns[index].format == TEXT
            sheet.set_column(index, index, width + 3, self._format(num_format="@") if blank_text else None)
        row = 0
        for table in tables:
            if not alone:
                sheet.write_string(row, 0, table.title, self._format(bold=True, font_size=12))
                row += 1
            row = self._write_table(sheet, row, table, widths)
            if table.note:
                note_row = row + 1 if alone else row  # a blank row keeps the note out of a sort or a filter
                sheet.write_string(note_row, 0, table.note, self._format(italic=True))
                row += 1
            row += 1
        if alone:
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)

    def _cell_formats(self, table: Table, widths: list[int], *, bold: bool) -> list[Any]:
        return [
            self._format(
                num_format=_number_format(column),
                bold=bold,
                text_wrap=width == WIDEST,
                align="right" if column.numeric else "left",
            )
            for column, width in zip(table.columns, widths, strict=False)
        ]

    def _write_table(self, sheet: Any, top: int, table: Table, widths: list[int]) -> int:
        for index, column in enumerate(table.columns):
            align = "right" if column.numeric else "left"
            sheet.write_string(
                top, index, column.title, self._format(bold=True, font_color="white", bg_color="#0b5394", align=align)
            )
        day = self._format(num_format="yyyy-mm-dd", align="left")
        moment = self._format(num_format="yyyy-mm-dd hh:mm", align="left")
        plain = self._cell_formats(table, widths, bold=False)
        bold = self._cell_formats(table, widths, bold=True)
        for row, values in enumerate(table.rows, top + 1):
            formats = bold if table.has_total and row == top + len(table.rows) else plain
            for index, value in enumerate(values):
                if isinstance(value, str):
                    if value:
                        sheet.write_string(row, index, value, formats[index])
                elif isinstance(value, date) and value.year < EXCEL_FIRST_YEAR:
                    sheet.write_string(row, index, str(value), day)
                elif isinstance(value, date):
                    sheet.write_datetime(row, index, value, moment if isinstance(value, datetime) else day)
                elif value is not None:
                    sheet.write_number(row, index, value, formats[index])
        return top + 1 + len(table.rows)


def _widths(tables: Sequence[Table]) -> list[int]:
    widths = [6] * max(len(table.columns) for table in tables)
    for table in tables:
        sample = replace(table, rows=table.rows[:: max(len(table.rows) // 500, 1)])
        for cells in ([column.title for column in table.columns], *sample.shown_rows()):
            for index, cell in enumerate(cells):
                widths[index] = min(max(widths[index], len(cell)), WIDEST)
    return widths
