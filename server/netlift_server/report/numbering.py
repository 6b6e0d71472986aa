"""Numbers a report's tables and figures in the order in which they are given to it."""

from collections.abc import Iterator, Sequence

from netlift.presentation.chart import Chart
from netlift.presentation.lake_map import LakeMap
from netlift.presentation.table import Table
from netlift_server.report.blocks import CaptionedTable, Figure, FigureRow


class Numbering:
    def __init__(self, prefix: str = "") -> None:
        self._prefix = prefix
        self._tables: list[Table] = []
        self._figures: list[Chart | LakeMap] = []

    def table(self, table: Table, caption: str = "", *, with_header: bool = True) -> CaptionedTable:
        """With no caption, the table's own title serves."""
        self._tables.append(table)
        label = f"Table {self._prefix}{len(self._tables)}"
        return CaptionedTable(label, caption or f"{table.title}.", table, with_header)

    def figure(self, content: Chart | LakeMap, caption: str) -> Figure:
        self._figures.append(content)
        return Figure(f"Figure {self._prefix}{len(self._figures)}", caption, content)

    def has(self, content: Table | Chart) -> bool:
        return content in self._tables or content in self._figures


def in_pairs(figures: Sequence[Figure], inches_high: float = 2.3) -> Iterator[FigureRow]:
    for first in range(0, len(figures), 2):
        yield FigureRow(figures[first : first + 2], inches_high)
