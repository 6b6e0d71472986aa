"""The records that set a survey up: the survey itself, its stations, gears, species and marks."""

from dataclasses import dataclass
from typing import Annotated

from netlift.errors import RecordError
from netlift.records import values as v
from netlift.records.base import CodedRecord, Record
from netlift.records.codes import MARK_SEPARATOR
from netlift.records.days import day_order
from netlift.records.fields import CHOICE, CODES, NOTE, PERCENT, About
from netlift.records.fish_fields import LengthUnit
from netlift.records.units import AREA_UNITS, EFFORT_UNIT_LABELS, USUAL_CLASS_WIDTHS

MARK_RECAPTURE = "mark-recapture"
REMOVAL = "removal"
DESIGN_LABELS = {MARK_RECAPTURE: "Mark and recapture", REMOVAL: "Removal"}
DESIGNS = tuple(DESIGN_LABELS)

IMPERIAL = "imperial"
METRIC = "metric"
UNIT_SYSTEM_LABELS = {IMPERIAL: "Inches and pounds", METRIC: "Millimetres and grams"}
UNIT_SYSTEMS = tuple(UNIT_SYSTEM_LABELS)

BY_CLASS = "class"
EXACT = "exact"
MEASURING_LABELS = {"": "Not taken", BY_CLASS: "By class", EXACT: "Exact"}
AGE_STRUCTURE_LABELS = {"": "None", "scale": "Scales", "spine": "Spine", "otolith": "Otoliths"}

USUAL_LONGEST_SET = 3  # nights


