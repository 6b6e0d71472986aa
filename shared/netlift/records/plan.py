"""The records that set a survey up: the survey itself, its stations, species and marks."""

from dataclasses import dataclass
from typing import Annotated

from netlift.errors import RecordError
from netlift.records import values as v
from netlift.records.base import CodedRecord, Record
from netlift.records.codes import MARK_SEPARATOR
from netlift.records.days import day_order

MARK_RECAPTURE, REMOVAL = DESIGNS = ("mark-recapture", "removal")
IMPERIAL, METRIC = UNIT_SYSTEMS = ("imperial", "metric")


@dataclass(frozen=True, kw_only=True, slots=True)
class Survey(Record):
    """A lake and a season. The store gives it an id from its name."""

    kind = "survey"

    name: v.Code
    lake: v.Line = ""
    year: Annotated[int | None, v.optional(v.whole(1, 9999))] = None
    area: v.Measure = None
    area_unit: v.AreaUnit = ""
    timezone: v.Timezone = "UTC"
    units: Annotated[str, v.one_of(*UNIT_SYSTEMS)] = IMPERIAL
    design: Annotated[str, v.one_of(*DESIGNS)] = MARK_RECAPTURE
    method: v.Line = ""  # the headline method; blank for the design's default
    target_precision: Annotated[float, v.number(0, 1, above=True)] = 0.25
    recapture_from: v.OptionalDay = None  # first day of the recapture run
    gears: v.Codes = ()
    closed: v.Flag = False
    simulated: v.Flag = False
    note: v.Note = ""

    @property
    def length_unit(self) -> str:
        return "mm" if self.units == METRIC else "in"

    @property
    def weight_unit(self) -> str:
        return "g" if self.units == METRIC else "lb"


@dataclass(frozen=True, kw_only=True, slots=True)
class Station(CodedRecord):
    kind = "station"

    area: v.Line = ""  # the part of the lake
    gear: v.Line = ""
    latitude: Annotated[float | None, v.optional(v.number(-90, 90))] = None
    longitude: Annotated[float | None, v.optional(v.number(-180, 180))] = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Species(CodedRecord):
    """A species in one survey; `code` is its common name."""

    kind = "species"

    scientific_name: v.Line = ""
    min_size: v.Measure = None
    size_groups: v.Edges = ()  # the lengths at which a new group starts
    length_unit: v.LengthUnit = ""  # of the two fields above

    # The choice of analysis that the office saved as the one reported.
    first_day: v.OptionalDay = None
    last_day: v.OptionalDay = None
    stations: v.Codes = ()
    homing_corrected: v.Flag = False
    survival_method: v.Line = ""  # blank for Chapman-Robson
    first_age: Annotated[int | None, v.optional(v.whole(0, 200))] = None  # the first that is fully caught

    def check(self) -> None:
        first, last = self.first_day, self.last_day
        if first is not None and last is not None and day_order(last) < day_order(first):
            raise RecordError("The last day is before the first day.", "last_day")


@dataclass(frozen=True, kw_only=True, slots=True)
class Mark(CodedRecord):
    """A clip, punch or other mark. It stands for a station, an area, or with neither the whole survey."""

    kind = "mark"

    description: v.Line = ""
    area: v.Line = ""
    station: v.Line = ""
    foreign: v.Flag = False  # not of this survey: a fish with only foreign marks counts as unmarked

    def check(self) -> None:
        if MARK_SEPARATOR in self.code:
            raise RecordError(f"A mark's code cannot hold {MARK_SEPARATOR}, which joins two marks.", "code")
        if self.area and self.station:
            raise RecordError("A mark stands for an area or for a station, not both.", "station")
