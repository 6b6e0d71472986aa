"""How many fish each row of a catch sheet stands for."""

from collections.abc import Iterable
from functools import cache
from itertools import compress
from typing import Final, Literal, cast

from netlift.records.codes import fold
from netlift.sheets.catch.bare_rows import rows_without_fish
from netlift.sheets.catch.fates import RowCounts, as_fate
from netlift.sheets.table.cells import Cell, as_count, as_text, is_blank, shown, yes_or_no
from netlift.sheets.table.columns import COUNTS, OF_ONE_FISH, TALLIES
from netlift.sheets.table.sheet import Sheet

# What the species column may say for an empty lift.
NO_FISH = {"", "none", "nofish", "nofishcaught", "nothing", "emptynet", "nocatch", "empty"}
_NOTHING = RowCounts(unmarked=0, recaptures=0, marked=0, returned=None, dead_unmarked=0, dead_marked=0, dead=0, fate="")

# A yes in a column of counts. It stands for all the row's fish, however many they turn out to be.
_ALL_FISH: Final = "all"
_RECAPTURE_CODES = {"r": True, "rc": True, "u": False, "um": False, "unmarked": False, "none": False, "nc": False}
_Count = int | Literal["all"]
_Blank = Literal["no fish", "unclear"]


def is_row_per_fish(sheet: Sheet) -> bool:
    return not any(column in sheet for column in TALLIES)


def read_row_counts(sheet: Sheet) -> list[RowCounts | None]:
    """None for a row that records no lift: one that holds only a loss, or is at fault."""
    per_fish = is_row_per_fish(sheet)
    values = {column: _counts_or_flags(sheet, column) for column in COUNTS if column in sheet}
    fates = sheet.read("fate", as_fate)
    unclipped = sheet.read("mark_applied", lambda cell: shown(cell).lower() == "none")
    says_no = per_fish and "species" not in sheet and 0 in values.get("recaptures", [])
    # Where someone writes 0 for no repeats, a blank is a day on which they were not recorded. So it is in an export.
    blank_is_no_repeats = "lift" not in sheet and 0 not in values.get("repeat_recaptures", [0])

    @cache  # a long sheet has only a few different rows, as far as their counts go
    def counts_or_fault(
        blank: _Blank | None, fate: str, unclipped: bool, *cells: _Count | None
    ) -> RowCounts | str | None:
        row = {column: cell for column, cell in zip(values, cells, strict=True) if cell is not None}
        if row.pop("lost", 0) and not any(row.values()):
            return None
        if blank == "no fish" and not any(row.values()):
            return _NOTHING
        if blank == "unclear" and not row:
            return "it could be an unmarked fish or an empty net. Write no, or add a species column"
        try:
            counts = _row(row, sheet, fate, per_fish)
        except ValueError as error:
            return str(error)
        if blank_is_no_repeats and counts.repeat_recaptures is None:
            counts = counts._replace(repeat_recaptures=0)
        if unclipped and counts.marked is None and counts.returned is None:
            counts = counts._replace(marked=0)
        return counts

    blanks = _blank_rows(sheet, says_no=says_no)
    rows = _without_faults(sheet, map(counts_or_fault, blanks, fates, unclipped, *values.values()))
    _ask_about_returned(sheet, rows)
    return rows


def _blank_rows(sheet: Sheet, *, says_no: bool) -> list[_Blank | None]:
    """What each row that describes no fish means, unless it has counts. `says_no` if new fish have a no written."""
    meaning: _Blank = "no fish"
    if "species" in sheet:
        is_empty_net = sheet.read("species", lambda cell: fold(as_text(cell)) in NO_FISH)
        indexes = _describing_no_fish(sheet, compress(range(len(sheet.rows)), is_empty_net))
    elif says_no:
        meaning, indexes = "unclear", _describing_no_fish(sheet, range(len(sheet.rows)))
    else:
        indexes = rows_without_fish(sheet) if is_row_per_fish(sheet) else set()
    blanks: list[_Blank | None] = [None] * len(sheet.rows)
    for index in indexes:
        blanks[index] = meaning
    return blanks


