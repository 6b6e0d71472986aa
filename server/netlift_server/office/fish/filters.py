"""Reading what is typed above a column as a test of its values."""

import operator
import re
from collections.abc import Callable
from typing import Any

from netlift.errors import RecordError
from netlift.records.codes import fold
from netlift.records.days import day_order, parse_day
from netlift.records.fields import CHOICE, DAY, TEXT
from netlift.records.tags import tag_key
from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS, convert
from netlift.sheets.table.cells import as_number
from netlift_server.office.fish.columns import BLANK, Column

Test = Callable[[Any], bool]

# The longer signs are first, so that ">=" is not read as ">".
_SIGNS = {
    ">=": operator.ge,
    "<=": operator.le,
    ">": operator.gt,
    "<": operator.lt,
    "over": operator.gt,
    "under": operator.lt,
    "after": operator.gt,
    "before": operator.lt,
}
# Of folded text, such as a1280toa1290 or a1280-1290.
_RUN_OF_CODES = re.compile(r"(?P<prefix>|.*?\D)(?P<first>\d{1,20})(to|-|–)(?P=prefix)?(?P<last>\d{1,20})")


def read_filter(column: Column, typed: str) -> Test:
    if column.kind == CHOICE:
        chosen = {value for value, words in column.choices if fold(words) == fold(typed)}
        return lambda value: value in chosen
    if fold(typed) in ("blank", BLANK):
        return lambda value: value in (None, "")
    if fold(typed) == "notblank":
        return lambda value: value not in (None, "")
    if column.kind == TEXT:
        return _text_test(column, typed)
    try:
        return _day_test(typed.lower()) if column.kind == DAY else _number_test(column, typed.lower())
    except ValueError:
        examples = "2026-05-06, 2026-05-06 to 2026-05-09, or >2026-05-06" if column.kind == DAY else "5, 5 to 7, or >5"
        message = f'{column.title}: "{typed[:40]}" cannot be read. Type it like {examples}.'
        raise RecordError(message, column.name) from None


def _text_test(column: Column, typed: str) -> Test:
    part = fold(typed)
    if column.name not in ("tag", "envelope"):
        return lambda value: part in fold(value)
    tests = [_code_test(column, code) for code in part.split(",") if code]
    return lambda value: bool(value) and (part in fold(value) or any(passes(value) for passes in tests))


def _code_test(column: Column, code: str) -> Test:
    """A whole tag or envelope number, or a run of them. `code` is folded."""
    if run := _RUN_OF_CODES.fullmatch(code):
        numbered = re.compile(re.escape(run["prefix"]) + r"(\d{1,20})")

        def is_in_run(value: str) -> bool:
            found = numbered.fullmatch(fold(value))
            return found is not None and int(run["first"]) <= int(found[1]) <= int(run["last"])

        # A number may itself have a dash, as 26-104 does.
        return lambda value: fold(value) == code or is_in_run(value)
    if column.name == "tag" and (key := tag_key(code)):  # a PIT tag has several spellings
        return lambda value: tag_key(value) == key
    return lambda value: fold(value) == code


def _day_test(typed: str) -> Test:
    # A dash joins two day numbers, but is also part of a date.
    joint = "-" if re.fullmatch(r"\d{1,3}-\d{1,3}", typed) else r"to|–|\s-\s"
    in_range = _range_test(typed, joint, lambda text: day_order(parse_day(text)))
    return lambda day: in_range(day_order(day))


def _number_test(column: Column, typed: str) -> Test:
    """A measure may be typed in any unit of its kind, as in "100 to 150 mm"."""
    unit = column.unit
    for units in (LENGTH_UNITS, WEIGHT_UNITS):
        named = set(re.findall("[a-z]+", typed)) & set(units)
        if column.unit in units and len(named) == 1:
            unit = named.pop()
            typed = typed.replace(unit, "")

    def read(text: str) -> float:
        number = as_number(text.strip(), "point")
        if number is None:
            raise ValueError("is blank")
        return convert(number, unit, column.unit)

    in_range = _range_test(typed, "to|–|-", read)
    return lambda value: value is not None and in_range(value)


def _range_test(typed: str, joint: str, read: Callable[[str], Any]) -> Test:
    """One value, a sign and a value, or two values, which are both inside the range. Raises ValueError."""
    for sign, compare in _SIGNS.items():
        if typed.startswith(sign):
            limit = read(typed.removeprefix(sign))
            return lambda value: bool(compare(value, limit))
    ends = [read(end) for end in re.split(joint, typed, maxsplit=1)]
    lowest, highest = min(ends), max(ends)
    return lambda value: bool(lowest <= value <= highest)
