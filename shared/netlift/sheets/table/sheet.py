"""A table found in a file, read a column at a time. Catch sheets and age tables both start here."""

import re
from collections.abc import Callable
from copy import copy, deepcopy
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TypeVar

from netlift.progress import Progress, no_progress
from netlift.records.codes import fold
from netlift.records.days import Day
from netlift.sheets.table import faults
from netlift.sheets.table.annulus_columns import gather_annuli
from netlift.sheets.table.cells import (
    Cell,
    as_count,
    as_number,
    as_text,
    decimal_mark_of,
    is_blank,
    looks_like_number,
    shown,
)
from netlift.sheets.table.columns import COUNTS, MEASURES
from netlift.sheets.table.dates import MONTHS, DateReader, full_year, month_number
from netlift.sheets.table.day_words import number_day_words
from netlift.sheets.table.faults import BadRowsError, SheetError
from netlift.sheets.table.fill_down import fill_down, stray_blanks
from netlift.sheets.table.grid import Grid, Row, find_header
from netlift.sheets.table.headers import HeaderError, HeaderMap, QuestionsError, map_headers
from netlift.sheets.table.layout import Layout
from netlift.sheets.table.occasions import question_of_occasions
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Advisory
from netlift.sheets.table.template_rows import without_template_rows
from netlift.sheets.table.text_files import read_text_file
from netlift.sheets.table.unit_rows import units_in_row

T = TypeVar("T")


def open_sheet(path: Path, options: SheetOptions, progress: Progress = no_progress) -> "Sheet":
    """One file as it stands. `netlift.sheets.shapes` also reads several files, and tables of other shapes."""
    sheet = Sheet(read_grid(path, options, progress), options)
    sheet.keep_matching()
    return sheet


def read_grid(path: Path, options: SheetOptions, progress: Progress = no_progress) -> Grid:
    if path.stat().st_size > faults.MAX_FILE_BYTES:
        raise SheetError(f"{path.name} is larger than {faults.MAX_FILE_BYTES // 1024**2} MB. Split it up.")
    data = path.read_bytes()
    if data.startswith(b"PK\x03\x04"):
        from netlift.sheets.table.workbooks import read_workbook  # openpyxl is slow to import

        return read_workbook(data, options, progress)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SheetError("This is an old .xls workbook, or one with a password. Save it as XLSX or CSV.")
    return read_text_file(data, options, progress)


