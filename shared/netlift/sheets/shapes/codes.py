"""Putting what the user said of a column's codes into the ordinary columns."""

from collections import Counter

from netlift.records.codes import fold
from netlift.sheets.table.cells import Cell, as_text, is_blank, shown, yes_or_no
from netlift.sheets.table.columns import COUNTS, MEASURES
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.sheet import Sheet
from netlift.wording import counted

_OF_MARKS = {"marked", "recapture", "unmarked"}
_OF_FISH = _OF_MARKS | {"dead", "removed"}
_CANNOT_HOLD_A_CODE = (*COUNTS, *MEASURES, "fate", "age")


def apply_meanings(sheet: Sheet) -> None:
    by_column: dict[int, dict[str, set[str]]] = {}
    for header, code, meaning in sheet.options.values:
        by_column.setdefault(sheet.place(header, "--values"), {}).setdefault(fold(code), set()).add(meaning)
    if not by_column:
        return
    of_rows: list[set[str]] = [set() for _ in sheet.rows]
    for index, codes in by_column.items():
        _read_column(sheet, index, codes, of_rows)
    given = {meaning for _, _, meaning in sheet.options.values}
    if given & {"marked", "recapture"}:
        sheet.ensure("recaptures")
    if given & (_OF_FISH - {"recapture"}):
        sheet.ensure("fate")
    skipped = set()
    for (number, cells), meanings in zip(sheet.rows, of_rows, strict=True):
        if "skip" in meanings:
            skipped.add(number)
        elif meanings & _OF_FISH and number not in sheet.without_fish:
            _write(sheet.mapping.places, cells, meanings)
    if skipped:
        sheet.rows = [row for row in sheet.rows if row[0] not in skipped]
        sheet.faults = [fault for fault in sheet.faults if fault[0] not in skipped]
        sheet.remarks.append(f"Skipped {counted(len(skipped), 'row')} for their codes.")


def _read_column(sheet: Sheet, index: int, codes: dict[str, set[str]], of_rows: list[set[str]]) -> None:
    """Add each row's meanings to `of_rows`, and clear the codes that their column could not read."""
    header = sheet.mapping.headers[index]
    for code, meanings in codes.items():
        if len(meanings & _OF_MARKS) > 1:
            raise SheetError(
                f'"{code}" under "{header}" cannot mean both {" and ".join(sorted(meanings & _OF_MARKS))}.'
            )
    column = sheet.mapping.column_at(index)
    seen = Counter(cells[index] for _, cells in sheet.rows)
    code_of = {cell: _code(cell, codes) for cell in seen}
    for (_, cells), of_row in zip(sheet.rows, of_rows, strict=True):
        if meanings := codes.get(code_of[cells[index]], set()):
            of_row |= meanings
            if "blank" in meanings or column in _CANNOT_HOLD_A_CODE:
                cells[index] = ""
    if absent := [code for code in codes if code not in code_of.values()]:
        sheet.remarks.append(f'No row has {" or ".join(code or "a blank" for code in absent)} under "{header}".')
    if not column:
        sheet.mapping.waived.add(index)
        sheet.mapping.reshaped.add(index)
        others = [f"{shown(cell)} ({rows:,})" for cell, rows in seen.most_common() if code_of[cell] not in {"", *codes}]
        if others and any(meanings & _OF_FISH for meanings in codes.values()):
            sheet.remarks.append(f'Codes under "{header}" with no meaning change nothing: {", ".join(others[:8])}.')


def _code(cell: Cell, codes: dict[str, set[str]]) -> str:
    """NA is a blank, unless it was given a meaning of its own."""
    code = fold(shown(cell))
    return "" if is_blank(cell) and code not in codes else code


def _write(places: dict[str, int], cells: list[Cell], meanings: set[str]) -> None:
    if "recapture" in meanings:
        cells[places["recaptures"]] = "yes"
    elif meanings & _OF_MARKS and "recaptures" in places and is_blank(cells[places["recaptures"]]):
        cells[places["recaptures"]] = "no"
    if "dead" in meanings:
        cells[places["fate"]] = "dead"
    elif "removed" in meanings:
        cells[places["fate"]] = "removed"
    elif "recapture" not in meanings and _is_new_and_alive(places, cells):
        cells[places["fate"]] = "released marked" if "marked" in meanings else "released unmarked"
        if "marked" in meanings and "marked" in places and is_blank(cells[places["marked"]]):
            cells[places["marked"]] = "yes"


def _is_new_and_alive(places: dict[str, int], cells: list[Cell]) -> bool:
    """By the sheet's own columns. A recapture keeps its mark, and a dead fish stays dead, whatever the code."""
    recaptures = cells[places["recaptures"]] if "recaptures" in places else ""
    is_new = is_blank(recaptures) or shown(recaptures) == "0" or yes_or_no(recaptures) is False
    return is_new and as_text(cells[places["fate"]]).lower() in ("", "released", "release", "alive", "live")
