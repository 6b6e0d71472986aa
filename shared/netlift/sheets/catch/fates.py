"""From one row's counts to what became of each fish."""

from typing import NamedTuple

from netlift.records.codes import fold
from netlift.records.netting import DEAD, RELEASED_MARKED, RELEASED_UNMARKED, REMOVED
from netlift.sheets.table.cells import Cell, as_text

RELEASED = "released"  # marked or not, as the other columns say
_FATE_WORDS = {
    RELEASED_MARKED: "releasedmarked marked",
    RELEASED_UNMARKED: "releasedunmarked",
    RELEASED: "released release alive live",
    DEAD: "dead died mort mortality",
    REMOVED: "removed kept killed harvested transferred",
}
_FATES = {word: fate for fate, words in _FATE_WORDS.items() for word in words.split()} | {"": ""}


def as_fate(cell: Cell) -> str:
    word = fold(as_text(cell)).replace("_", "").replace(",", "")
    if word not in _FATES:
        raise ValueError("must be released, released marked, released unmarked, dead or removed")
    return _FATES[word]


class RowCounts(NamedTuple):
    """None is a column that the sheet does not have."""

    unmarked: int
    recaptures: int
    marked: int | None
    returned: int | None
    dead_unmarked: int
    dead_marked: int
    dead: int
    fate: str


def split_by_fate(row: RowCounts, marking: bool) -> list[tuple[bool, str, int]]:
    """(recaptured, fate, count) for each kind of fish in the row. Raises ValueError for impossible counts."""
    dead_unmarked, dead_marked = _dead(row)
    new_alive, old_alive = row.unmarked - dead_unmarked, row.recaptures - dead_marked
    goes_back_marked = row.fate not in (REMOVED, RELEASED_UNMARKED)
    old_back, new_marks = old_alive * goes_back_marked, row.marked
    if row.returned is not None:
        old_back = min(row.returned - (new_marks or 0), old_alive)
        if old_back < 0 or (new_marks is not None and new_marks + old_back != row.returned):
            raise ValueError(f"returned ({row.returned}) does not fit marked ({new_marks}) and the recaptures")
        new_marks = row.returned - old_back
        if new_marks > new_alive:
            raise ValueError(
                f"more fish are returned ({row.returned}) than were caught alive ({new_alive + old_alive})"
            )
    if new_marks is None:
        new_marks = new_alive * (marking and goes_back_marked)
    if new_marks > new_alive:
        hint = (
            ". If that counts old marks too, give --column returned=HEADER"
            if new_marks <= new_alive + old_alive
            else ""
        )
        raise ValueError(f"more fish are marked ({new_marks}) than were caught unmarked and alive ({new_alive}){hint}")
    if new_marks and not goes_back_marked:
        raise ValueError(f"fish are marked, but their fate is {row.fate.replace('_', ' ')}")
    kept = row.fate == REMOVED or (not row.fate and (not marking or row.returned is not None))
    rest = REMOVED if kept else RELEASED_UNMARKED
    parts = [
        (False, RELEASED_MARKED, new_marks),
        (False, rest, new_alive - new_marks),
        (False, DEAD, dead_unmarked),
        (True, RELEASED_MARKED, old_back),
        (True, rest, old_alive - old_back),
        (True, DEAD, dead_marked),
    ]
    return [part for part in parts if part[2]]


def _dead(row: RowCounts) -> tuple[int, int]:
    unmarked, marked = row.dead_unmarked, row.dead_marked
    if row.fate == DEAD or (row.dead and row.dead == row.unmarked + row.recaptures):
        return row.unmarked, row.recaptures
    if unexplained := row.dead and row.dead - unmarked - marked:
        if unexplained < 0 or (row.unmarked and row.recaptures):
            raise ValueError(
                "it does not say whether the dead fish were marked. Give --column dead_unmarked=HEADER or "
                "--column dead_marked=HEADER, or use both columns"
            )
        unmarked, marked = (unmarked, marked + unexplained) if row.recaptures else (unmarked + unexplained, marked)
    if unmarked > row.unmarked:
        raise ValueError(f"more unmarked fish are dead ({unmarked}) than were caught ({row.unmarked})")
    if marked > row.recaptures:
        raise ValueError(f"more marked fish are dead ({marked}) than were recaptured ({row.recaptures})")
    return unmarked, marked
