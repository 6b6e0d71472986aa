"""Finding totals rows by their arithmetic. Taken for data, they would count every fish twice."""

import re

from netlift.sheets.table.cells import SUMMARY_WORD, Cell, as_number, is_blank, looks_like_number, shown
from netlift.sheets.table.columns import COUNTS, TALLIES
from netlift.sheets.table.grid import Row

_WHEN = ("date", "day", "age")
_WHERE_AND_WHAT = ("station", "species", "size_group")
_OF_THE_FISH = ("length", "tag", "mark", "sex")
_ALL = re.compile(r"(all|combined|both)\b.{0,20}", re.I)
_LABEL_IT = "If it is a totals row, label it Total; if not, fill in its date and station"


def set_apart(rows: list[Row]) -> bool:
    """Whether an empty row sets the last row apart, in a table that has no other."""
    return len(rows) > 1 and rows[-1][0] - rows[-2][0] > 1 and rows[-2][0] - rows[0][0] == len(rows) - 2


def unlabelled_totals(rows: list[Row], places: dict[str, int]) -> tuple[set[int], list[tuple[int, str]]]:
    """The rows that are surely totals or subtotals, and faults for those that may be."""
    if len(rows) < 3 or "lift" in places or not places.keys() & TALLIES:
        return set(), []
    table = _Table(rows, places)
    suspects = [index for index in range(1, len(rows)) if table.may_be_totals(index)]
    spans: dict[int, int] = {}  # each row that adds up others, and how many
    for index in suspects:
        if span := table.rows_added_up(index, spans):
            spans[index] = span
    last = len(rows) - 1
    sums = [index for index, span in spans.items() if span > 1]  # a "sum" of one row may be chance
    data_rows = len(rows) - len(spans)
    ends_in_grand_total = spans.get(last) == data_rows and (table.has_keys or set_apart(rows))

    def faults_at(indexes: list[int], why: str) -> list[tuple[int, str]]:
        return [(rows[index][0], f"{why}. {_LABEL_IT}") for index in indexes]

    if len(sums) > 1 or (sums and ends_in_grand_total) or any(map(table.is_labelled, sums)):
        # In a sheet with subtotals, a row that looks like one but does not add up is probably a mistake.
        has_subtotals = any(index != last for index in spans)
        slips = [index for index in suspects if has_subtotals and index not in spans]
        return {rows[index][0] for index in spans}, faults_at(slips, "it looks like a subtotal, but does not add up")
    if sums and (table.has_keys or last > 2):
        return set(), faults_at(sums, "its counts are the sums of those above")
    if "length" in places and not places.keys() & {"date", "day", "station", "species"}:
        return set(), []  # in a list of lengths, a last row with no age or size group is fish that were only counted
    if not sums and table.has_keys and [i for i in range(len(rows)) if table.has_no_key(i)] == [last]:
        return set(), faults_at([last], "it has counts but no day")
    return set(), []


class _Table:
    def __init__(self, rows: list[Row], places: dict[str, int]) -> None:
        self._rows = [cells for _, cells in rows]
        self._when, self._where, self._fish, self._counts = (
            [places[name] for name in names if name in places]
            for names in (_WHEN, _WHERE_AND_WHAT, _OF_THE_FISH, COUNTS)
        )
        self.has_keys = bool(self._when or self._where)
        self._free_text = [
            i
            for i in range(len(self._rows[0]))
            if i not in places.values() or i in (places.get("gear"), places.get("note"))
        ]

    def _blank(self, index: int, columns: list[int]) -> bool:
        return all(is_blank(self._rows[index][column]) for column in columns)

    def has_no_key(self, index: int) -> bool:
        return self._blank(index, self._when + self._where)

    def is_labelled(self, index: int) -> bool:
        cells = self._rows[index]
        # "All" on the first row too is the name of a station or species, and sums nothing.
        in_a_key = any(
            cells[c] != self._rows[0][c] and _ALL.fullmatch(shown(cells[c])) for c in self._when + self._where
        )
        return in_a_key or any(SUMMARY_WORD.fullmatch(shown(cells[i])) for i in self._free_text if i < len(cells))

    def may_be_totals(self, index: int) -> bool:
        """Whether it is labelled as totals, or ends a block and leaves blank what a row of data would fill in."""
        if not self.has_keys:
            return index == len(self._rows) - 1
        says_less = self._blank(index, (self._where or self._when) + self._fish)
        if says_less:
            ends_a_block = index >= len(self._rows) - 2 or not self._blank(index + 1, self._where or self._when)
            if ends_a_block:
                return True
        return self.is_labelled(index)

    def rows_added_up(self, index: int, totals: dict[int, int]) -> int:
        """How many rows just above it add up to this one, other totals aside. 0 if none do."""
        left = {
            column: _value(self._rows[index][column])
            for column in self._counts
            if looks_like_number(self._rows[index][column])
        }
        if not any(left.values()):
            return 0
        span = 0
        for above in reversed(range(index)):
            if above not in totals:
                span += 1
                left = {column: rest - _value(self._rows[above][column]) for column, rest in left.items()}
                if min(left.values()) < 0:
                    break
                opens_a_block = above == 0 or (self.has_keys and not self.has_no_key(above))
                if not any(left.values()) and opens_a_block:
                    return span
        return 0


def _value(cell: Cell) -> float:
    """Enough to compare sums of counts, before the sheet's decimal mark is known."""
    if not looks_like_number(cell):
        return 0
    point_separates_thousands = shown(cell)[-4:-3] == "."  # as in 1.234
    return as_number(cell, "comma" if point_separates_thousands else "point") or 0
