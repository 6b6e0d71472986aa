"""Rows that each hold a whole Petersen estimate, as a day of marking and a day of recapture."""

from netlift.records.codes import fold
from netlift.sheets.table.cells import as_text
from netlift.sheets.table.columns import COUNTS, TALLIES
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.grid import Row
from netlift.sheets.table.sheet import Sheet


def unfold_petersen_rows(sheet: Sheet) -> None:
    if "at_large" not in sheet:
        return
    kinds = list(zip(sheet.read("species", as_text), sheet.read("size_group", as_text), strict=True))
    one_row_each = len({(fold(species), fold(size)) for species, size in kinds}) == len(kinds)
    has_counts = "recaptures" in sheet and any(column in sheet for column in TALLIES)
    header = sheet.header("at_large")
    if "at_large" not in sheet.mapping.chosen and not one_row_each and _starts_with_no_marks(sheet):
        sheet.leave_out("at_large")  # the running total of a worksheet of days, which Netlift works out itself
        return
    if not has_counts:
        raise SheetError(f'Beside the marks at large under "{header}", a row needs the fish caught and the recaptures.')
    if not one_row_each:
        raise SheetError(
            f'With the marks at large under "{header}", each row is a whole study, and studies cannot be added up. '
            "Give --by with the header that tells them apart, or choose one with --where."
        )
    marks = sheet.counts("at_large")
    sheet.mapping.reshaped.add(sheet.mapping.places["at_large"])
    sheet.leave_out("at_large", "date", "day", "month", "effort")
    sheet.has_passes = False
    day = sheet.ensure("day")
    at_fault = {number for number, _ in sheet.faults}
    rows: list[Row] = []
    for (number, cells), marked in zip(sheet.rows, marks, strict=True):
        if marked is None and number not in at_fault:
            sheet.faults.append((number, f"it has no {header}"))
        marking = list(cells)
        for column, place in sheet.mapping.places.items():
            if column in (*TALLIES, "marked", "returned"):
                marking[place] = float(marked or 0)
            elif column in (*COUNTS, "fate"):
                marking[place] = ""
        marking[day], cells[day] = 1.0, 2.0
        rows += [(number, marking), (number, cells)]
    sheet.rows = rows
    sheet.remarks.append("Each row is a whole Petersen study: day 1 is the marking, and day 2 the recapture run.")


def _starts_with_no_marks(sheet: Sheet) -> bool:
    return any(as_text(cell) in ("", "0") for cell in sheet.cells("at_large"))
