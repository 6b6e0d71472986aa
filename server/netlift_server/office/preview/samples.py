"""What each column of an upload holds, found before any meaning is given to it, so also when the reading fails."""

import html
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from netlift.progress import Progress
from netlift.sheets.table.cells import as_text, looks_like_number, shown
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.grid import Grid, find_header
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import read_grid

MOST_CODES = 30
_MOST_LISTING_BYTES = 1024**2


@dataclass
class ColumnSample:
    header: str
    rows_with: Counter[str] = field(default_factory=Counter)  # each value in order of appearance; a blank is ""

    @property
    def values(self) -> list[str]:
        return [value for value in self.rows_with if value]

    @property
    def codes(self) -> list[str]:
        """The values that can be given a meaning. In a column of many values, those are its words."""
        if len(self.rows_with) <= MOST_CODES:
            return list(self.rows_with)
        commonest_first = [value for value, _ in self.rows_with.most_common()]
        return [value for value in commonest_first if value and not looks_like_number(value)][:MOST_CODES]

    @property
    def may_name_groups(self) -> bool:
        """Whether its values could be lakes or sites: there are several, and they are words or they repeat."""
        repeats = len(self.values) <= self.rows_with.total() / 2
        return len(self.values) > 1 and (repeats or not all(map(looks_like_number, self.values)))


@dataclass
class Samples:
    columns: dict[str, ColumnSample] = field(default_factory=dict)  # by header, over all the files
    worksheets: list[str] = field(default_factory=list)


def sample_files(paths: Sequence[Path], options: SheetOptions, progress: Progress) -> Samples:
    samples = Samples()
    for path in paths:
        with suppress(SheetError):  # the reading meets the same fault, and reports it
            samples.worksheets += [name for name in _worksheets(path) if name not in samples.worksheets]
            _add_columns(samples, read_grid(path, options, progress), options)
    return samples


def _worksheets(path: Path) -> list[str]:
    """Empty for a text file, and for a damaged workbook."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open("xl/workbook.xml") as contents:
            listing = contents.read(_MOST_LISTING_BYTES).decode(errors="replace")
    except (zipfile.BadZipFile, zlib.error, KeyError, OSError, EOFError, RuntimeError):
        return []
    return [html.unescape(name) for name in re.findall(r'<(?:\w+:)?sheet\b[^<]*?\sname="([^"]*)"', listing)]


def _add_columns(samples: Samples, grid: Grid, options: SheetOptions) -> None:
    if not grid.rows:
        return
    _, header_index = find_header(grid.rows, options)
    rows = [cells for _, cells in grid.rows[header_index + 1 :]]
    for place, heading in enumerate(grid.rows[header_index][1]):
        if header := " ".join(shown(heading).split()):
            column = samples.columns.setdefault(header, ColumnSample(header))
            for cell, count in Counter(cells[place] if place < len(cells) else "" for cells in rows).items():
                column.rows_with[as_text(cell)] += count
