"""What all records share, and how their fields are written to JSON and read back.

A field left at its default is not stored, so field names and defaults are part of the stored format.
"""

import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any, ClassVar, TypeVar, get_type_hints

from netlift.errors import RecordError
from netlift.records.codes import derived_id, fold, new_id
from netlift.records.values import Code, Flag, Line, Reader


@dataclass(frozen=True, kw_only=True, slots=True)
class Record:
    kind: ClassVar[str]

    id: str = field(default_factory=new_id)
    survey: str = ""  # the id of the survey that it belongs to
    void: Flag = False

    def check(self) -> None:
        """Raise RecordError when fields contradict each other."""


@dataclass(frozen=True, kw_only=True, slots=True)
class CodedRecord(Record):
    """A station, gear, species or mark. Its id comes from its code, so two boats that add it make one record."""

    code: Code
    renamed_to: Line = ""  # entries keep the code that was typed, and are read through this

    def __post_init__(self) -> None:
        object.__setattr__(self, "id", derived_id(self.survey, self.kind, fold(str(self.code))))


R = TypeVar("R", bound=Record)
T = TypeVar("T")


# `functools.cache`, typed so that mypy lets a dataclass's class be the key.
once_a_kind: Callable[[Callable[[type[Record]], T]], Callable[[type[Record]], T]] = cache  # type: ignore[assignment]


@once_a_kind
def field_readers(kind: type[Record]) -> dict[str, Reader]:
    hints = get_type_hints(kind, include_extras=True)
    return {name: hint.__metadata__[0] for name, hint in hints.items() if hasattr(hint, "__metadata__")}


@once_a_kind
def field_defaults(kind: type[Record]) -> dict[str, Any]:
    """Each stored field's default, which is `dataclasses.MISSING` where a value is required."""
    return {f.name: f.default for f in dataclasses.fields(kind) if f.name in field_readers(kind)}


def field_label(name: str) -> str:
    return name.replace("_", " ")


def json_value(value: Any) -> Any:
    if isinstance(value, date):
        return value.isoformat()
    return list(value) if isinstance(value, tuple) else value


def stored_fields(record: Record) -> dict[str, Any]:
    """The fields that differ from their defaults, as JSON values."""
    return {
        name: json_value(value)
        for name, default in field_defaults(type(record)).items()
        if (value := getattr(record, name)) != default
    }


def _quoted(value: Any) -> str:
    """A refused value, for the end of an error message."""
    if value in (None, "") or isinstance(value, list):
        return ""
    shown = repr(value)
    return f" (it is {shown})" if len(shown) <= 40 else f" (it is {shown[:40]}...)"


def read_fields(kind: type[Record], stored: Mapping[str, Any]) -> dict[str, Any]:
    """Check JSON values and return them as Python ones. Fields from a newer Netlift are passed over."""
    readers = field_readers(kind)
    values = {}
    for name, value in stored.items():
        if name in readers:
            try:
                values[name] = readers[name](value)
            except ValueError as error:
                raise RecordError(f"The {field_label(name)} {error}{_quoted(value)}.", name) from None
    return values


def read_record(kind: type[R], record_id: str, survey: str, stored: Mapping[str, Any]) -> R:
    values = read_fields(kind, stored)
    try:
        return kind(id=record_id, survey=survey, **values)
    except TypeError:
        required = [name for name, default in field_defaults(kind).items() if default is dataclasses.MISSING]
        name = next(name for name in required if name not in values)
        raise RecordError(f"The {field_label(name)} is missing.", name) from None


def validated(record: R) -> R:
    """The record as it would be read back from the store, or RecordError."""
    clean = read_record(type(record), record.id, record.survey, stored_fields(record))
    clean.check()
    return clean
