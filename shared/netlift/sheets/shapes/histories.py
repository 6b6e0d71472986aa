"""Capture histories such as 0110, as a row for each capture."""

import re

from netlift.sheets.table.cells import Cell, as_text, shown
from netlift.sheets.table.columns import COUNTS, TALLIES
from netlift.sheets.table.grid import Row
from netlift.sheets.table.sheet import Sheet
from netlift.wording import counted


def unfold_histories(sheet: Sheet) -> None:
    if "history" not in sheet:
        return
    if "history" not in sheet.mapping.chosen and not _holds_histories(sheet):
        sheet.leave_out("history")
        return
    histories = _of_one_length(sheet, sheet.read("history", _as_history))
    tally = next((column for column in TALLIES if column in sheet), None)
    counts: list[int | None] = sheet.counts(tally) if tally else [1] * len(sheet.rows)
    sheet.mapping.reshaped |= {sheet.mapping.places[column] for column in ("history", tally) if column}
    if any(column in sheet for column in ("dead", "dead_marked", "dead_unmarked")):
        sheet.remarks.append("Beside histories, deaths are read only from a fate column, for the last capture.")
    sheet.leave_out("history", "date", "day", "month", "effort", *COUNTS)
    sheet.has_passes = False
    day, caught, recaptures, repeats = map(sheet.ensure, ("day", "caught", "recaptures", "repeat_recaptures"))
    rows: list[Row] = []
    never_caught = 0
    at_fault = {number for number, _ in sheet.faults}
    for (number, cells), history, count in zip(sheet.rows, histories, counts, strict=True):
        if number in at_fault or number in sheet.without_fish:
            continue
        if not history or count is None:
            sheet.faults.append((number, "it has no count" if history else "it has no history"))
            continue
        occasions = [occasion for occasion, digit in enumerate(history, start=1) if digit == "1"]
        if not occasions:
            never_caught += 1
        for times_before, occasion in enumerate(occasions):
            own = list(cells)
            own[day], own[caught] = float(occasion), float(count)
            own[recaptures] = float(count if times_before >= 1 else 0)
            own[repeats] = float(count if times_before >= 2 else 0)
            if "fate" in sheet and occasion != occasions[-1]:
                own[sheet.mapping.places["fate"]] = ""
            rows.append((number, own))
    sheet.raise_faults()
    sheet.rows = sorted(rows, key=lambda row: float(shown(row[1][day])))
    sheet.remarks.append("Each row is a capture history, and each of its digits a day.")
    if never_caught:
        sheet.remarks.append(f"Skipped {counted(never_caught, 'row')} whose history has no capture.")


def _holds_histories(sheet: Sheet) -> bool:
    """Beside dates, or beside a column of recaptures, a history only repeats what the rows say."""
    if any(column in sheet for column in ("date", "day", "recaptures")):
        return False
    return any(re.fullmatch("[01]{2,}", _digits(cell)) for cell in set(sheet.cells("history")))


def _digits(cell: Cell) -> str:
    return "".join(as_text(cell).split()).strip("';")


def _as_history(cell: Cell) -> str:
    digits = _digits(cell)
    if re.search("[0-9][eE][+]?[0-9]", digits):
        raise ValueError("is in scientific notation: Excel has lost its digits. Retype the histories as text")
    if digits.strip("01"):
        raise ValueError("must be ones and zeros, such as 0110")
    return digits


def _of_one_length(sheet: Sheet, histories: list[str]) -> list[str]:
    """Excel makes 0110 into 110. A short history that still starts with 0 shows that something else is wrong."""
    longest = max(map(len, histories), default=0)
    short = [(number, text) for (number, _), text in zip(sheet.rows, histories, strict=True) if 0 < len(text) < longest]
    if short and any(len(text) > 1 and text.startswith("0") for text in histories):
        sheet.faults += [
            (number, f"its history {text} is shorter than others, of {longest} days") for number, text in short
        ]
    elif short:
        example = short[0][1]
        sheet.remarks.append(
            f"Histories have lost their leading zeros, so {example} is read as {example.zfill(longest)}."
        )
    return [text and text.zfill(longest) for text in histories]
