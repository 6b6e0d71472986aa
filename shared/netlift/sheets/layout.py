"""Telling a table's rows from what surrounds them: titles, totals, repeated headers and notes."""

from netlift.sheets.cells import SUMMARY_WORD, Cell, as_number, is_blank, looks_like_number, shown, yes_or_no
from netlift.sheets.dates import looks_like_date
from netlift.sheets.grid import Row
from netlift.sheets.headers import Mapping

COUNTS = (
    "unmarked",
    "recaptures",
    "caught",
    "count",
    "marked",
    "returned",
    "dead_unmarked",
    "dead_marked",
    "dead",
    "lost",
)
MEASURES = ("effort", "length", "weight", "temperature", "min_size")
_KEYS = ("date", "day", "age", "station", "species", "size_group")


class Layout:
    """`rows` is the table itself; `skipped` and `faults` say what became of the rest."""

    def __init__(self, header: list[Cell], below: list[Row], mapping: Mapping) -> None:
        self._places = mapping.places
        self._keys = [mapping.places[name] for name in _KEYS if name in mapping.places]
        self._counts = [mapping.places[name] for name in COUNTS if name in mapping.places]
        self.skipped: list[tuple[int, str]] = []
        self.faults: list[tuple[int, str]] = []
        self.rows: list[Row] = []
        first_used = min(mapping.places.values(), default=0)
        first = next(index for index, cell in enumerate(header) if cell != "")
        labelling = {*self._keys, first_used, first}
        kinds: dict[Cell, bool] = {}  # whether a label marks a totals row
        for number, cells in below:
            cells += [""] * (len(header) - len(cells))
            for index in labelling:
                if cells[index] not in kinds:
                    kinds[cells[index]] = bool(SUMMARY_WORD.fullmatch(shown(cells[index])))
            if cells[first] == header[first] and cells[: len(header)] == header:
                self.skipped.append((number, "the header again"))
            elif any(kinds[cells[index]] for index in labelling):
                self.skipped.append((number, "totals"))
            elif not all(is_blank(cells[index]) for index in mapping.places.values()):
                self.rows.append((number, cells))
        while self.rows and self._is_note():
            self.skipped.append((self.rows.pop()[0], "a note"))
        self._drop_unlabelled_totals()

    def _cell(self, row: Row, column: str) -> Cell:
        return row[1][self._places[column]] if column in self._places else ""

    def _is_note(self) -> bool:
        """Whether the last row is prose. One that has a date or a number in its place is data, right or wrong."""
        row = self.rows[-1]
        numeric = (*COUNTS, *MEASURES, "age", "date", "day")
        cells = [self._cell(row, column) for column in numeric]
        words = [shown(cell) for cell in row[1] if not is_blank(cell)]
        opens_with_label = words[0].endswith(":") or words[0].startswith(("#", "*"))
        if opens_with_label and not looks_like_number(words[0].strip("#*")):
            return True
        if any(looks_like_number(cell) or yes_or_no(cell) is not None or looks_like_date(cell) for cell in cells):
            return False
        first_column = next(index for index, cell in enumerate(row[1]) if not is_blank(cell))
        if any(self._places.get(column) == first_column for column in ("date", "day", "age")):
            return sum(letter.isalpha() for letter in words[0]) > 3
        return len(words[0].split()) > 3 or ":" in words[0] or (len(words) == 1 and self._after_gap())

    def _after_gap(self) -> bool:
        """Whether an empty row sets the last row apart, in a table that has no other."""
        return (
            len(self.rows) > 1
            and self.rows[-1][0] - self.rows[-2][0] > 1
            and self.rows[-2][0] - self.rows[0][0] == len(self.rows) - 2
        )

    def _drop_unlabelled_totals(self) -> None:
        """Taken for data, such a row would double the season."""
        if len(self.rows) < 3 or not self._counts:
            return
        number, last = self.rows[-1]
        when = [self._places[name] for name in ("date", "day") if name in self._places] or self._keys
        if any(not is_blank(last[index]) for index in when):
            return
        filled = [index for index in self._counts if looks_like_number(last[index]) and _value(last[index])]
        if not filled or any(_value(last[i]) != sum(_value(cells[i]) for _, cells in self.rows[:-1]) for i in filled):
            if self._keys and self._stands_alone():
                self.faults.append((number, "it has counts but no day. If it is a totals row, label it Total"))
            return
        if self._after_gap() or (self._keys and all(is_blank(last[index]) for index in self._keys)):
            self.skipped.append((self.rows.pop()[0], "totals"))
        elif len(self.rows) > 3:
            self.faults.append(
                (number, "its counts are the sums of those above. If it is a totals row, label it Total")
            )

    def _stands_alone(self) -> bool:
        """Whether the last row is the only one that says nothing of when, where or what."""
        unkeyed = (row for row in self.rows if all(is_blank(row[1][index]) for index in self._keys))
        return next(unkeyed, None) is self.rows[-1]


def _value(cell: Cell) -> float:
    """Enough to compare sums of counts, before the sheet's decimal mark is known."""
    if not looks_like_number(cell):
        return 0
    text = shown(cell)
    return as_number(cell, "comma" if text[-4:-3] == "." else "point") or 0
