"""The columns of the table of fish. They follow from the declared fields, so a new field is a new column."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from netlift.forms.describing import describe_value
from netlift.records import Catch, Lift, Plan, RecordedLift
from netlift.records.caching import cached
from netlift.records.codes import code_order
from netlift.records.days import day_label
from netlift.records.fields import CHOICE, DAY, FLAG, NUMBER, TEXT, WHOLE, Field, declared_fields, measures_by_unit
from netlift.records.netting import FATE_LABELS
from netlift.records.units import convert
from netlift_server.office.fish.rows import Row, unit_of

BLANK = "(blank)"
# What tells one fish from another comes first, so that it is in view with no scrolling.
_LEADING = ("day", "station", "species", "count", "recaptured", "length", "length_unit", "weight", "weight_unit", "tag")
_OF_THE_LIFT = ("day", "station", "gear")
_SHORT_TITLES = {"weight": "Weight", "tag": "Tag", "length_class": "Class width"}


@dataclass(frozen=True)
class Column:
    """`kind` says how it is filtered: a CHOICE from a list, TEXT by a part of it, a NUMBER or a DAY by a range."""

    name: str
    title: str
    kind: str
    value: Callable[[Row], Any]  # what is compared; a measure is converted to `unit`
    text: Callable[[Row], str]  # what is shown
    unit: str = ""
    choices: Sequence[tuple[Any, str]] = ()  # each value that occurs, with its words


def title_of(field: Field) -> str:
    return _SHORT_TITLES.get(field.name, field.about.label)


def field_text(catch: Catch, field: Field, plan: Plan) -> str:
    """A measure comes with its unit."""
    words = _words(field, getattr(catch, field.name))
    if words and field.about.unit:
        return f"{words} {unit_of(catch, field.about.unit, plan)}"
    return words


def _words(field: Field, value: Any) -> str:
    if field.name == "fate":
        return FATE_LABELS[value]
    if value is None or isinstance(value, str):
        return value or ""
    return describe_value(value)


@cached
def _values_in(recorded: RecordedLift) -> dict[str, set[Any]]:
    """The different values that the lift's entries have in each field."""
    return {name: set(map(attrgetter(name), recorded.catches)) for name in declared_fields(Catch)}


def columns_of(recorded_lifts: Sequence[RecordedLift], plan: Plan, asked_for: Sequence[str] = ()) -> list[Column]:
    """Those in which some fish has a value, and those that are `asked_for` by name."""
    with_fish = [recorded for recorded in recorded_lifts if recorded.catches]
    columns = []
    for name in _OF_THE_LIFT:
        values = {getattr(recorded.lift, name) for recorded in with_fish}
        if values - {""} or name in asked_for:
            columns.append(_lift_column(declared_fields(Lift)[name], values))
    for name, field in declared_fields(Catch).items():
        values = set().union(*(_values_in(recorded)[name] for recorded in with_fish))
        in_use = values - {field.default}
        # A unit is shown beside each measure, so it needs a column only to tell one unit from another.
        is_needed = len(in_use) > 1 if name in measures_by_unit(Catch) else bool(in_use)
        if is_needed or name in asked_for:
            columns.append(_catch_column(field, values, plan))
    leading = [column for name in _LEADING for column in columns if column.name == name]
    return leading + [column for column in columns if column.name not in _LEADING]


def _choices(field: Field, values: set[Any]) -> list[tuple[Any, str]]:
    choices = [(value, _words(field, value) or BLANK) for value in values]
    return sorted(choices, key=lambda choice: code_order(choice[1]))


def _lift_column(field: Field, values: set[Any]) -> Column:
    value = attrgetter(f"lift.{field.name}")
    if field.input == DAY:
        return Column(field.name, title_of(field), DAY, value, lambda row: day_label(row.lift.day))
    return Column(field.name, title_of(field), CHOICE, value, value, choices=_choices(field, values))


def _catch_column(field: Field, values: set[Any], plan: Plan) -> Column:
    name, title, value = field.name, title_of(field), attrgetter(f"catch.{field.name}")

    def text(row: Row) -> str:
        return field_text(row.catch, field, plan)

    if field.input == NUMBER and field.about.unit:
        unit = plan.survey.weight_unit if field.about.unit == "weight_unit" else plan.survey.length_unit

        def in_surveys_unit(row: Row) -> float | None:
            measure = value(row)
            return None if measure is None else convert(measure, unit_of(row.catch, field.about.unit, plan), unit)

        return Column(name, title, NUMBER, in_surveys_unit, text, unit)
    if field.input in (NUMBER, WHOLE):
        return Column(name, title, NUMBER, value, text)
    if field.input in (CHOICE, FLAG) or field.about.options_from or name == "size_group":
        return Column(name, title, CHOICE, value, text, choices=_choices(field, values))
    return Column(name, title, TEXT, value, text)
