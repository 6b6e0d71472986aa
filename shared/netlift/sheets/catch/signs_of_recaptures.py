"""Signs that a sheet which reads as a removal is a marking survey, with its recaptures in a column of another use."""

from collections import Counter
from collections.abc import Iterator

from netlift.records.plan import REMOVAL
from netlift.sheets.catch.row_counts import is_row_per_fish
from netlift.sheets.catch.unread_columns import Column, column_of, day_texts
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Advisory, Choice
from netlift.sheets.table.sheet import Sheet
from netlift.wording import counted

# A code at its later rate would be on this many of the first day's fish. Chance then gives none about once in 20.
MISSED_ON_THE_FIRST_DAY = 3

TAKEN_OUT = Choice("the fish were taken out or held", SheetOptions(design=REMOVAL))
_DOUBT = "If those fish are recaptures, this is no removal, and its estimate is wrong."


def signs_of_recaptures(sheet: Sheet, unread: list[Column]) -> Iterator[Advisory]:
    if sheet.options.design or "design" in sheet or not is_row_per_fish(sheet):
        return
    columns = [column for column in unread if not column.measures_one_fish]
    if "note" in sheet:
        columns.append(column_of(sheet, "note"))
    days = day_texts(sheet)
    for column in columns:
        if codes := _codes_missing_from_the_first_day(column, days):
            yield _advisory(column, codes, "none of them on the first day")
        elif codes := [text for text in column.values if "recap" in text.lower()]:
            yield _advisory(column, codes, "which speak of recaptures")


def _codes_missing_from_the_first_day(column: Column, days: list[str]) -> list[str]:
    """As recaptures are: on none of the first day's fish, and on some but not all of the fish of most later days."""
    fish_on = Counter(days)
    first_day, *later_days = fish_on
    later_fish = len(days) - fish_on[first_day]
    rows_with = Counter(zip(column.texts, days, strict=True))
    codes = []
    for code, rows in column.values.items():
        if rows_with[code, first_day] or rows / later_fish * fish_on[first_day] < MISSED_ON_THE_FIRST_DAY:
            continue
        mixed_days = sum(0 < rows_with[code, day] < fish_on[day] for day in later_days)
        if mixed_days > len(later_days) / 2:
            codes.append(code)
    return codes


def _advisory(column: Column, codes: list[str], sign: str) -> Advisory:
    rows = counted(sum(column.values[code] for code in codes), "row has", "rows have")
    text = f'{rows} "{column.header}" values such as {codes[0][:30]}, {sign}. {_DOUBT}'
    if len(codes) > 1:
        text += " Add a column named recaptures, with yes for each."
        return Advisory(text, column.header, column.samples, (TAKEN_OUT,), warns=True)
    came_back = Choice("those are recaptures", SheetOptions(values=((column.header, codes[0], "recapture"),)))
    return Advisory(text, column.header, column.samples, (came_back, TAKEN_OUT), warns=True)
