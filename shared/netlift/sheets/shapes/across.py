"""Columns that each hold one species, one pass, or one occasion of a capture history."""

from netlift.sheets.table.cells import Cell, as_flag, is_blank, is_spreadsheet_error, shown
from netlift.sheets.table.columns import COUNTS, TALLIES
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.grid import Row
from netlift.sheets.table.sheet import Sheet


def unfold_columns(sheet: Sheet) -> None:
    kinds = {kind for kind, _ in sheet.options.across}
    if not kinds:
        return
    if len(kinds) > 1:
        raise SheetError(f"The columns across can be of one kind only, not {' and '.join(sorted(kinds))}.")
    places = [sheet.mapping.find(header, "--across") for header in sheet.options.headers_across]
    if len(set(places)) < len(places):
        raise SheetError("A header is named twice among the columns across, so its fish would count twice.")
    sheet.mapping.reshaped |= set(places)
    if "history" in kinds:
        _gather_history(sheet, places)
    elif "species" in kinds:
        _unfold_species(sheet, places)
    else:
        _unfold_passes(sheet, places)


def _is_empty(cell: Cell) -> bool:
    return is_blank(cell) and not is_spreadsheet_error(cell)


def _count_column(sheet: Sheet, kind: str) -> int:
    """A new column for the counts. One that the sheet has already is their total."""
    for column in COUNTS:
        if column in sheet and column not in TALLIES:
            header = sheet.header(column)
            raise SheetError(
                f'"{header}" does not say which {kind} its fish belong to. Give each {kind} a row of its own, '
                f'or leave it out with --ignore "{header}".'
            )
    sheet.leave_out(*TALLIES)
    return sheet.ensure("caught")


def _unfold_species(sheet: Sheet, places: list[int]) -> None:
    if "species" in sheet:
        header = sheet.header("species")
        raise SheetError(f'The species are across the columns, and also under "{header}". Give --ignore "{header}".')
    if not sheet.has_days:
        day = sheet.ensure("day")
        for number, (_, cells) in enumerate(sheet.rows, start=1):
            cells[day] = float(number)
        sheet.remarks.append("There is no date or day column, so each row is a day.")
    count, species = _count_column(sheet, "species"), sheet.ensure("species")
    rows: list[Row] = []
    for number, cells in sheet.rows:
        filled = [place for place in places if not _is_empty(cells[place])]
        if not filled:
            rows.append((number, cells))  # the catch reader says what a row with no count is
        for place in filled:
            own = list(cells)
            own[species], own[count] = sheet.mapping.headers[place], cells[place]
            rows.append((number, own))
    sheet.rows = rows


def _unfold_passes(sheet: Sheet, places: list[int]) -> None:
    if "day" in sheet and "date" not in sheet and "month" not in sheet:
        sheet.mapping.places["date"] = sheet.mapping.places["day"]
    sheet.leave_out("day", "month")
    count, day = _count_column(sheet, "pass"), sheet.ensure("day")
    sheet.has_passes = True
    sheet.mapping.chosen.add("pass")
    rows: list[Row] = []
    cut_short = False
    for number, cells in sheet.rows:
        made = list(places)
        while len(made) > 1 and _is_empty(cells[made[-1]]):
            made.pop()
            cut_short = True
        for pass_number, place in enumerate(made, start=1):
            own = list(cells)
            own[day], own[count] = float(pass_number), cells[place]
            rows.append((number, own))
    sheet.rows = rows
    if cut_short:
        sheet.remarks.append("A blank last pass is taken as not made. Write 0 for a pass that caught nothing.")


def _gather_history(sheet: Sheet, places: list[int]) -> None:
    sheet.leave_out("history")
    history = sheet.ensure("history")
    for number, cells in sheet.rows:
        digits = []
        for place in places:
            try:
                digits.append("1" if as_flag(cells[place]) else "0")
            except ValueError:
                digits.append("0")
                sheet.faults.append((number, f'{sheet.mapping.headers[place]} "{shown(cells[place])}" must be 1 or 0'))
        cells[history] = "".join(digits)
