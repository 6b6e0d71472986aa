"""How many fish of each kind a line stands for."""

from typing import NamedTuple

from netlift.errors import RecordError
from netlift.records import Catch
from netlift.records.netting import DEAD
from netlift.sheets.catch.row_counts import flag_of
from netlift.sheets.table.cells import as_count, is_blank
from netlift.sheets.table.columns import OF_ONE_FISH
from netlift_server.office.entry.draft import Cells
from netlift_server.office.entry.problems import reading_cell


class Group(NamedTuple):
    """The fish of a line that make one entry."""

    recaptured: bool
    dead: bool


GROUPS = (
    Group(recaptured=False, dead=False),
    Group(recaptured=True, dead=False),
    Group(recaptured=False, dead=True),
    Group(recaptured=True, dead=True),
)


def group_of(catch: Catch) -> Group:
    return Group(catch.recaptured, catch.fate == DEAD)


def count_in(cells: Cells, column: str, yes_means: int = 1) -> int | None:
    """None for a blank cell."""
    text = cells.get(column, "")
    flag = flag_of(column, text)
    if flag is not None:
        return yes_means if flag else 0
    with reading_cell(column, text):
        return as_count(text, "point")


def fish_by_group(cells: Cells, *, has_our_mark: bool, all_dead: bool) -> dict[Group, int]:
    """As on the paper sheet, the dead are among the unmarked and the recaptures. Groups with no fish are left out."""
    unmarked, recaptures = count_in(cells, "unmarked"), count_in(cells, "recaptures")
    if unmarked and flag_of("recaptures", cells.get("recaptures", "")):
        raise RecordError("Give the recaptures as a number, or for one recaptured fish clear Unmarked.", "recaptures")
    dead_unmarked = count_in(cells, "dead_unmarked", unmarked or 1) or 0
    dead_marked = count_in(cells, "dead_marked", recaptures or 1) or 0
    is_one_fish = any(not is_blank(cells.get(column, "")) for column in (*OF_ONE_FISH, "envelope", "mark"))
    if unmarked is None and not recaptures:
        if dead_unmarked or dead_marked:
            unmarked, recaptures = dead_unmarked, dead_marked
        elif not is_one_fish:
            raise RecordError("How many? Type 0 if there were none.", "unmarked")
        elif has_our_mark and recaptures is None:
            recaptures = 1
        else:
            unmarked = 1
    unmarked, recaptures = unmarked or 0, recaptures or 0
    if dead_unmarked > unmarked:
        words = f"More are dead ({dead_unmarked}) than were caught unmarked ({unmarked}). Count the dead in both."
        raise RecordError(words, "dead_unmarked")
    if dead_marked > recaptures:
        words = f"More are dead ({dead_marked}) than were recaptured ({recaptures}). Count the dead in both."
        raise RecordError(words, "dead_marked")
    if all_dead:
        dead_unmarked, dead_marked = unmarked, recaptures
    fish = (unmarked - dead_unmarked, recaptures - dead_marked, dead_unmarked, dead_marked)
    return {group: count for group, count in zip(GROUPS, fish, strict=True) if count}


def count_cells(catch: Catch) -> Cells:
    caught, dead = ("recaptures", "dead_marked") if catch.recaptured else ("unmarked", "dead_unmarked")
    cells = {caught: str(catch.count)}
    if catch.fate == DEAD:
        cells[dead] = str(catch.count)
    return cells