def _describing_no_fish(sheet: Sheet, indexes: Iterable[int]) -> set[int]:
    places = [sheet.mapping.places[column] for column in OF_ONE_FISH if column in sheet]
    return {index for index in indexes if all(is_blank(sheet.rows[index][1][place]) for place in places)}


def _without_faults(sheet: Sheet, outcomes: Iterable[RowCounts | str | None]) -> list[RowCounts | None]:
    """Each fault goes to the sheet, unless its row has one already."""
    at_fault = {number for number, _ in sheet.faults}
    rows: list[RowCounts | None] = []
    for (number, _), outcome in zip(sheet.rows, outcomes, strict=True):
        if number in sheet.without_fish:
            rows.append(_NOTHING)
        elif number in at_fault:
            rows.append(None)
        elif isinstance(outcome, str):
            sheet.faults.append((number, outcome))
            rows.append(None)
        else:
            rows.append(outcome)
    return rows


def flag_of(column: str, cell: Cell) -> bool | None:
    """None unless the cell says yes or no, as that column has it."""
    if column in TALLIES:
        return None
    if column == "recaptures" and shown(cell).lower() in _RECAPTURE_CODES:
        return _RECAPTURE_CODES[shown(cell).lower()]
    return yes_or_no(cell)


def _counts_or_flags(sheet: Sheet, column: str) -> list[_Count | None]:
    def read(cell: Cell) -> _Count | None:
        flag = flag_of(column, cell)
        if flag is None:
            return as_count(cell, sheet.decimal)
        return _ALL_FISH if flag else 0

    return sheet.read(column, read)


def _row(cells: dict[str, _Count], sheet: Sheet, fate: str, per_fish: bool) -> RowCounts:
    if not cells and not per_fish:
        raise ValueError("it has no count. Write 0 if nothing was caught, or delete the row if no net was lifted")
    row = cast("dict[str, int]", cells)  # every "yes" is replaced by a number below
    fish = 1 if per_fish else row.get("caught" if "caught" in sheet else "count", 0)
    if _ALL_FISH in cells.values():
        if "unmarked" in sheet:
            raise ValueError("beside a count of unmarked fish, the other columns must be numbers, not yes or no")
        row = {column: fish if value == _ALL_FISH else value for column, value in cells.items()}
    recaptures = row.get("recaptures", 0)
    unmarked = row.get("unmarked", 0) if "unmarked" in sheet else fish - recaptures
    if unmarked < 0:
        if per_fish:
            raise ValueError(
                "each row is one fish, so recaptures must be yes or no. For counts, add caught or unmarked"
            )
        raise ValueError(f"there are more recaptures ({recaptures}) than fish caught ({fish})")
    if "unmarked" in sheet and row.get("caught", unmarked + recaptures) != unmarked + recaptures:
        raise ValueError(f"caught ({fish}) is not unmarked ({unmarked}) plus recaptures ({recaptures})")
    marked = row.get("marked", 0) if "marked" in sheet else None
    returned = row.get("returned", 0) if "returned" in sheet else None
    dead_unmarked, dead_marked, dead = row.get("dead_unmarked", 0), row.get("dead_marked", 0), row.get("dead", 0)
    repeats = row.get("repeat_recaptures")
    return RowCounts(unmarked, recaptures, marked, returned, dead_unmarked, dead_marked, dead, fate, repeats)


def _ask_about_returned(sheet: Sheet, counts: list[RowCounts | None]) -> None:
    """In some files "returned" counts all marked fish put back, and in others only the new marks.

    A row with more returned than unmarked and alive proves the first. Without one, the user is asked.
    """
    if "returned" not in sheet or "returned" in sheet.mapping.chosen or "marked" in sheet:
        return
    rows = [row for row in counts if row]
    differs = any(row.recaptures > row.dead_marked and row.returned for row in rows)
    if differs and not any((row.returned or 0) > row.unmarked - row.dead_unmarked for row in rows):
        why = "could count all marked fish put back (returned) or only the new marks (marked)"
        raise sheet.mapping.ask(sheet.mapping.places["returned"], ["returned", "marked"], why)
