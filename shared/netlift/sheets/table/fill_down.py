"""Cells that are written only on the first row of their block."""

from collections.abc import Iterator
from itertools import groupby

from netlift.sheets.table.cells import Cell, is_blank, shown
from netlift.sheets.table.columns import COUNTS, OF_ONE_FISH
from netlift.sheets.table.grid import Row, rows_where
from netlift.sheets.table.headers import HeaderError, HeaderMap
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Advisory, Choice
from netlift.wording import counted

_ALWAYS = ("date", "day", "month", "year", "lake", "station")


def fill_down(rows: list[Row], mapping: HeaderMap, asked_for: set[int]) -> list[str]:
    """Fill blanks from the cell above, and return what to tell the user.

    A sheet with a lift column was written by a program, so a blank species or station there is left blank.
    """
    places, remarks = mapping.places, []
    table = [cells for _, cells in rows]
    may_be_in_blocks = [places[name] for name in ("species", "size_group") if name in places]
    if "lift" not in places and rows_where(rows, may_be_in_blocks, lambda cell: cell == ""):
        with_fish = [cells for _, cells in _with_fish(rows, places)]
        if "size_group" in places and "length" not in places and places["size_group"] not in asked_for:
            _ask_about_size_groups(with_fish, mapping)
        if "species" in places and _is_in_blocks(with_fish, places["species"], places):
            _fill(table, places["species"], with_fish)
            remarks.append("A row of fish with no species takes the species above it.")
    for column in {*_always_filled(places).values(), *asked_for}:
        _fill(table, column, table)
    return remarks


def stray_blanks(rows: list[Row], mapping: HeaderMap, asked_for: set[int]) -> Iterator[Advisory]:
    """Call before `fill_down`. Blanks in a column that is otherwise written on every row may be slips, not blocks."""
    columns = {name: column for name, column in _always_filled(mapping.places).items() if column not in asked_for}
    if not rows_where(rows, columns.values(), lambda cell: cell == ""):
        return
    with_fish = _with_fish(rows, mapping.places)
    for name, column in columns.items():
        if numbers := _doubtful_blanks(with_fish, column):
            header, first = mapping.headers[column], "row" if len(numbers) == 1 else "the first is row"
            text = (
                f'"{header}" is blank on {counted(len(numbers), "row")} ({first} {numbers[0]}), though the others '
                "repeat it. Each blank is taken to be as above. If that is wrong, fill it in."
            )
            is_right = Choice("only if each is as above", SheetOptions(fill_down=(header,)))
            yield Advisory(text, header, choices=(is_right,), warns=name != "station")


def _doubtful_blanks(rows: list[Row], column: int) -> list[int]:
    """Their row numbers. There are none if the column is in blocks, and a blank between two equal cells is not one."""
    runs = [(cell, [number for number, _ in run]) for cell, run in groupby(rows, key=lambda row: row[1][column])]
    written = [cells[column] for _, cells in rows if cells[column] != ""]
    if len(written) - len(set(written)) <= len(rows) - len(written):  # a sheet in blocks has more blanks than repeats
        return []
    cells = [cell for cell, _ in runs] + [""]
    return [
        number
        for place, (cell, numbers) in enumerate(runs)
        if cell == "" and place > 0 and cells[place - 1] != cells[place + 1]
        for number in numbers
    ]


def _always_filled(places: dict[str, int]) -> dict[str, int]:
    return {name: places[name] for name in _ALWAYS if name in places and not (name == "station" and "lift" in places)}


def _with_fish(rows: list[Row], places: dict[str, int]) -> list[Row]:
    of_fish = [places[name] for name in (*COUNTS, *OF_ONE_FISH) if name in places]
    return rows_where(rows, of_fish, lambda cell: not is_blank(cell) and shown(cell) != "0")


def _fill(table: list[list[Cell]], column: int, wanted: list[list[Cell]]) -> None:
    above: Cell = ""
    blanks = {id(cells) for cells in wanted if cells[column] == ""}
    if not blanks:
        return
    for cells in table:
        if cells[column] != "":
            above = cells[column]
        elif id(cells) in blanks:
            cells[column] = above


def _is_in_blocks(table: list[list[Cell]], column: int, places: dict[str, int]) -> bool:
    """Whether the column's blanks look deliberate: they are half the rows or more, or each also has no date."""
    blank = [cells for cells in table if cells[column] == ""]
    when = [places[name] for name in ("date", "day") if name in places]
    continuing = bool(when) and all(cells[when[0]] == "" for cells in blank)
    return bool(blank) and table[0][column] != "" and (continuing or len(blank) >= max(len(table) / 2, 2))


def _ask_about_size_groups(table: list[list[Cell]], mapping: HeaderMap) -> None:
    """A blank size group has a meaning of its own, so it is never filled unasked."""
    column, when = mapping.places["size_group"], mapping.places.get("date", mapping.places.get("day"))
    if when is not None and any(cells[column] == cells[when] == "" for cells in table) and table[0][column] != "":
        header = mapping.headers[column]
        raise HeaderError(
            f'A blank under "{header}" could repeat the group above, or be unmeasured fish. For the first, give '
            f'--fill-down "{header}". For the second, write NA.',
            mapping,
        )
