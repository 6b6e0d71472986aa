"""How a field is declared. Forms, the catch sheet, the raw exports and their dictionary all follow from it.

depth: Annotated[v.Measure, About("Depth (m)", meaning="Of the net, in metres", headers="netdepth")] = None
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from types import NoneType, UnionType
from typing import TYPE_CHECKING, Any, Literal, Union, get_args, get_origin, get_type_hints

from netlift.records.base import Record, field_defaults, once_a_kind

if TYPE_CHECKING:
    from netlift.records.season import Plan

# The types of input. Each is typed, shown, read from a sheet and exported in its own way.
TEXT = "text"
NOTE = "note"
WHOLE = "whole"
NUMBER = "number"
PERCENT = "percent"
DAY = "day"
MOMENT = "moment"
FLAG = "flag"
CHOICE = "choice"
CODES = "codes"
NAMES = "names"
LENGTHS = "lengths"

_USUAL_INPUT: dict[Any, str] = {
    str: TEXT,
    int: WHOLE,
    float: NUMBER,
    bool: FLAG,
    date: DAY,
    datetime: MOMENT,
    tuple[str, ...]: NAMES,
    tuple[float, ...]: LENGTHS,
}

OptionList = Literal["areas", "gears", "listed_fish", "marks", "maturities", "methods", "sexes", "species", "stations"]


@dataclass(frozen=True, eq=False)
class About:
    """What people see of a field. A field without one is bookkeeping, and is in no form, sheet or export."""

    label: str = ""  # in forms; without one the field is in no form
    hint: str = ""
    input: str = ""  # only where the Python type does not say it, as for NOTE and PERCENT
    choices: Sequence[str] | Mapping[str, str] = ()  # the only values, alone or each with its label
    options_from: OptionList | None = None  # a list in forms/layouts.py to offer
    shown_if: "Callable[[Plan, Any], bool] | None" = None  # given the plan and the record; a value always shows

    unit: str = ""  # of a measure: the name of the field that holds its unit
    imperial: str = ""  # of a unit: the usual one in an imperial survey
    metric: str = ""  # of a unit: the usual one in a metric survey

    in_sheet: bool = True  # for lifts, catches and species
    column: str = ""  # in the catch sheet, if that is not the field's name
    headers: str = ""  # other headers for that column: lower case, with a space only between two headers

    meaning: str = ""  # in the data dictionary; without one the field is in no raw export

    def usual_unit(self, *, metric: bool) -> str:
        return self.metric if metric else self.imperial


def only_with_a_value(plan: "Plan", record: Record) -> bool:
    """A `shown_if` for a field that no form asks for. It shows once something else has filled it."""
    return False


@dataclass(frozen=True, eq=False)
class Field:
    """A declared field, with what follows from its name and type."""

    name: str
    default: Any
    input: str
    column: str
    about: About


def _input_type(python_type: Any, about: About) -> str:
    if about.input:
        return about.input
    if about.choices:
        return CHOICE
    if get_origin(python_type) in (Union, UnionType):
        python_type = next(each for each in get_args(python_type) if each is not NoneType)
    return _USUAL_INPUT[python_type]


@once_a_kind
def declared_fields(kind: type[Record]) -> dict[str, Field]:
    """The fields that have an `About`, in the record's order, which is also the order of its form."""
    hints = get_type_hints(kind, include_extras=True)
    fields = {}
    for name, default in field_defaults(kind).items():
        python_type, *annotations = get_args(hints[name])
        for about in annotations:
            if isinstance(about, About):
                fields[name] = Field(name, default, _input_type(python_type, about), about.column or name, about)
    return fields


@once_a_kind
def sheet_fields(kind: type[Record]) -> dict[str, Field]:
    return {name: field for name, field in declared_fields(kind).items() if field.about.in_sheet}


@once_a_kind
def measures_by_unit(kind: type[Record]) -> dict[str, list[str]]:
    """The name of each field that holds a unit, with the names of the fields that are measured in it."""
    measures: dict[str, list[str]] = {}
    for field in declared_fields(kind).values():
        if field.about.unit:
            measures.setdefault(field.about.unit, []).append(field.name)
    return measures


def unit_field(kind: type[Record], name: str) -> str:
    """The field that holds the unit of a measure, or the name itself if it is a unit. Otherwise blank."""
    for unit, measures in measures_by_unit(kind).items():
        if name == unit or name in measures:
            return unit
    return ""


def has_value(record: Record, name: str) -> bool:
    """Whether the field differs from its default."""
    return bool(getattr(record, name) != field_defaults(type(record))[name])
