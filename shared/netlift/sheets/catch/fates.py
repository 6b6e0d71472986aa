"""From one row's counts to what became of each fish."""

from functools import lru_cache
from typing import NamedTuple

from netlift.records.codes import fold
from netlift.records.netting import DEAD, RELEASED_MARKED, RELEASED_UNMARKED, REMOVED
from netlift.sheets.table.cells import Cell, as_text

RELEASED = "released"  # marked or not, as the other columns say
_FATE_WORDS = {
    RELEASED_MARKED: "releasedmarked marked",
    RELEASED_UNMARKED: "releasedunmarked",
    RELEASED: "released release alive live releasedalive releasedlive alivereleased",
    DEAD: "dead died mort mortality",
    REMOVED: "removed kept killed harvested harvest transferred retained sacrificed euthanized euthanised",
}
_FATES = {word: fate for fate, words in _FATE_WORDS.items() for word in words.split()} | {"": ""}


def _fate_word(cell: Cell) -> str:
    return fold(as_text(cell)).replace("_", "").replace(",", "")


def is_a_fate(cell: Cell) -> bool:
    return _fate_word(cell) in _FATES


def as_fate(cell: Cell) -> str:
    if not is_a_fate(cell):
        raise ValueError("must be released, released marked, released unmarked, dead or removed")
    return _FATES[_fate_word(cell)]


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
    repeat_recaptures: int | None = None


class FishAlike(NamedTuple):
    """Those of a row's fish that make one entry."""

    recaptured: bool
    fate: str
    fish: int
    caught_before: int | None = None


@lru_cache(maxsize=4096)
def split_row(row: RowCounts, marking: bool) -> tuple[FishAlike, ...]:
    """Raises ValueError for impossible counts."""
    parts = _split_by_fate(row, marking)
    if row.repeat_recaptures is None:
        return tuple(parts)
    if row.repeat_recaptures > row.recaptures:
        raise ValueError(
            f"there are more repeat recaptures ({row.repeat_recaptures}) than recaptures ({row.recaptures})"
        )
    # A row does not say which of its recaptures died, so the repeats are taken from the living first.
    split, repeats_left = [], row.repeat_recaptures
    for part in parts:
        if not part.recaptured:
            split.append(part)
            continue
        repeats = min(repeats_left, part.fish)
        repeats_left -= repeats
        split.append(part._replace(fish=part.fish - repeats, caught_before=1))
        split.append(part._replace(fish=repeats, caught_before=2))
    return tuple(part for part in split if part.fish)


def _split_by_fate(row: RowCounts, marking: bool) -> list[FishAlike]:
    dead_unmarked, dead_marked = _dead(row)
    unmarked_alive, recaptures_alive = row.unmarked - dead_unmarked, row.recaptures - dead_marked
    goes_back_marked = row.fate not in (REMOVED, RELEASED_UNMARKED)
    recaptures_back = recaptures_alive if goes_back_marked else 0
    new_marks = row.marked
    if row.returned is not None:
        recaptures_back = min(row.returned - (new_marks or 0), recaptures_alive)
        if recaptures_back < 0 or (new_marks is not None and new_marks + recaptures_back != row.returned):
            raise ValueError(f"returned ({row.returned}) does not fit marked ({new_marks}) and the recaptures")
        new_marks = row.returned - recaptures_back
        if new_marks > unmarked_alive:
            raise ValueError(
                f"more fish are returned ({row.returned}) than were caught alive ({unmarked_alive + recaptures_alive})"
            )
    if new_marks is None:
        new_marks = unmarked_alive if marking and goes_back_marked else 0
    if new_marks > unmarked_alive:
        hint = (
            ". If that counts old marks too, give --column returned=HEADER"
            if new_marks <= unmarked_alive + recaptures_alive
            else ""
        )
        raise ValueError(
            f"more fish are marked ({new_marks}) than were caught unmarked and alive ({unmarked_alive}){hint}"
        )
    if new_marks and not goes_back_marked:
        raise ValueError(f"fish are marked, but their fate is {row.fate.replace('_', ' ')}")
    kept = row.fate == REMOVED or (not row.fate and (not marking or row.returned is not None))
    rest = REMOVED if kept else RELEASED_UNMARKED
    parts = [
        (False, RELEASED_MARKED, new_marks),
        (False, rest, unmarked_alive - new_marks),
        (False, DEAD, dead_unmarked),
        (True, RELEASED_MARKED, recaptures_back),
        (True, rest, recaptures_alive - recaptures_back),
        (True, DEAD, dead_marked),
    ]
    return [FishAlike(recaptured, fate, count) for recaptured, fate, count in parts if count]


def _dead(row: RowCounts) -> tuple[int, int]:
    """How many of the unmarked fish are dead, and how many of the recaptures."""
    unmarked, marked = row.dead_unmarked, row.dead_marked
    if row.fate == DEAD or (row.dead and row.dead == row.unmarked + row.recaptures):
        return row.unmarked, row.recaptures
    unexplained = row.dead - unmarked - marked
    if row.dead and unexplained:
        if unexplained < 0 or (row.unmarked and row.recaptures):
            raise ValueError(
                "it does not say whether the dead fish were marked. Give --column dead_unmarked=HEADER or "
                "--column dead_marked=HEADER, or use both columns"
            )
        if row.recaptures:
            marked += unexplained
        else:
            unmarked += unexplained
    if unmarked > row.unmarked:
        raise ValueError(f"more unmarked fish are dead ({unmarked}) than were caught ({row.unmarked})")
    if marked > row.recaptures:
        raise ValueError(f"more marked fish are dead ({marked}) than were recaptured ({row.recaptures})")
    return unmarked, marked
