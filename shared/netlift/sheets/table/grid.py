"""The cells of a file, before any meaning is given to them."""

from dataclasses import dataclass, field

from netlift.sheets.table.cells import Cell
from netlift.sheets.table.headers import header_score
from netlift.sheets.table.options import SheetOptions

HEADER_WITHIN = 100  # rows that are not empty

Row = tuple[int, list[Cell]]  # its number as Excel shows it, and its cells


@dataclass
class Grid:
    rows: list[Row]  # without the empty ones
    delimiter: str = ""  # none in a workbook
    remarks: list[str] = field(default_factory=list)


def find_header(rows: list[Row], options: SheetOptions) -> tuple[int, int]:
    """The score and the index of the first row that looks most like a header."""
    scores = [header_score(cells, options) for _, cells in rows[:HEADER_WITHIN]]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)
