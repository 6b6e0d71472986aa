"""Splitting a table into one for each lake, site, year or other value."""

from netlift.records.codes import code_order
from netlift.sheets.table.cells import as_text, spelling_key
from netlift.sheets.table.columns import OF_ONE_FISH
from netlift.sheets.table.faults import BadRowsError, SheetError
from netlift.sheets.table.grid import Row
from netlift.sheets.table.sheet import Sheet

NO_VALUE = "(blank)"

_OF_THE_LIFT = (
    "date",
    "day",
    "month",
    "year",
    "lake",
    "station",
    "gear",
    "lift",
    "effort",
    "effort_unit",
    "compromised",
)


def split_by(sheet: Sheet, header: str) -> dict[str | None, Sheet]:
    index = sheet.place(header, "--by")
    column = sheet.mapping.column_at(index)
    if not column:
        sheet.mapping.waived.add(index)
        sheet.mapping.reshaped.add(index)
    names: dict[str, str] = {}
    groups: dict[str, list[Row]] = {}
    group_of = {}
    for cell in dict.fromkeys(cells[index] for _, cells in sheet.rows):
        group_of[cell] = names.setdefault(spelling_key(as_text(cell)), as_text(cell) or NO_VALUE)
    for number, cells in sheet.rows:
        groups.setdefault(group_of[cells[index]], []).append((number, cells))
    if not groups:
        raise SheetError("The sheet has a header, but no lifts beneath it.")
    _refuse_faults_of_no_group(sheet, groups)
    of_fish = column in ("species", *OF_ONE_FISH)
    if not of_fish:
        _refuse_values_written_once(groups, sheet.mapping.headers[index])
    elif len(groups) > 1 and all(number in sheet.without_fish for number, _ in groups.get(NO_VALUE, [])):
        groups.pop(NO_VALUE, None)
    parts: dict[str | None, Sheet] = {}
    lifts = _lifts(sheet) if of_fish else {}
    for name in sorted(groups, key=code_order):
        parts[name] = sheet.with_rows(groups[name])
        _add_other_lifts(parts[name], lifts)
    return parts


def _refuse_faults_of_no_group(sheet: Sheet, groups: dict[str, list[Row]]) -> None:
    """A faulty row with no value could belong to any group, and so could fish whose sample is at fault."""
    placed = {number for name, rows in groups.items() if name != NO_VALUE for number, _ in rows}
    if any(number not in placed for number, _ in sheet.faults):
        raise BadRowsError(sheet.faults)


def _refuse_values_written_once(groups: dict[str, list[Row]], header: str) -> None:
    named = [rows for name, rows in groups.items() if name != NO_VALUE]
    if NO_VALUE in groups and named and next(iter(groups)) != NO_VALUE and all(len(rows) == 1 for rows in named):
        raise SheetError(
            f'"{header}" seems to be written only on the first row of each block. Give --fill-down "{header}".'
        )


def _lifts(sheet: Sheet) -> dict[tuple[object, ...], Row]:
    """A row with no fish for each lift."""
    if not sheet.has_days:
        return {}
    places = [place for column, place in sheet.mapping.places.items() if column in _OF_THE_LIFT]
    lifts: dict[tuple[object, ...], Row] = {}
    for number, cells in sheet.rows:
        key = tuple(cells[place] for place in places)
        if key not in lifts:
            lifts[key] = (number, [cell if index in places else "" for index, cell in enumerate(cells)])
    return lifts


def _add_other_lifts(part: Sheet, lifts: dict[tuple[object, ...], Row]) -> None:
    """A lift that caught no females was still fished for them."""
    if not lifts:
        return
    own = _lifts(part)
    for key, (number, cells) in lifts.items():
        if key not in own:
            part.rows.append((number, list(cells)))
            part.without_fish.add(number)
    part.rows.sort(key=lambda row: row[0])
