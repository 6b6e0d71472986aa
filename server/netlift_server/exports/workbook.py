"""Writing tables to XLSX: numbers as numbers, dates as dates, and text never as a formula."""

import io
import re
import textwrap
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any

import xlsxwriter

from netlift.presentation.chart import BLUE
from netlift.presentation.table import TEXT, Column, Table

EXCEL_ROWS = 1_048_576
EXCEL_FIRST_YEAR = 1900  # an earlier date is written as text
WIDEST = 70  # characters; longer text wraps
WIDEST_NOTE = 110
COLUMN_MARGIN = 5  # characters, for the indent and for wide letters
LINE_POINTS = 15
LONGEST_TITLE = 240  # characters, which leaves room for a number within Excel's 255
TALLEST_ROW_POINTS = 409  # Excel's limit


def workbook_bytes(sheets: Mapping[str, Sequence[Table]], notice: str = "") -> bytes:
    """Every table has filters. A worksheet with one has a frozen header, and one with several stacks them under titles.

    A `notice` floats under the first worksheet's header. It is in no cell, so a script does not read it as a row.
    """
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        writer = _Writer(book)
        for name, tables in sheets.items():
            for number, part in enumerate(_pages(tables), 1):
                writer.write(name if number == 1 else f"{name} {number}", part)
        if notice:
            book.worksheets()[0].insert_textbox("A3", notice, {"width": 700, "height": 80})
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
    if column.format == TEXT:
        return "@"
    places = re.search(r"\.(\d)([f%])", column.format)
    if not places:
        return "General"
    whole = "#,##0" if "," in column.format else "0"
    decimals = "0" * int(places[1])
    number = f"{whole}.{decimals}" if decimals else whole
    return f"{number}%" if places[2] == "%" else number


def _alignment(column: Column) -> dict[str, Any]:
    """Text is indented to keep it clear of a number on its left. LibreOffice indents numbers unevenly."""
    return {"align": "right"} if column.numeric else {"align": "left", "indent": 1}


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats: dict[tuple[Any, ...], Any] = {}

    def _format(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **properties})
        return self._formats[key]

    def _add_worksheet(self, name: str, *, streamed: bool) -> Any:
        """The raw records are too many to hold in memory, but a streamed worksheet cannot have Excel tables.

        XlsxWriter documents the setting for a whole workbook only. Each worksheet copies it when it is added.
        """
        self._book.constant_memory = streamed
        sheet = self._book.add_worksheet(name)
        self._book.constant_memory = False
        return sheet

    def write(self, name: str, tables: Sequence[Table]) -> None:
        alone, widths = len(tables) == 1, _widths(tables)
        sheet = self._add_worksheet(name, streamed=alone)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P")  # the worksheet's name, and the page number
        for index, width in enumerate(widths):
            blank_text = alone and not tables[0].rows and tables[0].columns[index].format == TEXT
            sheet.set_column(index, index, width + COLUMN_MARGIN, self._format(num_format="@") if blank_text else None)
        # The plain filter goes to a table whose titles an Excel table would change, since scripts may rely on them.
        needs_it = (each for each in tables if _with_distinct_titles(each).columns != list(each.columns))
        plainly_filtered = tables[0] if alone else next(needs_it, None)
        row = 0
        for table in tables:
            if not alone:
                sheet.write_string(row, 0, table.title, self._format(bold=True, font_size=12))
                row += 1
            if table is plainly_filtered:
                _add_plain_filter(sheet, row, table)
            else:
                table = _with_distinct_titles(table)
                _add_excel_table(sheet, row, table)
            row = self._write_table(sheet, row, table, widths)
            if table.note:
                note_row = row + 1 if alone else row  # a blank row keeps the note out of a sort or a filter
                self._write_note(sheet, note_row, table.note, widths)
                row += 1
            row += 1
        if alone:
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)

    def _write_note(self, sheet: Any, row: int, note: str, widths: list[int]) -> None:
        """Wrapped to the width of the tables, so that it does not run off the screen or a printed page."""
        while len(widths) > 1 and sum(widths) > WIDEST_NOTE:
            widths = widths[:-1]
        look = self._format(italic=True, text_wrap=True)
        _make_room(sheet, row, _lines_needed(note, sum(widths)))
        if len(widths) > 1:
            sheet.merge_range(row, 0, row, len(widths) - 1, "", look)
        sheet.write_string(row, 0, note, look)

    def _cell_formats(self, table: Table, *, bold: bool, wrapped: bool) -> list[Any]:
        return [
            self._format(
                num_format=_number_format(column),
                bold=bold,
                text_wrap=wrapped,
                **_alignment(column),
            )
            for column in table.columns
        ]

    def _write_table(self, sheet: Any, top: int, table: Table, widths: list[int]) -> int:
        for index, column in enumerate(table.columns):
            place = _alignment(column)
            if column.numeric:
                place["indent"] = 2  # clear of the filter button
            look = self._format(bold=True, font_color="white", bg_color=BLUE, **place)
            sheet.write_string(top, index, column.title, look)
        day = self._format(num_format="yyyy-mm-dd", align="left", indent=1)
        moment = self._format(num_format="yyyy-mm-dd hh:mm", align="left", indent=1)
        looks = {
            (bold, wrapped): self._cell_formats(table, bold=bold, wrapped=wrapped)
            for bold in (False, True)
            for wrapped in (False, True)
        }
        for row, values in enumerate(table.rows, top + 1):
            lines = _lines_of_row(values, widths)
            _make_room(sheet, row, lines)
            is_total = table.has_total and row == top + len(table.rows)
            formats = looks[is_total, lines > 1]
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


