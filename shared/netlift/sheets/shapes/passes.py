"""Choosing between passes or runs and dates, as the days of a survey."""

from itertools import pairwise

from netlift.records.codes import fold
from netlift.records.days import Day, day_order
from netlift.sheets.table.cells import as_text, is_blank
from netlift.sheets.table.dates import looks_like_date
from netlift.sheets.table.day_words import is_day_word
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.sheet import Sheet


def prefer_dates_to_named_runs(sheet: Sheet) -> None:
    """Words give the order of the runs only by where they stand. Dates under any header give it for certain."""
    if "day" not in sheet or "date" in sheet or sheet.mapping.chosen & {"day", "pass"}:
        return
    if not sheet.rows or not is_day_word(sheet.cells("day")[0]):
        return
    dated = []
    for index in sheet.mapping.unexplained():
        cells = {cells[index] for _, cells in sheet.rows}
        if not all(map(is_blank, cells)) and all(is_blank(cell) or looks_like_date(cell) for cell in cells):
            dated.append(index)
    if len(dated) == 1:
        sheet.mapping.places["date"] = dated[0]


def settle_passes(sheet: Sheet) -> None:
    """Passes stand in for dates when the user named them, or when some date has several."""
    if not sheet.has_passes or "date" not in sheet or "day" not in sheet:
        return
    pairs = set(zip(sheet.cells("date"), sheet.cells("day"), strict=True))
    share_a_date = len(pairs) > len({date for date, _ in pairs})
    if "pass" not in sheet.mapping.chosen and (not share_a_date or "date" in sheet.mapping.chosen):
        return
    _refuse_repeated_passes(sheet)
    if "effort" in sheet and "lift" not in sheet:  # a pass that took two dates has the effort of both
        lift, date = sheet.ensure("lift"), sheet.mapping.places["date"]
        for _, cells in sheet.rows:
            cells[lift] = as_text(cells[date])
    sheet.leave_out("date")
    sheet.remarks.append("Passes stand in for days.")


def _read_days(sheet: Sheet, without: str) -> list[Day | None]:
    trial = sheet.with_rows(sheet.rows)
    trial.leave_out(without)
    return trial.days() or []


def _refuse_repeated_passes(sheet: Sheet) -> None:
    """Passes that start again on a later date at the same station are another survey."""
    try:
        dates = _read_days(sheet, without="day")
    except SheetError:  # dates that could be read two ways are still told apart
        texts = sheet.read("date", as_text)
        order = {text: number for number, text in enumerate(dict.fromkeys(texts))}
        dates = [order[text] for text in texts]
    visits = set()
    for station, date, number in zip(
        sheet.read("station", as_text), dates, _read_days(sheet, without="date"), strict=True
    ):
        if date is not None and number is not None:
            visits.add((fold(station), day_order(date), day_order(number)))
    for (station, _, earlier), (next_station, _, later) in pairwise(sorted(visits)):
        if station == next_station and later < earlier:
            raise SheetError(
                "The passes start again on a later date, so the sheet holds several surveys. Take each apart with "
                f'--by "{sheet.header("date")}", or with the header of their sites or years.'
            )
