"""Telling a table's rows from what surrounds them: titles, totals, repeated headers and notes."""

import re
from functools import lru_cache

from netlift.sheets.table.cells import (
    SUMMARY_WORD,
    Cell,
    is_blank,
    is_spreadsheet_error,
    looks_like_number,
    shown,
    yes_or_no,
)
from netlift.sheets.table.columns import COUNTS, MEASURES, TALLIES
from netlift.sheets.table.dates import looks_like_date, month_number
from netlift.sheets.table.day_words import is_day_word
from netlift.sheets.table.grid import Row, rows_where, without_rows
from netlift.sheets.table.headers import HeaderMap
from netlift.sheets.table.totals_rows import set_apart, unlabelled_totals

_KEYS = ("date", "day", "age", "station", "species", "size_group")


@lru_cache(maxsize=4096)
def _says_total(cell: Cell) -> bool:
    return bool(SUMMARY_WORD.fullmatch(shown(cell)))


class Layout:
    """`rows` is the table itself; `skipped` and `faults` say what became of the rest."""

    def __init__(self, header: list[Cell], below: list[Row], mapping: HeaderMap, across: list[int]) -> None:
        """`across` are the columns that hold fish and are yet to be reshaped."""
        self._places, self._across = mapping.places, across
        self.skipped: list[tuple[int, str]] = []
        width = len(header)
        for _, cells in below:
            if len(cells) < width:
                cells += [""] * (width - len(cells))
        self.rows = without_rows(below, self._rows_that_are_no_data(header, below))
        while self.rows and self._is_note(self.rows[-1][1]):
            self.skipped.append((self.rows.pop()[0], "a note"))
        totals, self.faults = unlabelled_totals(self.rows, self._places)
        self.skipped += [(number, "totals") for number in totals]
        self.rows = without_rows(self.rows, totals)

    def _rows_that_are_no_data(self, header: list[Cell], below: list[Row]) -> set[int]:
        """The numbers of repeated headers, of labelled totals, and of rows with nothing in a column that is read."""
        first = next(index for index, cell in enumerate(header) if cell != "")
        labelling = {first, min(self._places.values(), default=0)}
        labelling.update(self._places[column] for column in _KEYS if column in self._places)
        read = [*self._places.values(), *self._across]
        counts = [*(self._places[column] for column in COUNTS if column in self._places), *self._across]

        def is_doubtful(label: Cell) -> bool:
            return is_blank(label) or label == header[first] or _says_total(label)

        numbers = set()
        for number, cells in rows_where(below, labelling, is_doubtful) if self._places else below:
            if cells[: len(header)] == header:
                self.skipped.append((number, "the header again"))
            elif any(_says_total(cells[index]) for index in labelling):
                self.skipped.append((number, "totals"))
            elif not all(is_blank(cells[i]) for i in read) or any(is_spreadsheet_error(cells[i]) for i in counts):
                continue
            numbers.add(number)
        return numbers

    def _is_full(self, cells: list[Cell], numeric: bool) -> bool:
        """Whether the row fills every column that the first row does, with a number wherever that has one."""
        first = self.rows[0][1]
        usual = {column: index for column, index in self._places.items() if not is_blank(first[index])}
        if any(is_blank(cells[index]) for index in usual.values()):
            return False
        figures = [index for column, index in usual.items() if column in (*COUNTS, *MEASURES)]
        if not numeric and any(looks_like_number(first[index]) for index in figures):
            return False
        if len(usual) > 2:
            return True
        # Two cells, as in "Estimate, 755", are a note unless the days are words too, or the row above has this day.
        if "day" not in usual or not numeric:
            return False
        day = usual["day"]
        return is_day_word(first[day]) or (len(self.rows) > 1 and self.rows[-2][1][day] == cells[day])

    def _is_note(self, cells: list[Cell]) -> bool:
        """Whether the last row is a note. A row that may have a date is kept as data, so that its faults show."""
        texts = {column: shown(cells[index]) for column, index in self._places.items() if not is_blank(cells[index])}
        figures = [texts[column] for column in (*COUNTS, *MEASURES) if column in texts]
        figures += [shown(cells[index]) for index in self._across]
        numeric = any(looks_like_number(text) or yes_or_no(text) is not None for text in figures)
        if self._is_full(cells, numeric):
            return False
        if when := texts.get("date") or texts.get("day") or texts.get("age"):
            words = re.findall(r"[^\W\d_]+", when.lower())
            may_be_a_day = looks_like_date(when) or (
                numeric and (re.search("[0-9]", when) or any(map(month_number, words)))
            )
            return len("".join(words)) > 4 and not may_be_a_day
        opening = next(shown(cell) for cell in cells if not is_blank(cell))
        if opening.endswith(":"):
            return True
        if numeric:
            return False
        # In a sheet of counts, a row with no count and no station is a note. In a sheet with one fish a row,
        # a species alone may be a fish, so it is a note only when an empty row sets it apart.
        has_counts = any(column in self._places for column in TALLIES)
        return (
            len(opening.split()) > 3
            or ":" in opening
            or (has_counts and "station" not in texts)
            or (len(texts) == 1 and set_apart(self.rows))
        )
