"""The records that set a survey up: the survey itself, its stations, species and marks."""

from dataclasses import dataclass
from typing import Annotated

from netlift.errors import RecordError
from netlift.records import values as v
from netlift.records.base import CodedRecord, Record
from netlift.records.codes import MARK_SEPARATOR
from netlift.records.days import day_order
from netlift.records.fields import CHOICE, CODES, NOTE, PERCENT, About
from netlift.records.fish_fields import LengthUnit
from netlift.records.units import AREA_UNITS

MARK_RECAPTURE = "mark-recapture"
REMOVAL = "removal"
DESIGN_LABELS = {MARK_RECAPTURE: "Mark and recapture", REMOVAL: "Removal"}
DESIGNS = tuple(DESIGN_LABELS)

IMPERIAL = "imperial"
METRIC = "metric"
UNIT_SYSTEM_LABELS = {IMPERIAL: "Inches and pounds", METRIC: "Millimetres and grams"}
UNIT_SYSTEMS = tuple(UNIT_SYSTEM_LABELS)


@dataclass(frozen=True, kw_only=True, slots=True)
class Survey(Record):
    """A lake and a season. The store gives it an id from its name."""

    kind = "survey"

    name: Annotated[
        v.Code, About("Name", hint="Such as Sugarloaf Lake 2026. Boats that use one name share one survey.")
    ]
    lake: Annotated[v.Line, About("Lake")] = ""
    year: Annotated[int | None, v.optional(v.whole(1, 9999)), About("Year")] = None
    design: Annotated[str, v.one_of(*DESIGNS), About("Design", choices=DESIGN_LABELS)] = MARK_RECAPTURE
    units: Annotated[str, v.one_of(*UNIT_SYSTEMS), About("Units", choices=UNIT_SYSTEM_LABELS)] = IMPERIAL
    area: Annotated[v.Measure, About("Area of the lake", unit="area_unit")] = None
    area_unit: Annotated[
        str, v.one_of("", *AREA_UNITS), About("Area unit", choices=AREA_UNITS, imperial="acre", metric="ha")
    ] = ""
    timezone: Annotated[v.Timezone, About("Time zone", hint="Such as America/Detroit")] = "UTC"
    gears: Annotated[v.Codes, About("Gear", hint="Such as trap net, fyke net")] = ()
    # Blank stands for the design's usual method.
    method: Annotated[v.Line, About("Headline method", input=CHOICE, options_from="methods")] = ""
    target_precision: Annotated[float, v.number(0, 1, above=True), About("Target precision (±%)", input=PERCENT)] = 0.25
    recapture_from: Annotated[
        v.OptionalDay, About("First day of the recapture run", hint="For the Petersen methods only")
    ] = None
    note: Annotated[v.Note, About("Note", input=NOTE)] = ""

    closed: v.Flag = False
    simulated: v.Flag = False

    @property
    def length_unit(self) -> str:
        return "mm" if self.units == METRIC else "in"

    @property
    def weight_unit(self) -> str:
        return "g" if self.units == METRIC else "lb"


@dataclass(frozen=True, kw_only=True, slots=True)
class Station(CodedRecord):
    kind = "station"

    code: Annotated[v.Code, About("Code", meaning="Station code")]
    area: Annotated[
        v.Line, About("Area", hint="A part of the lake", options_from="areas", meaning="Part of the lake")
    ] = ""
    gear: Annotated[v.Line, About("Gear", options_from="gears", meaning="Usual gear")] = ""
    latitude: Annotated[float | None, v.optional(v.number(-90, 90)), About("Latitude", meaning="Degrees north")] = None
    longitude: Annotated[float | None, v.optional(v.number(-180, 180)), About("Longitude", meaning="Degrees east")] = (
        None
    )


@dataclass(frozen=True, kw_only=True, slots=True)
class Species(CodedRecord):
    """A species in one survey; `code` is its common name."""

    kind = "species"

    code: Annotated[v.Code, About("Common name", options_from="listed_fish", column="species")]
    scientific_name: Annotated[v.Line, About("Scientific name", in_sheet=False)] = ""
    min_size: Annotated[
        v.Measure,
        About("Minimum size", hint="Shorter fish are recorded, and left out of estimates", unit="length_unit"),
    ] = None
    size_groups: Annotated[v.Edges, About("Size groups start at", hint="Such as 4, 6, 8", unit="length_unit")] = ()
    length_unit: LengthUnit = ""
    second_clip: Annotated[
        v.Line,
        About(
            "Second clip",
            hint="A mark given at a fish's first recapture, which shows whether fish differ in catchability",
            options_from="marks",
            shown_if=lambda plan, species: len(plan.marks) > 1,
        ),
    ] = ""

    # The choice of analysis that the office saved as the one reported.
    first_day: Annotated[v.OptionalDay, About(column="report_from")] = None
    last_day: Annotated[v.OptionalDay, About(column="report_to")] = None
    stations: Annotated[v.Codes, About(input=CODES, column="report_stations")] = ()
    homing_corrected: Annotated[v.Flag, About(column="report_homing")] = False
    sizes_pooled: Annotated[v.Flag, About(column="report_pooled")] = False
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

    code: Annotated[v.Code, About("Code", meaning="Mark code")]
    description: Annotated[v.Line, About("Description", hint="Such as left pectoral clip", meaning="As typed")] = ""
    station: Annotated[
        v.Line,
        About(
            "Stands for station",
            hint="Leave both blank for the whole survey",
            options_from="stations",
            meaning="The station that it stands for",
        ),
    ] = ""
    area: Annotated[
        v.Line, About("Or stands for area", options_from="areas", meaning="The area that it stands for")
    ] = ""
    foreign: Annotated[
        v.Flag,
        About(
            "Foreign mark",
            hint="Last year's or a hatchery's: such fish count as unmarked",
            meaning="yes: not a mark of this survey",
        ),
    ] = False

    def check(self) -> None:
        if MARK_SEPARATOR in self.code:
            raise RecordError(f"A mark's code cannot hold {MARK_SEPARATOR}, which joins two marks.", "code")
        if self.area and self.station:
            raise RecordError("A mark stands for an area or for a station, not both.", "station")
