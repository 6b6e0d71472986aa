"""The types of record fields. Each carries a reader that turns a JSON value into a checked Python one."""

import re
from collections.abc import Callable
from datetime import date, datetime
from functools import lru_cache
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from netlift.records.days import Day

# A reader raises ValueError with words that follow the field's name: "must be ...".
Reader = Callable[[Any], Any]

MAX_CODE_LENGTH = 200
MAX_NOTE_LENGTH = 10_000
MAX_COUNT = 1_000_000_000
MAX_LIST_LENGTH = 1000

# Control characters, and the code points that neither UTF-8 nor a workbook can hold.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def text(longest: int, *, required: bool = False) -> Reader:
    @lru_cache(maxsize=1024)  # a season repeats a few codes, and can then share one copy of each
    def read_text(value: str) -> str:
        if len(value) > longest:
            raise ValueError(f"must be at most {longest:,} characters long")
        if _UNPRINTABLE.search(value):
            raise ValueError("must not hold control characters")
        if required and not value.strip():
            raise ValueError("must not be blank")
        return value.strip()

    def read(value: Any) -> str:
        if not isinstance(value, str):
            raise ValueError("must be text")
        return read_text(value)

    return read


def whole(lowest: int, highest: int) -> Reader:
    def read(value: Any) -> int:
        if type(value) is not int or not lowest <= value <= highest:
            raise ValueError(f"must be a whole number from {lowest} to {highest:,}")
        return value

    return read


def number(lowest: float, highest: float, *, above: bool = False) -> Reader:
    def read(value: Any) -> float:
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if not is_number or not lowest <= value <= highest or (above and value == lowest):
            start = f"above {lowest:g} and at most" if above else f"from {lowest:g} to"
            raise ValueError(f"must be a number {start} {highest:,.0f}")
        return float(value)

    return read


def one_of(*choices: str) -> Reader:
    def read(value: Any) -> str:
        if value not in choices:
            raise ValueError("must be one of: " + ", ".join(choice for choice in choices if choice))
        return choices[choices.index(value)]

    return read


def optional(reader: Reader) -> Reader:
    return lambda value: None if value is None else reader(value)


def list_of(reader: Reader) -> Reader:
    def read(value: Any) -> tuple[Any, ...]:
        if not isinstance(value, list) or len(value) > MAX_LIST_LENGTH:
            raise ValueError(f"must be a list of at most {MAX_LIST_LENGTH:,} items")
        return tuple(reader(item) for item in value)

    return read


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("must be true or false")
    return value


def _day(value: Any) -> Day:
    if type(value) is int and 0 <= value <= 1_000_000:
        return value
    try:
        return date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError("must be a date such as 2026-05-06, or a day number") from None


def _moment(value: Any) -> datetime:
    try:
        moment = datetime.fromisoformat(value)
    except (TypeError, ValueError):
        moment = None
    if moment is None or moment.tzinfo is None or not 1 < moment.year < 9999:
        raise ValueError("must be a time with its UTC offset, such as 2026-05-06T07:30-04:00")
    return moment


def _timezone(value: Any) -> str:
    try:
        return ZoneInfo(value).key
    except (TypeError, ValueError, LookupError, OSError):
        raise ValueError("must be a time zone such as America/Detroit") from None


_positive = number(0, 1e12, above=True)
_code = text(MAX_CODE_LENGTH, required=True)


def _edges(value: Any) -> tuple[float, ...]:
    edges = list_of(_positive)(value)
    if list(edges) != sorted(set(edges)):
        raise ValueError("must be lengths in rising order, such as 4, 6, 8")
    return tuple(edges)


Code = Annotated[str, _code]
Codes = Annotated[tuple[str, ...], list_of(_code)]
Line = Annotated[str, text(MAX_CODE_LENGTH)]
Note = Annotated[str, text(MAX_NOTE_LENGTH)]
Flag = Annotated[bool, _flag]
Count = Annotated[int, whole(0, MAX_COUNT)]
Amount = Annotated[float, number(0, 1e12)]
OptionalAmount = Annotated[float | None, optional(number(0, 1e12))]
Measure = Annotated[float | None, optional(_positive)]
Latitude = Annotated[float | None, optional(number(-90, 90))]
Longitude = Annotated[float | None, optional(number(-180, 180))]
Edges = Annotated[tuple[float, ...], _edges]
Year = Annotated[int, whole(1, 9999)]
SurveyDay = Annotated[Day, _day]
OptionalDay = Annotated[Day | None, optional(_day)]
Moment = Annotated[datetime | None, optional(_moment)]
Timezone = Annotated[str, _timezone]
