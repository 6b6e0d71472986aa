"""Cells copied from a spreadsheet, as lines of the table. What they hold is checked afterwards, as if typed."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, field

from netlift.errors import NetliftError, RecordError
from netlift.records.codes import fold
from netlift.records.netting import FATE_LABELS, RELEASED_UNMARKED
from netlift.sheets.catch.fates import is_a_fate
from netlift.sheets.catch.row_counts import NO_FISH
from netlift.sheets.table.cells import SUMMARY_WORD, is_blank, looks_like_number, yes_or_no
from netlift.sheets.table.columns import AMBIGUOUS, COUNTS, NAMES, header_key
from netlift.sheets.table.headers import HeaderError, HeaderMap, map_headers
from netlift.sheets.table.options import SheetOptions
from netlift_server.office.entry.columns import COUNT_COLUMNS
from netlift_server.office.entry.counts import count_in
from netlift_server.office.entry.draft import MAX_LINES, Cells

_OF_THE_LIFT = {"date": "day", "station": "station", "gear": "gear", "effort": "effort"}  # with their fields
_OTHER_COUNTS = ("count", "caught", "dead", "marked")  # these are turned into the table's own counts
_UNITS = ("length_unit", "weight_unit")


@dataclass
class Pasted:
    lines: list[Cells]  # a blank row is an empty one, so that a column pasted beside others stays in step
    are_new: bool = False  # whether they go under the last line, and not over the cells from the cursor on
    heading: Cells = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    assumed_columns: list[str] = field(default_factory=list)  # those that were filled with no header to go by


def read_paste(text: str, from_cursor: Sequence[str], every_column: Sequence[str]) -> Pasted:
    """Without a header row, the cells go into `from_cursor`: the columns in view, from the cursor rightwards."""
    rows = _rows(text)
    if not rows:
        return Pasted([])
    header = _header_index(rows, every_column)
    if header is not None:
        pasted = _under_headers(rows[header], rows[header + 1 :], every_column, first_number=header + 2)
        if titles := [f'"{cell}"' for row in rows[:header] for cell in row if cell]:
            pasted.notes.append(f"Left out, above the header row: {', '.join(titles)}.")
        return pasted
    if any(any(row[len(from_cursor) :]) for row in rows):
        raise NetliftError(
            "That has more columns than the table has from here on. Start further left, or copy the header row too."
        )
    lines = [dict(zip(from_cursor, row, strict=False)) if any(row) else {} for row in rows]
    return _without_totals(Pasted(lines, assumed_columns=list(from_cursor[: max(map(len, rows))])))


def _rows(text: str) -> list[list[str]]:
    try:
        read = list(csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), delimiter="\t", strict=True))
    except csv.Error:
        read = [line.split("\t") for line in text.splitlines()]  # a quotation mark that is not closed is just text
    rows = [[cell.strip() for cell in row] for row in read]
    while rows and not any(rows[-1]):
        rows.pop()
    if len(rows) > MAX_LINES:
        raise NetliftError(f"That is more than {MAX_LINES:,} rows. Import it as a sheet instead.")
    return rows


def _header_index(rows: list[list[str]], columns: Sequence[str]) -> int | None:
    """The header is the first row, or the first of several cells under titles of one cell each."""
    filled = [index for index, row in enumerate(rows) if any(row)]
    wide = [index for index in filled if sum(map(bool, rows[index])) > 1]
    return next((index for index in wide[:1] + filled[:1] if _is_header(rows[index], columns)), None)


def _is_header(row: list[str], columns: Sequence[str]) -> bool:
    """Words such as "dead", "recap" and "F" are headers, but also what a fish's cells hold, so they prove nothing."""
    telling = [cell for cell in row if len(cell) > 1 and not is_a_fate(cell) and yes_or_no(cell) is None]
    named = {NAMES.get(header_key(cell)[0]) for cell in telling if cell.lower() not in ("unmarked", "none")}
    return not named.isdisjoint([*columns, *_OTHER_COUNTS]) and not any(map(looks_like_number, row))


def _map(headers: list[str], readable: Sequence[str]) -> tuple[HeaderMap, list[str]]:
    """With the headers that are not read. Leaving out one that may count fish would change the catch."""
    try:
        mapping = map_headers(headers, SheetOptions())
    except HeaderError as error:
        doubt, _, _ = str(error).partition(" Say which")
        raise NetliftError(f"{doubt} Copy only one of them.") from None
    read = {index for name, index in mapping.places.items() if name in readable}
    unread = [header for index, header in enumerate(mapping.headers) if header and index not in read]
    for header in unread:
        key, _ = header_key(header)
        is_a_sum = key == "total" and "unmarked" in mapping.places
        if (key in AMBIGUOUS or NAMES.get(key) in COUNTS) and not is_a_sum:
            raise NetliftError(f'It is not clear what "{header}" holds. Head it as a column here is, or leave it out.')
    return mapping, unread


