"""The cells of a file, before any meaning is given to them."""

from dataclasses import dataclass, field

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


def find_header(rows: list[Row], options: SheetOptions) -> tuple[int, int]:
    """The score and the index of the first row that looks most like a header."""
    scores = [header_score(cells, options) for _, cells in rows[:HEADER_WITHIN]]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)