@dataclass(frozen=True, kw_only=True, slots=True)
class Survey(Record):
    """A lake and a season. The store gives it an id from its name and year."""

    kind = "survey"

    name: Annotated[
        v.Code, About("Name", hint="Such as Sugarloaf Lake 2026. Boats that use one name in one year share one survey.")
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
    recapture_run_unmarked: Annotated[
        v.Flag,
        About(
            "No marks in the recapture run",
            hint="From its first day, new fish go back unmarked",
            shown_if=lambda plan, survey: survey.recapture_from is not None,
        ),
    ] = False
    asks_depth: Annotated[v.Flag, About("Ask for depth", hint="At each lift")] = False
    asks_secchi: Annotated[v.Flag, About("Ask for Secchi depth")] = False
    asks_oxygen: Annotated[v.Flag, About("Ask for oxygen")] = False
    longest_set: Annotated[
        int | None,
        v.optional(v.whole(1, 365)),
        About("Longest set (nights)", hint=f"The office is told of a net out longer. Blank is {USUAL_LONGEST_SET}"),
    ] = None
    note: Annotated[v.Note, About("Note", input=NOTE)] = ""

    # Where marked fish are let go, if that is one place. It is set on the office's map.
    release_latitude: v.Latitude = None
    release_longitude: v.Longitude = None
    preset: v.Line = ""  # what it was started from, which gives each species added to it a protocol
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
    latitude: Annotated[v.Latitude, About("Latitude", meaning="Degrees north")] = None
    longitude: Annotated[v.Longitude, About("Longitude", meaning="Degrees east")] = None
    drawn_from: v.Line = ""  # how the office chose the site, with the seed that gives it again


@dataclass(frozen=True, kw_only=True, slots=True)
class Gear(CodedRecord):
    """A kind of net or other gear. One that has no record is fished in net-nights, and gives marks."""

    kind = "gear"

    code: Annotated[v.Code, About("Name", hint="Such as fyke net", options_from="gears", meaning="Kind of gear")]
    effort_unit: Annotated[
        str,
        v.one_of(*EFFORT_UNIT_LABELS),
        About("Unit of effort", choices=EFFORT_UNIT_LABELS, meaning="hour, kilometre or haul; blank is net-night"),
    ] = ""
    gives_no_marks: Annotated[
        v.Flag,
        About(
            "Gives no marks",
            hint="Its fish are checked for marks, and new ones go back unmarked",
            shown_if=lambda plan, gear: plan.survey.design == MARK_RECAPTURE,
            meaning="yes: new fish go back unmarked",
        ),
    ] = False


@dataclass(frozen=True, kw_only=True, slots=True)
class Species(CodedRecord):
    """A species in one survey, with its protocol: what the crew does with each fish. `code` is its common name."""

    kind = "species"

    code: Annotated[v.Code, About("Common name", options_from="listed_fish", column="species")]
    scientific_name: Annotated[v.Line, About("Scientific name", in_sheet=False)] = ""
    count_only: Annotated[
        v.Flag, About("Only counted", hint="Released unmarked. It has catch per effort, and no estimate")
    ] = False
    measuring: Annotated[
        str,
        v.one_of(*MEASURING_LABELS),
        About("Length", hint="Its details are asked once this is saved", choices=MEASURING_LABELS),
    ] = ""
    length_class: Annotated[
        float | None,
        v.optional(v.number(0.01, 10_000)),
        About(
            "Width of a length class",
            hint="Blank is 1 in or 10 mm",
            unit="length_unit",
            shown_if=lambda plan, species: species.measuring == BY_CLASS or bool(species.age_structure),
            column="plan_class_width",
        ),
    ] = None
    first_class: Annotated[
        v.Measure,
        About(
            "Shortest class offered",
            unit="length_unit",
            shown_if=lambda plan, species: species.measuring == BY_CLASS,
        ),
    ] = None
    fork_length: Annotated[
        v.Flag,
        About(
            "Fork length",
            hint="Otherwise total length",
            shown_if=lambda plan, species: bool(species.measuring),
            column="measured_to_fork",
        ),
    ] = False
    measure_first: Annotated[
        int | None,
        v.optional(v.whole(1, 100_000)),
        About(
            "Fish measured in a lift",
            hint="The rest are counted. Blank is every fish",
            shown_if=lambda plan, species: bool(species.measuring),
        ),
    ] = None
    asks_sex: Annotated[v.Flag, About("Ask for sex")] = False
    asks_maturity: Annotated[v.Flag, About("Ask for maturity")] = False
    asks_weight: Annotated[v.Flag, About("Ask for weight")] = False
    asks_tag: Annotated[v.Flag, About("Ask for tag")] = False
    age_structure: Annotated[
        str,
        v.one_of(*AGE_STRUCTURE_LABELS),
        About("Taken for ageing", hint="Its quota is asked once this is saved", choices=AGE_STRUCTURE_LABELS),
    ] = ""
    age_quota: Annotated[
        int | None,
        v.optional(v.whole(1, 10_000)),
        About("Fish aged in each length class", shown_if=lambda plan, species: bool(species.age_structure)),
    ] = None
    min_size: Annotated[
        v.Measure,
        About("Minimum size", hint="Shorter fish are recorded, and left out of estimates", unit="length_unit"),
    ] = None
    size_groups: Annotated[v.Edges, About("Size groups start at", hint="Such as 4, 6, 8", unit="length_unit")] = ()
    length_unit: LengthUnit = ""
    mark_given: Annotated[
        v.Line,
        About(
            "Mark for this species",
            hint="Blank is the station's or the survey's",
            options_from="marks",
            shown_if=lambda plan, species: len(plan.marks) > 1 and not species.count_only,
            column="species_mark",
        ),
    ] = ""
    second_clip: Annotated[
        v.Line,
        About(
            "Second clip",
            hint="A mark given at a fish's first recapture, which shows whether fish differ in catchability",
            options_from="marks",
            shown_if=lambda plan, species: len(plan.marks) > 1 and not species.count_only,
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

    def class_width(self, survey: Survey) -> tuple[float, str]:
        """The width of a length class, for tallying and for the ageing quota, and its unit."""
        unit = self.length_unit or survey.length_unit
        return self.length_class or USUAL_CLASS_WIDTHS[unit], unit

    @property
    def length_name(self) -> str:
        """A species with no protocol for lengths may have been measured either way."""
        if self.fork_length:
            return "fork length"
        return "total length" if self.measuring else "length"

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
