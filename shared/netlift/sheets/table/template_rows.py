"""The unused rows of a form for single fish, which hold only what was filled in ahead."""

from netlift.sheets.table.cells import Cell, is_blank, shown, yes_or_no
from netlift.sheets.table.columns import COUNTS, OF_ONE_FISH, TALLIES
from netlift.sheets.table.grid import Row, rows_where

FEWEST_FILLED_AHEAD = 3  # rows. One or two bare rows at the end are more likely fish that were not measured

_OF_A_RECORD = (*OF_ONE_FISH, "recovered_tag", "history", "mark", "mark_applied", "note", "lift_note", "envelope")


def without_template_rows(rows: list[Row], places: dict[str, int]) -> list[Row]:
    """Call it before blanks are filled from above, which would give these rows a date."""
    when = places.get("date", places.get("day"))
    if when is None or any(name in places for name in (*TALLIES, "lift")) or places.keys().isdisjoint(OF_ONE_FISH):
        return rows
    of_a_record = [places[name] for name in _OF_A_RECORD if name in places]
    flags = [places[name] for name in COUNTS if name in places]
    may_be_filled_ahead = flags + [places[name] for name in ("species", "station", "effort", "fate") if name in places]

    def is_bare(cells: list[Cell]) -> bool:
        return all(is_blank(cells[i]) for i in of_a_record) and all(_says_no(cells[i]) for i in flags)

    undated = [cells for _, cells in rows_where(rows, [when], is_blank)]
    if not undated:
        return rows
    end = len(rows)
    # Where dates are written once for a block, an undated row with only a species is a fish that was not measured.
    if all(map(is_bare, undated)):
        last = [rows[-1][1][i] for i in may_be_filled_ahead]
        while end and is_blank(rows[end - 1][1][when]) and [rows[end - 1][1][i] for i in may_be_filled_ahead] == last:
            end -= 1
        if len(rows) - end < FEWEST_FILLED_AHEAD:
            end = len(rows)
    return [
        (number, cells)
        for number, cells in rows[:end]
        if not (is_blank(cells[when]) and is_bare(cells) and all(is_blank(cells[i]) for i in may_be_filled_ahead))
    ]


def _says_no(cell: Cell) -> bool:
    return is_blank(cell) or shown(cell) == "0" or yes_or_no(cell) is False
