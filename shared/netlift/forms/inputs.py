"""One input of a form: its value as text, and typed text as its value."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

from netlift.errors import RecordError
from netlift.records.codes import expand_codes
from netlift.records.days import day_json, parse_day
from netlift.sheets.table.cells import as_number

TEXT, NOTE, WHOLE, NUMBER, PERCENT = "text", "note", "whole", "number", "percent"
DAY, MOMENT, FLAG, CHOICE, CODES, NAMES, LENGTHS = "day", "moment", "flag", "choice", "codes", "names", "lengths"


@dataclass(frozen=True)
class Input:
    """`options` are (value, label): the only ones for a choice, and suggestions for text."""

    name: str
    label: str
    type: str = TEXT
    options: Sequence[tuple[str, str]] = ()
    hint: str = ""

    def show(self, value: Any, timezone: str) -> str:
        if value is None or value is False:
            return ""
        if self.type == FLAG:
            return "yes"
        if self.type == MOMENT:
            return f"{value.astimezone(ZoneInfo(timezone)):%Y-%m-%d %H:%M}"
        if self.type in (CODES, NAMES, LENGTHS):
            return ", ".join(f"{item:g}" if self.type == LENGTHS else item for item in value)
        if self.type in (NUMBER, PERCENT):
            return f"{value * (100 if self.type == PERCENT else 1):.10g}"
        return str(day_json(value) if self.type == DAY else value)

    def read(self, text: str, timezone: str) -> Any:
        text = text.strip().replace("\r\n", "\n")
        try:
            if self.type in (TEXT, NOTE, CHOICE):
                return text
            if self.type == FLAG:
                return bool(text)
            if self.type in (CODES, NAMES, LENGTHS):
                return self._read_list(text)
            return self._read_one(text, timezone) if text else None
        except ValueError as error:
            raise RecordError(f'{self.label} {error} (it is "{text[:40]}").', self.name) from None

    def _read_list(self, text: str) -> tuple[Any, ...]:
        if self.type == LENGTHS:
            return tuple(_number(part) for part in re.split(r"[,;\s]+", text) if part)
        return tuple(expand_codes(text) if self.type == CODES else filter(None, map(str.strip, text.split(","))))

    def _read_one(self, text: str, timezone: str) -> Any:
        if self.type == DAY:
            return parse_day(text)
        if self.type == MOMENT:
            return _moment(text, timezone)
        number = _number(text.strip("±% ") if self.type == PERCENT else text)
        if self.type == WHOLE and number % 1:
            raise ValueError("must be a whole number")
        return int(number) if self.type == WHOLE else number / (100 if self.type == PERCENT else 1)


def _number(text: str) -> float:
    """A comma is a decimal mark in 6,5 and separates thousands in 1,250."""
    try:
        number = as_number(text, "point")
    except ValueError:
        number = None
    if number is None:
        raise ValueError("must be a number")
    return number


def _moment(text: str, timezone: str) -> datetime:
    try:
        zone = ZoneInfo(timezone)
        return (
            datetime.strptime(text.replace("T", " "), "%Y-%m-%d %H:%M")
            .replace(tzinfo=zone)
            .astimezone(UTC)
            .astimezone(zone)
        )
    except (ValueError, OverflowError):
        raise ValueError("must be a date and time such as 2026-05-06 07:30") from None
