"""The setting of a net. `analysis/nets.py` works out from these and the lifts which nets are out."""

from dataclasses import dataclass
from typing import Annotated

from netlift.errors import RecordError
from netlift.records import values as v
from netlift.records.base import Record
from netlift.records.days import day_order
from netlift.records.fields import NOTE, About


@dataclass(frozen=True, kw_only=True, slots=True)
class NetSet(Record):
    """A net put in at a station. A move is a pull at one station and a set at another."""

    kind = "net_set"

    day: Annotated[v.SurveyDay, About("Date", meaning="The date in the lake's time zone, or a day number")]
    station: Annotated[v.Code, About("Station", options_from="stations", meaning="Station code")]
    gear: Annotated[v.Line, About("Gear", options_from="gears", meaning="Kind of net")] = ""
    nets: Annotated[
        int,
        v.whole(1, 1000),
        About("Nets", hint="Of this gear, lifted together as one catch", meaning="How many, lifted as one catch"),
    ] = 1
    set_at: Annotated[
        v.Moment, About("Set at", hint="A time alone is on the set's day", meaning="Local time of the set")
    ] = None
    latitude: Annotated[float | None, v.optional(v.number(-90, 90)), About("Latitude", meaning="Degrees north")] = None
    longitude: Annotated[float | None, v.optional(v.number(-180, 180)), About("Longitude", meaning="Degrees east")] = (
        None
    )
    planned: Annotated[
        v.Flag, About("Only planned", hint="It is not in the water yet", meaning="yes: it has not happened yet")
    ] = False
    pulled_on: Annotated[
        v.OptionalDay,
        About("Pulled without a lift on", meaning="The day of a pull with no lift. Other pulls are on their lifts"),
    ] = None
    note: Annotated[v.Note, About("Note", input=NOTE, meaning="As typed")] = ""

    def check(self) -> None:
        if self.pulled_on is not None and day_order(self.pulled_on) < day_order(self.day):
            raise RecordError("The net cannot be pulled before it was set.", "pulled_on")
