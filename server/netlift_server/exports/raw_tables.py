"""The records themselves as tidy tables. Each column is defined once, with its meaning."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from operator import attrgetter
from typing import Any
from zoneinfo import ZoneInfo

from netlift.presentation.table import AS_ENTERED, COUNT, DAY, MOMENT, TEXT, Column, Table
from netlift.records import Season


@dataclass(frozen=True)
class Described(Column):
    meaning: str = ""


def tidy_table(name: str, columns: dict[str, tuple[str, str]], rows: Iterable[Any]) -> Table:
    return Table(name, [Described(title, *rest) for title, rest in columns.items()], list(rows))


def _yes_no(values: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(("no", "yes")[value] if isinstance(value, bool) else value for value in values)


def _getter(columns: dict[str, tuple[str, str]]) -> Callable[[Any], tuple[Any, ...]]:
    get = attrgetter(*columns)
    return lambda record: _yes_no(get(record))


_PLACE = {
    "day": (DAY, "The survey date in the lake's time zone, or a day number"),
    "station": (TEXT, "Station code"),
}
_LIFT_NUMBER = {"lift": ("d", "The lift's number in this export; it joins lifts to catches")}
_LIFT = {
    "gear": (TEXT, "Kind of net"),
    "effort": (AS_ENTERED, "Net-nights"),
    "compromised": (TEXT, "yes: left out of catch per effort"),
    "temperature": (AS_ENTERED, "Of the water"),
    "temperature_unit": (TEXT, "C or F"),
    "crew": (TEXT, "As typed"),
    "note": (TEXT, "As typed"),
}
_TIMES = {"set_at": (MOMENT, "Local time at which the net was set"), "lifted_at": (MOMENT, "Local time of the lift")}
_FISH = {
    "species": (TEXT, "Common name"),
    "count": (COUNT, "Number of fish alike"),
    "mark": (TEXT, "The mark seen; several are joined with +"),
    "length": (AS_ENTERED, "Of each fish, as entered"),
    "size_group": (TEXT, "As entered, for fish that were not measured"),
    "length_unit": (TEXT, "in, mm or cm"),
    "tag": (TEXT, "Tag number; read it as text"),
    "note": (TEXT, "As typed"),
}
_CATCH = {
    "recaptured": (TEXT, "yes: entered as a recapture. With only foreign marks it counts as unmarked"),
    "mark_applied": (TEXT, "The mark given"),
    "fate": (TEXT, "released_marked, released_unmarked, dead or removed"),
    "weight": (AS_ENTERED, "Of each fish, as entered"),
    "weight_unit": (TEXT, "lb, oz, g or kg"),
    "sex": (TEXT, "As typed"),
    "age": (COUNT, "Years"),
}
_LOSS = {"day": _PLACE["day"], "cause": (TEXT, "found_dead or angler")}
_STATION = {
    "code": _PLACE["station"],
    "area": (TEXT, "Part of the lake"),
    "gear": (TEXT, "Usual gear"),
    "latitude": (".6f", "Degrees north"),
    "longitude": (".6f", "Degrees east"),
}
_MARK = {
    "code": (TEXT, "Mark code"),
    "description": (TEXT, "As typed"),
    "station": (TEXT, "The station that it stands for"),
    "area": (TEXT, "The area that it stands for"),
    "foreign": (TEXT, "yes: not a mark of this survey"),
}


def raw_tables(season: Season) -> list[Table]:
    zone = ZoneInfo(season.survey.timezone)

    def local(moment: datetime | None) -> datetime | None:
        return moment and moment.astimezone(zone).replace(tzinfo=None)

    # The commonest columns first, whichever kind of record they come from.
    order = ("species", "count", "recaptured", "mark", "mark_applied", "fate")
    catch_columns = dict.fromkeys(order, (TEXT, "")) | _FISH | _CATCH
    lift, catch, loss = _getter(_PLACE | _LIFT), _getter(catch_columns), _getter(_LOSS | _FISH)
    numbered = list(enumerate(season.recorded_lifts, 1))
    lifts = ((n, *lift(h.lift), local(h.lift.set_at), local(h.lift.lifted_at)) for n, h in numbered)
    catches = ((n, h.lift.day, h.lift.station, *catch(each)) for n, h in numbered for each in h.catches)
    return [
        tidy_table("lifts", _LIFT_NUMBER | _PLACE | _LIFT | _TIMES, lifts),
        tidy_table("catches", _LIFT_NUMBER | _PLACE | catch_columns, catches),
        tidy_table("losses", _LOSS | _FISH, map(loss, season.losses)),
        tidy_table("stations", _STATION, map(_getter(_STATION), season.plan.stations)),
        tidy_table("marks", _MARK, map(_getter(_MARK), season.plan.marks)),
    ]