class Sheet:
    def __init__(self, grid: Grid, options: SheetOptions) -> None:
        if not grid.rows:
            raise SheetError("The file is empty.")
        self.options, self.remarks, self._delimiter = options, grid.remarks, grid.delimiter
        self.summary = ""  # what the rows turned out to be, once they have been read
        self.advisories: list[Advisory] = []
        score, index = find_header(grid.rows, options)
        header = grid.rows[index][1]
        if not score and not options.columns and not options.across:
            first = HeaderMap([shown(cell) for cell in header])
            if question := question_of_occasions(dict(enumerate(first.headers)), grid.rows[index + 1 :]):
                raise QuestionsError([question], first)
            raise HeaderError(
                "No header such as date, species, caught or age was found. Add a header row, or give --column. "
                "For capture histories, give --column history=HEADER. For a column to each pass, give --across.",
                first,
            )
        self.mapping = map_headers(header, replace(options, ignore=(*options.ignore, *options.headers_across)))
        self.has_passes = self._take_passes_as_days()
        self.without_fish: set[int] = set()  # the numbers of rows that reshaping made to stand for a lift alone
        below = grid.rows[index + 1 :]
        skipped = [(number, "above the header") for number, _ in grid.rows[:index]]
        if below and (units := units_in_row(below[0][1], self.mapping)):
            self.mapping.units |= units
            skipped.append((below.pop(0)[0], "the units"))
        across = [self.mapping.find(name, "--across") for name in options.headers_across]
        # To tell fish from totals and notes, the first of the columns across stands in for a count.
        counted = replace(self.mapping, places={"count": across[0]} | self.mapping.places) if across else self.mapping
        layout = Layout(header, below, counted, across)
        self.rows, self.faults = without_template_rows(layout.rows, counted.places), layout.faults
        self.template_rows = len(layout.rows) - len(self.rows)
        self._remark_on(skipped + layout.skipped)
        to_fill = {self.place(header, "--fill-down") for header in options.fill_down}
        self.advisories += stray_blanks(self.rows, counted, to_fill)
        self.remarks += fill_down(self.rows, counted, to_fill)
        self.all_rows = self.rows  # with those that --where and --by leave out
        self._refuse_uncalculated(grid.uncalculated, across)
        if grid.delimiter:
            self._refuse_stray_cells(len(header))
        gather_annuli(self)

    def _take_passes_as_days(self) -> bool:
        """Beside a column of days, passes count only when the user named them."""
        if "pass" not in self:
            return False
        places = self.mapping.places
        passes = places.pop("pass")
        if "day" in self:
            if "pass" not in self.mapping.chosen:
                return False
            if "date" not in self and "month" not in self:
                places["date"] = places["day"]
            self.leave_out("day", "month")
        places["day"] = passes
        return True

    def _refuse_stray_cells(self, width: int) -> None:
        why = f'it has more cells than the header. Is there a stray "{self._delimiter}"?'
        for number, cells in self.rows:
            if len(cells) > width and any(map(looks_like_number, cells[width:])):
                self.faults.append((number, why))

    def _refuse_uncalculated(self, formulas: set[tuple[int, int]], across: list[int]) -> None:
        if not formulas:
            return
        read = {*self.mapping.places.values(), *across}
        why = "has a formula that was never calculated. Open the workbook in Excel and save it"
        for number, _ in self.rows:
            self.faults += [(number, f"{self.mapping.headers[i]} {why}") for i in read if (number, i) in formulas]

    def with_rows(self, rows: list[Row]) -> "Sheet":
        """A sheet of these rows, which can be reshaped and read without changing this one."""
        part = copy(self)
        part.mapping, part.remarks = deepcopy(self.mapping), list(self.remarks)
        part.advisories = list(self.advisories)
        part.rows = [(number, list(cells)) for number, cells in rows]
        numbers = {number for number, _ in rows}
        part.faults = [fault for fault in self.faults if fault[0] in numbers]
        part.without_fish = self.without_fish & numbers
        return part

    def add_header(self, header: str) -> int:
        """Add a blank column on the right, and return its index."""
        index = len(self.mapping.headers)
        self.mapping.headers.append(header)
        for _, cells in self.rows:
            cells[index:] = [""]
        return index

    def blank_cells(self) -> list[Cell]:
        return [""] * len(self.mapping.headers)

    def ensure(self, column: str) -> int:
        """The index of a column that reshaping fills in. It is added if it is new, and is never asked about."""
        if column not in self:
            self.mapping.places[column] = self.add_header(column)
        self.mapping.chosen.add(column)
        return self.mapping.places[column]

    def leave_out(self, *columns: str) -> None:
        for column in columns:
            if column in self:
                self.mapping.waived.add(self.mapping.places.pop(column))

    def header(self, column: str) -> str:
        return self.mapping.headers[self.mapping.places[column]]

    def __contains__(self, column: str) -> bool:
        return column in self.mapping.places

    @property
    def has_days(self) -> bool:
        return "date" in self or "day" in self

    def cells(self, column: str) -> list[Cell]:
        index = self.mapping.places[column]
        return [cells[index] for _, cells in self.rows]

    def read(self, column: str, reader: Callable[[Cell], T]) -> list[T]:
        """A cell that cannot be read is noted as a fault, and is read as a blank."""
        if column not in self:
            return [reader("")] * len(self.rows)
        return self._read(self.cells(column), self.header(column), reader)

    def _read(self, cells: list[Cell], header: str, reader: Callable[[Cell], T]) -> list[T]:
        values, bad = {}, {}
        for cell in dict.fromkeys(cells):
            try:
                values[cell] = reader(cell)
            except ValueError as error:
                values[cell] = reader("")
                bad[cell] = f'{header} "{shown(cell)[:40]}" {error}'
        self._note_faults(cells, bad)
        return [values[cell] for cell in cells]

    def _note_faults(self, cells: list[Cell], fault_of: dict[Cell, str]) -> None:
        if fault_of:
            rows = zip(self.rows, cells, strict=True)
            self.faults += [(number, fault_of[cell]) for (number, _), cell in rows if cell in fault_of]

    def counts(self, column: str) -> list[int | None]:
        return self.read(column, partial(as_count, decimal=self.decimal))

    def numbers(self, column: str) -> list[float | None]:
        return self.read(column, partial(as_number, decimal=self.decimal))

    @cached_property
    def decimal(self) -> str | None:
        """The sheet's decimal mark, or None when nothing shows it."""
        if self.options.decimal:
            return self.options.decimal
        cells = {cell for column in (*COUNTS, *MEASURES) if column in self for cell in self.cells(column)}
        marks = {mark for mark in map(decimal_mark_of, cells) if mark}
        if len(marks) == 1:
            return marks.pop()
        return "point" if self._delimiter == "," and not marks else None

    def days(self) -> list[Day | None] | None:
        """None when the sheet has no column of days."""
        if not self.has_days:
            return None
        column = self._day_column()
        cells = self.cells(column)
        if column == "day" and "month" in self:
            cells = list(map(_day_of_month, cells, self.cells("month")))
        distinct = list(dict.fromkeys(cells))
        self._note_faults(cells, dict.fromkeys(filter(is_blank, distinct), f"it has no {column}"))
        if column == "day" and (numbers := self._numbers_of_day_words(distinct)):
            return [numbers.get(cell) for cell in cells]
        year = self.options.year or self._own_year()
        try:
            reader = DateReader.for_column(distinct, self.options, year)
        except SheetError:  # the rows that were left out may settle the order of day and month
            reader = DateReader.for_column(dict.fromkeys([*distinct, *self._all_cells(column)]), self.options, year)
        days = self._read(cells, self.header(column), reader.read)
        reader.check_one_year()
        self._refuse_mixed_days(cells, days)
        return days

    def _own_year(self) -> int | None:
        years = set(self.read("year", as_text))
        return full_year(min(years)) if len(years) == 1 and re.fullmatch(r"([0-9]{2}){1,2}", min(years)) else None

    def _refuse_mixed_days(self, cells: list[Cell], days: list[Day | None]) -> None:
        kinds = {cell: type(day) for cell, day in dict(zip(cells, days, strict=True)).items() if day is not None}
        first_kind = next(iter(kinds.values()), None)
        why = "mixes dates and day numbers in one column"
        self._note_faults(
            cells, {cell: f'"{shown(cell)}" {why}' for cell, kind in kinds.items() if kind is not first_kind}
        )

    def _all_cells(self, column: str) -> list[Cell]:
        index = self.mapping.places[column]
        return [cells[index] for _, cells in self.all_rows if index < len(cells)]

    def _numbers_of_day_words(self, cells: list[Cell]) -> dict[Cell, int]:
        numbers = number_day_words(cells)
        names = {number: shown(cell) for cell, number in numbers.items()}
        listed = ", ".join(f"{number} is {names[number]}" for number in sorted(names)[:12])
        if numbers and (remark := f"The days are named by words: {listed}.") not in self.remarks:
            self.remarks.append(remark)
        return numbers

    def _day_column(self) -> str:
        """With both a date and a day, the one that is not used counts as ignored."""
        if "date" in self and "day" in self:
            pairs = set(zip(self.cells("date"), self.cells("day"), strict=True))
            if not {"date", "day"} & self.mapping.chosen and len(pairs) > len({date for date, _ in pairs}):
                why, ignore_if = "divides a date into several samples", "a date's samples are to be added up"
                raise self.mapping.ask(self.mapping.places["day"], ["day"], why, ignore_if=ignore_if)
            self.leave_out("date" if "day" in self.mapping.chosen else "day")
        return "date" if "date" in self else "day"

    def require_one(self, column: str) -> None:
        """Refuse to add up several lakes or years as though they were one."""
        if column not in self or any(self.place(name) == self.mapping.places[column] for name, _ in self.options.where):
            return
        texts = filter(None, map(as_text, dict.fromkeys(self.cells(column))))
        values = list({fold(text): text for text in texts}.values())
        if len(values) > 1:
            header = self.header(column)
            raise SheetError(
                f"The sheet has more than one {column} ({', '.join(values[:8])}). Choose with "
                f'--where "{header}={values[0]}", take each apart with --by "{header}", '
                f'or take them as one with --ignore "{header}".'
            )

    def raise_faults(self) -> None:
        if self.faults:
            raise BadRowsError(self.faults)

    def _remark_on(self, skipped: list[tuple[int, str]]) -> None:
        for reason in dict.fromkeys(reason for _, reason in skipped):
            rows = sorted(number for number, why in skipped if why == reason)
            listed = ", ".join(map(str, rows[:12]))
            if len(rows) > 12:
                listed += f" and {len(rows) - 12:,} more"
            noun = "rows" if len(rows) > 1 else "row"
            self.remarks.append(f"Skipped {noun} {listed}: {reason}.")

    def place(self, name: str, option: str = "--where") -> int:
        if fold(name) in self.mapping.places and fold(name) not in map(fold, self.mapping.headers):
            return self.mapping.places[fold(name)]
        if fold(name) in self.mapping.other_names:
            return self.mapping.other_names[fold(name)]
        return self.mapping.find(name, option)

    def keep_matching(self) -> None:
        """Values given for one header are alternatives; different headers must all match."""
        wanted: dict[int, set[str]] = {}
        for name, value in self.options.where:
            wanted.setdefault(self.place(name), set()).add(fold(value))
        for index, values in wanted.items():
            texts = {cell: as_text(cell) for cell in dict.fromkeys(cells[index] for _, cells in self.rows)}
            if self.faults:  # a row that is blank here may be blank because of its fault
                others = {number for number, cells in self.rows if fold(texts[cells[index]]) not in {"", *values}}
                self.faults = [fault for fault in self.faults if fault[0] not in others]
            self.rows = [row for row in self.rows if fold(texts[row[1][index]]) in values]
            if not self.rows:
                seen = ", ".join(list(filter(None, texts.values()))[:12])
                raise SheetError(f'No row matches --where. "{self.mapping.headers[index]}" holds: {seen}.')
            self.mapping.waived.add(index)
            if index == self.mapping.places.get("species") and "age" not in self:
                self.remarks.append("With --where, a lift with no row of that species is left out, and is not a zero.")


def _day_of_month(day: Cell, month: Cell) -> Cell:
    name = as_text(month).lower()
    if name.isdecimal() and 1 <= int(name) <= 12:
        name = MONTHS[int(name) - 1][:3]
    return f"{shown(day)} {name}" if month_number(name) else f"{shown(day)} of month {name}"