def _under_headers(headers: list[str], rows: list[list[str]], columns: Sequence[str], first_number: int) -> Pasted:
    readable = [*columns, *_OTHER_COUNTS, *_OF_THE_LIFT, *_UNITS]
    mapping, unread = _map(headers, readable)
    places = {name: index for name, index in mapping.places.items() if name in readable}
    named = [{name: row[index] for name, index in places.items() if index < len(row) and row[index]} for row in rows]
    pasted = _without_totals(Pasted(named, are_new=not places.keys().isdisjoint(["species", *COUNTS])))
    if any(cell and (index >= len(headers) or not headers[index]) for row in rows for index, cell in enumerate(row)):
        unread.append("a column with no header")
    if unread:
        pasted.notes.append(f"Not read: {', '.join(unread)}.")
    for column, name in _OF_THE_LIFT.items():
        values = {cells.pop(column) for cells in named if column in cells}
        if len(values) > 1:
            raise NetliftError(f"Those rows differ in {column}. Paste one lift at a time, or import the sheet.")
        if values:
            pasted.heading[name] = values.pop()
    pasted.lines = []
    for number, cells in enumerate(named, first_number):
        _put_units_in_cells(cells, mapping)
        try:
            pasted.lines += _with_own_counts(cells, places) if cells else [{}]
        except RecordError as error:
            raise NetliftError(f"Row {number}: {error}") from None
    return pasted


def _without_totals(pasted: Pasted) -> Pasted:
    for cells in pasted.lines:
        labels = [cells.get(column, "") for column in ("species", "date", "station")]
        if label := next(filter(SUMMARY_WORD.fullmatch, labels), ""):
            pasted.notes.append(f'The row "{label}" is left out.')
            cells.clear()
    have_species = [bool(cells.get("species")) for cells in pasted.lines if cells]
    if len(have_species) > 2 and all(have_species[:-1]) and not have_species[-1]:
        pasted.notes.append("The last row has no species. If it is a total or an average, remove its line.")
    return pasted


def _put_units_in_cells(cells: Cells, mapping: HeaderMap) -> None:
    for measure in ("length", "weight"):
        unit = cells.pop(f"{measure}_unit", "") or mapping.unit(measure)
        if unit and looks_like_number(cells.get(measure, "")):
            cells[measure] += f" {unit}"


def _with_own_counts(cells: Cells, places: dict[str, int]) -> list[Cells]:
    """Two lines, where only some of the living unmarked fish were marked."""
    others = {name: cells.pop(name) for name in _OTHER_COUNTS if name in cells}
    others = {name: text for name, text in others.items() if not is_blank(text)}
    total = count_in(others, "caught" if "caught" in others else "count")
    if places.keys().isdisjoint(("unmarked", "count", "caught")) and not places.keys().isdisjoint(("species", *COUNTS)):
        total = 1  # with no column of counts, each row is one fish
        only_a_mark_tells = "mark" in cells and "recaptures" not in places and not others
        if only_a_mark_tells or ("species" in cells and fold(cells["species"]) in NO_FISH):
            return [cells]
    if total is None and not others:
        return [cells]
    recaptures = count_in(cells, "recaptures", total or 1) or 0
    unmarked = count_in(cells, "unmarked") or 0
    if total is not None:
        if recaptures > total or ("unmarked" in cells and unmarked + recaptures != total):
            raise RecordError(f"the unmarked fish and the recaptures do not add up to {total:,}.")
        unmarked = total - recaptures
        cells |= {"unmarked": str(unmarked) if unmarked or not recaptures else "", "recaptures": str(recaptures or "")}
    if dead := count_in(others, "dead", unmarked + recaptures):
        _put_dead(cells, dead, unmarked, recaptures)
    alive = unmarked - (count_in(cells, "dead_unmarked", unmarked) or 0)
    marked = count_in(others, "marked", alive)
    if marked is None or marked == alive:
        return [cells]
    if marked > alive:
        raise RecordError(f"more fish are marked ({marked}) than were caught unmarked and alive ({alive}).")
    fate = {"fate": cells.get("fate") or FATE_LABELS[RELEASED_UNMARKED]}
    if not marked:
        return [cells | fate]
    alike = {name: text for name, text in cells.items() if name not in (*COUNT_COLUMNS, "mark", "mark_applied")}
    left_unmarked = alive - marked
    return [cells | {"unmarked": str(unmarked - left_unmarked)}, alike | fate | {"unmarked": str(left_unmarked)}]


def _put_dead(cells: Cells, dead: int, unmarked: int, recaptures: int) -> None:
    if dead == (count_in(cells, "dead_unmarked") or 0) + (count_in(cells, "dead_marked") or 0):
        return
    if not recaptures:
        cells["dead_unmarked"] = str(dead)
    elif not unmarked:
        cells["dead_marked"] = str(dead)
    elif dead == unmarked + recaptures:
        cells |= {"dead_unmarked": str(unmarked), "dead_marked": str(recaptures)}
    else:
        raise RecordError('it does not say whether the dead were marked. Head them "Dead unmarked" or "Dead marked".')
