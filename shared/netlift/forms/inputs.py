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
from netlift.records.fields import CHOICE, CODES, DAY, FLAG, LENGTHS, MOMENT, NAMES, NOTE, NUMBER, PERCENT, TEXT, WHOLE
from netlift.sheets.table.cells import as_number

__all__ = [
    "CHOICE",
    "CODES",
    "DAY",
    "FLAG",
    "LENGTHS",
    "MOMENT",
    "NAMES",
    "NOTE",
    "NUMBER",
    "PERCENT",
    "TEXT",
    "WHOLE",
    "Input",
]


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
            return str(value.astimezone(ZoneInfo(timezone)).replace(tzinfo=None).isoformat(" ", "minutes"))
        if self.type in (CODES, NAMES):
            return ", ".join(value)
        if self.type == LENGTHS:
            return ", ".join(f"{length:g}" for length in value)
        if self.type == PERCENT:
            return f"{value * 100:.10g}"
        if self.type == NUMBER:
            return f"{value:.10g}"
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
        if self.type == CODES:
            return tuple(expand_codes(text))
        return tuple(name.strip() for name in text.split(",") if name.strip())

    def _read_one(self, text: str, timezone: str) -> Any:
        if self.type == DAY:
            return parse_day(text)
        if self.type == MOMENT:
            return _moment(text, timezone)
        if self.type == PERCENT:
            return _number(text.strip("±% ")) / 100
        number = _number(text)
        if self.type != WHOLE:
            return number
        if number % 1:
            raise ValueError("must be a whole number")
        return int(number)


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
        typed = datetime.strptime(text.replace("T", " "), "%Y-%m-%d %H:%M").replace(tzinfo=zone)
        return typed.astimezone(UTC).astimezone(zone)  # by way of UTC, which moves a time that the clocks skipped
    except (ValueError, OverflowError):
        raise ValueError("must be a date and time such as 2026-05-06 07:30") from None
