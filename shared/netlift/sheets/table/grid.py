"""The cells of a file, before any meaning is given to them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from netlift.progress import PROGRESS_EVERY, Progress
from netlift.sheets.table.cells import Cell
from netlift.sheets.table.faults import MAX_ROWS
from netlift.sheets.table.headers import header_score
from netlift.sheets.table.options import SheetOptions

HEADER_WITHIN = 100  # rows that are not empty

Row = tuple[int, list[Cell]]  # its number as Excel shows it, and its cells


class RowOfFile(int):
    """A row's number where several files are read. It prints as "12 of fish.csv", and equals no other file's row."""

    _label: str

    @classmethod
    def of(cls, number: int, file_index: int, file_name: str) -> "RowOfFile":
        row = cls(file_index * (MAX_ROWS + 1) + number)
        row._label = f"{number} of {file_name}"
        return row

    def __str__(self) -> str:
        return self._label

    def __format__(self, form: str) -> str:
        return self._label


@dataclass
class Grid:
    rows: list[Row]  # without the empty ones
    delimiter: str = ""  # none in a workbook
    remarks: list[str] = field(default_factory=list)
    uncalculated: set[tuple[int, int]] = field(default_factory=set)  # row number and column index of such formulas


def collect_rows(rows: Iterator[Row], progress: Progress) -> list[Row]:
    collected: list[Row] = []
    while batch := list(islice(rows, PROGRESS_EVERY)):
        collected += batch
        if len(batch) == PROGRESS_EVERY:
            progress("Reading rows", len(collected), 0)
    return collected


def rows_where(rows: list[Row], indexes: Iterable[int], test: Callable[[Cell], bool]) -> list[Row]:
    """Those in which any of these columns has a cell that passes the test. Equal cells are tested once."""
    numbers: set[int] = set()
    for index in indexes:
        if passing := set(filter(test, {cells[index] for _, cells in rows})):
            numbers.update(number for number, cells in rows if cells[index] in passing)
    return [row for row in rows if row[0] in numbers] if numbers else []


def without_rows(rows: list[Row], numbers: set[int]) -> list[Row]:
    return [row for row in rows if row[0] not in numbers] if numbers else rows


def find_header(rows: list[Row], options: SheetOptions) -> tuple[int, int]:
    """The score and the index of the first row that looks most like a header."""
    scores = [header_score(cells, options) for _, cells in rows[:HEADER_WITHIN]]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)