def _filtered_rows(table: Table) -> int:
    """The total is left out of a filter, so that a sort leaves it at the foot."""
    return len(table.rows) - 1 if table.has_total else len(table.rows)


def _add_plain_filter(sheet: Any, top: int, table: Table) -> None:
    if _filtered_rows(table) > 0:
        sheet.autofilter(top, 0, top + _filtered_rows(table), len(table.columns) - 1)


def _add_excel_table(sheet: Any, top: int, table: Table) -> None:
    """A worksheet can have only one plain filter, but each Excel table on it has its own."""
    if _filtered_rows(table) > 0:
        options = {"style": None, "columns": [{"header": column.title} for column in table.columns]}
        sheet.add_table(top, 0, top + _filtered_rows(table), len(table.columns) - 1, options)


def _with_distinct_titles(table: Table) -> Table:
    """Excel calls a file damaged if a table's column has no title, or another's in either case. Users name some."""
    columns: dict[str, Column] = {}
    for column in table.columns:
        title = plain = " ".join(column.title.split())[:LONGEST_TITLE] or "Item"
        number = 1
        while title.lower() in columns:
            number += 1
            title = f"{plain} ({number})"
        columns[title.lower()] = replace(column, title=title)
    return replace(table, columns=list(columns.values()))


def _make_room(sheet: Any, row: int, lines: int) -> None:
    """LibreOffice does not always fit a row to its wrapped text, which then prints over the next row."""
    if lines > 1:
        sheet.set_row(row, min(lines * LINE_POINTS, TALLEST_ROW_POINTS))


def _lines_of_row(values: Sequence[Any], widths: list[int]) -> int:
    lines = 1
    for value, width in zip(values, widths, strict=False):
        if value and isinstance(value, str):  # most cells of the raw records are blank
            lines = max(lines, _lines_needed(value, width))
    return lines


def _lines_needed(words: str, width: int) -> int:
    words = _as_wide_as_shown(words)
    if len(words) <= width and "\n" not in words:
        return 1
    return sum(len(textwrap.wrap(line, width)) or 1 for line in words.split("\n"))


def _as_wide_as_shown(words: str) -> str:
    """For measuring: a Chinese, Japanese or Korean character is as wide as two letters, so it is doubled."""
    if words.isascii():
        return words
    return "".join(each * 2 if unicodedata.east_asian_width(each) in ("W", "F") else each for each in words)


def _widths(tables: Sequence[Table]) -> list[int]:
    widths = [6] * max(len(table.columns) for table in tables)
    for table in tables:
        sample = replace(table, rows=table.rows[:: max(len(table.rows) // 500, 1)])
        for cells in ([column.title for column in table.columns], *sample.shown_rows()):
            for index, cell in enumerate(cells):
                widths[index] = min(max(widths[index], len(_as_wide_as_shown(cell))), WIDEST)
    return widths
