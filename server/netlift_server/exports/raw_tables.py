"""The records themselves as tidy tables. Every field that declares a meaning is a column."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from netlift.presentation.table import AS_ENTERED, COUNT, DAY, MOMENT, TEXT, Column, Table
from netlift.records import Catch, Gear, Lift, Loss, Mark, NetSet, Record, Season, Station, fields
from netlift.records.codes import code_order
from netlift.records.days import day_order
from netlift.records.fields import Field, declared_fields


@dataclass(frozen=True)
class DescribedColumn(Column):
    meaning: str = ""


def tidy_table(name: str, columns: dict[str, tuple[str, str]], rows: Iterable[Any]) -> Table:
    return Table(name, [DescribedColumn(title, *rest) for title, rest in columns.items()], list(rows))


# The columns that each table starts with, in order. Other fields follow, so a new one moves no column.
_FIRST_COLUMNS: dict[type[Record], str] = {
    Lift: "day station gear effort compromised temperature temperature_unit crew note set_at lifted_at",
    Catch: "species count recaptured mark mark_applied fate length size_group length_unit tag note "
    "weight weight_unit sex age",
    Loss: "day cause species count mark length size_group length_unit tag note",
    Station: "code area gear latitude longitude",
    Mark: "code description station area foreign",
}
_FORMAT_OF_INPUT = {
    fields.NUMBER: AS_ENTERED,
    fields.PERCENT: AS_ENTERED,
    fields.WHOLE: COUNT,
    fields.DAY: DAY,
    fields.MOMENT: MOMENT,
}
_FORMAT_OF_FIELD = {"latitude": ".6f", "longitude": ".6f"}
_LIFT_NUMBER = {"lift": ("d", "The lift's number in this export; it joins lifts to catches")}


def _format(field: Field) -> str:
    return _FORMAT_OF_FIELD.get(field.name) or _FORMAT_OF_INPUT.get(field.input, TEXT)


def _columns(kind: type[Record]) -> dict[str, tuple[str, str]]:
    """The format and the meaning of each exported field, by name."""
    exported = {name: field for name, field in declared_fields(kind).items() if field.about.meaning}
    names = _FIRST_COLUMNS.get(kind, "").split()
    names += [name for name in exported if name not in names]
    return {name: (_format(exported[name]), exported[name].about.meaning) for name in names}


def _cells(record: Record, names: Iterable[str], zone: ZoneInfo) -> list[Any]:
    cells = []
    for name in names:
        value = getattr(record, name)
        if isinstance(value, bool):
            value = "yes" if value else "no"
        elif isinstance(value, datetime):
            value = value.astimezone(zone).replace(tzinfo=None)
        elif isinstance(value, tuple):
            value = "|".join(map(str, value))
        cells.append(value)
    return cells


def _table_of(name: str, kind: type[Record], records: Iterable[Record], zone: ZoneInfo) -> Table:
    columns = _columns(kind)
    return tidy_table(name, columns, (tuple(_cells(record, columns, zone)) for record in records))


def raw_tables(season: Season) -> list[Table]:
    zone = ZoneInfo(season.survey.timezone)
    lift_columns, catch_columns = _columns(Lift), _columns(Catch)
    place_columns = {name: lift_columns[name] for name in ("day", "station")}
    lifts, catches = [], []
    for number, recorded in enumerate(season.recorded_lifts, 1):
        lifts.append((number, *_cells(recorded.lift, lift_columns, zone)))
        place = _cells(recorded.lift, place_columns, zone)
        catches += [(number, *place, *_cells(catch, catch_columns, zone)) for catch in recorded.catches]
    tables = [
        tidy_table("lifts", _LIFT_NUMBER | lift_columns, lifts),
        tidy_table("catches", _LIFT_NUMBER | place_columns | catch_columns, catches),
        _table_of("losses", Loss, season.losses, zone),
        _table_of("stations", Station, season.plan.stations, zone),
        _table_of("marks", Mark, season.plan.marks, zone),
        _table_of("gears", Gear, season.plan.gears, zone),
    ]
    if net_sets := [each for each in season.of_kind(NetSet) if not each.is_withdrawn]:
        net_sets.sort(key=lambda each: (day_order(each.day), code_order(each.station)))
        tables.append(_table_of("net_sets", NetSet, net_sets, zone))
    return tables
