"""Reading a column of dates. The order of day and month is settled by the whole column."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from netlift.records.days import Day
from netlift.sheets.table.cells import Cell, as_text
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.options import SheetOptions

_MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = _MONTH_NAMES.split()
_TIME = re.compile(
    r"(?:[\s,]+|t)(?:at )?\d{1,2}:\d{2}(:\d{2}([.,]\d+)?)?\s*([ap]\.?m\.?)?\s*(z|utc|[-+]\d{2}(:?\d{2})?)?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/. ]) ?(\d{1,2})(?:\2 ?(\d{4}|\d{2}))?\.?")
_EXCEL_EPOCH = date(1899, 12, 30)
_SERIALS = range(3000, 80_000)  # 1908 to 2119; smaller numbers are day numbers


class DateOrderError(SheetError):
    def __init__(self, example: str) -> None:
        self.doubt = f"A date like {example} can be read two ways."
        super().__init__(f"{self.doubt} Give --day-first or --month-first.")


def _bare(cell: Cell) -> str:
    """The cell's text without any weekday or time of day."""
    return _WEEKDAY.sub("", _TIME.sub("", as_text(cell).lower()))


def _numeric(text: str) -> re.Match[str] | None:
    match = _YEAR_LAST.fullmatch(text)
    if match and match[2] == "." and not match[4] and not text.endswith("."):
        return None  # 1.5 is a number, not the first of May
    return match


def month_number(word: str) -> int | None:
    return next((i for i, name in enumerate(MONTHS, 1) if len(word) > 2 and name.startswith(word)), None)


def full_year(digits: str, given: int | None = None) -> int:
    """Two digits are the latest such year that is not in the future, unless --year names it."""
    if len(digits) > 2:
        return int(digits)
    latest = given if given and given % 100 == int(digits) else date.today().year + 1
    years_back = (latest - int(digits)) % 100
    return latest - years_back


def looks_like_date(cell: Cell) -> bool:
    """A date in any order, not a bare number."""
    for day_first in (True, False):
        try:
            return not _bare(cell).replace(".", "", 1).isdigit() and DateReader(day_first, 2000).read(cell) is not None
        except ValueError:
            continue
    return False


class DateReader:
    def __init__(self, day_first: bool, year: int | None) -> None:
        self.day_first, self.year = day_first, year
        self.completed: set[date] = set()  # the dates that had no year of their own

    @classmethod
    def for_column(cls, cells: Iterable[Cell], options: SheetOptions, year: int | None) -> "DateReader":
        numeric = [(int(m[1]), int(m[3]), m[0]) for cell in cells if (m := _numeric(_bare(cell)))]
        if options.day_first is not None:
            return cls(options.day_first, year)
        day_first = next((text for a, b, text in numeric if b <= 12 < a), None)
        month_first = next((text for a, b, text in numeric if a <= 12 < b), None)
        if day_first and month_first:
            raise SheetError(
                f"The dates mix day first ({day_first}) and month first ({month_first}). Mend them, or give "
                "--day-first or --month-first to list the rows that differ."
            )
        unsure = next((text for a, b, text in numeric if a != b and max(a, b) <= 12), None)
        if unsure and not day_first and not month_first:
            raise DateOrderError(unsure)
        return cls(bool(day_first), year)

    def read(self, cell: Cell) -> Day | None:
        if isinstance(cell, datetime):
            return cell.date()
        text = _bare(cell)
        if not text:
            return None
        if parts := re.fullmatch(r"(\d{4})[-/. ](\d{1,2})[-/. ](\d{1,2})|([12]\d{3})(\d{2})(\d{2})", text):
            year, month, day = filter(None, parts.groups())
            return self._date(year, int(month), int(day))
        if number := re.fullmatch(r"(?:day ?)?(\d{1,5})([.,]\d+)?", text):
            if int(number[1]) in _SERIALS:
                return _EXCEL_EPOCH + timedelta(int(number[1]))
            if int(number[1]) < _SERIALS.start and not (number[2] or "").strip(".,0"):
                return int(number[1])
        if parts := _numeric(text):
            first, second = int(parts[1]), int(parts[3])
            if self.day_first:
                return self._date(parts[4], month=second, day=first)
            return self._date(parts[4], month=first, day=second)
        return self._with_month_name(text)

    def _with_month_name(self, text: str) -> date:
        text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text)
        words, numbers = re.findall(r"[^\W\d_]+", text), re.findall(r"\d+", text)
        month = month_number(words[0]) if len(words) == 1 else None
        if len(numbers) == 2 and len(numbers[0]) == 4:
            numbers.reverse()
        if not month or len(numbers) not in (1, 2) or len(numbers[0]) > 2 or len(numbers[-1]) not in (1, 2, 4):
            raise ValueError("is not a date or a day number")
        return self._date(numbers[1] if len(numbers) == 2 else None, month, int(numbers[0]))

    def _date(self, year: str | None, month: int, day: int) -> date:
        if year is None and self.year is None:
            raise SheetError("The dates have no year, as in 28-Mar. Give it with --year.")
        full = full_year(year, self.year) if year else self.year or 0
        try:
            found = date(full, month, day)
        except (ValueError, OverflowError):
            raise ValueError("is not a real date") from None
        if year is None:
            self.completed.add(found)
        return found

    def check_one_year(self) -> None:
        months = {day.month for day in self.completed}
        if months & {11, 12} and months & {1, 2} and not months & {5, 6, 7, 8}:
            raise SheetError("The dates seem to run over New Year, which --year cannot complete. Write their years.")
