"""The setting of a net. `analysis/nets.py` works out from these and the lifts which nets are out."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Annotated

from netlift.errors import RecordError
from netlift.records import values as v
from netlift.records.base import Record
from netlift.records.days import Day, day_order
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
    latitude: Annotated[v.Latitude, About("Latitude", meaning="Degrees north")] = None
    longitude: Annotated[v.Longitude, About("Longitude", meaning="Degrees east")] = None
    planned: Annotated[
        v.Flag, About("Only planned", hint="It is not in the water yet", meaning="yes: it has not happened yet")
    ] = False
    pulled_on: Annotated[
        v.OptionalDay,
        About("Pulled without a lift on", meaning="The day of a pull with no lift. Other pulls are on their lifts"),
    ] = None
    note: Annotated[v.Note, About("Note", input=NOTE, meaning="As typed")] = ""

    # From the office's rotation. A set keeps these when it is made.
    net_number: Annotated[int | None, v.optional(v.whole(1, 1000))] = None  # which net of its gear this is
    planned_nights: Annotated[int | None, v.optional(v.whole(1, 1000))] = None
    boat: v.Line = ""
    # A new plan does not void the old one's sets, since a boat that has not synced may have made one meanwhile.
    replaced: v.Flag = False

    @property
    def is_withdrawn(self) -> bool:
        return self.planned and self.replaced

    @property
    def is_only_in_rotation(self) -> bool:
        """Such sets are shown with the netting plan, and would swamp a list of what has happened."""
        return self.planned and (self.net_number is not None or self.replaced)

    @property
    def planned_end(self) -> Day:
        nights = self.planned_nights or 1
        return self.day + timedelta(nights) if isinstance(self.day, date) else self.day + nights

    def check(self) -> None:
        if self.pulled_on is not None and day_order(self.pulled_on) < day_order(self.day):
            raise RecordError("The net cannot be pulled before it was set.", "pulled_on")
