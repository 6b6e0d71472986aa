"""The records made on the water: lifts, their catches, and marked fish lost outside the nets."""

from dataclasses import dataclass
from typing import Annotated

from netlift.errors import RecordError
from netlift.records import fish_fields as fish
from netlift.records import values as v
from netlift.records.base import Record
from netlift.records.days import hours_between
from netlift.records.fields import NOTE, About, only_with_a_value
from netlift.records.units import DEPTH_UNITS, EFFORT_UNIT_LABELS, class_step

RELEASED_MARKED = "released_marked"
RELEASED_UNMARKED = "released_unmarked"
DEAD = "dead"
REMOVED = "removed"
FATE_LABELS = {
    RELEASED_MARKED: "Released marked",
    RELEASED_UNMARKED: "Released unmarked",
    DEAD: "Dead",
    REMOVED: "Removed",
}
FATES = tuple(FATE_LABELS)

# The codes that are offered. The fields take any text, since agencies have codes of their own.
SEX_LABELS = {"M": "Male", "F": "Female", "U": "Unknown"}
MATURITY_LABELS = {"immature": "Immature", "green": "Green", "ripe": "Ripe", "spent": "Spent"}

FOUND_DEAD = "found_dead"
ANGLER = "angler"
CAUSE_LABELS = {FOUND_DEAD: "Found dead", ANGLER: "Kept by an angler"}
LOSS_CAUSES = tuple(CAUSE_LABELS)

Date = Annotated[
    v.SurveyDay,
    About(
        "Date",
        column="date",
        headers="liftdate datelifted sampledate samplingdate surveydate capturedate catchdate datecaught datetime",
        meaning="The survey date in the lake's time zone, or a day number",
    ),
]


@dataclass(frozen=True, kw_only=True, slots=True)
class Lift(Record):
    kind = "lift"

    day: Date
    station: Annotated[
        v.Line,
        About(
            "Station",
            options_from="stations",
            headers="net site stn sta trap netsite netstation location",
            meaning="Station code",
        ),
    ] = ""
    gear: Annotated[v.Line, About("Gear", options_from="gears", headers="geartype nettype", meaning="Kind of net")] = ""
    effort: Annotated[
        float,
        v.number(0, 1e9, above=True),
        About(
            "Effort (net-nights)",
            hint="Follows the two times, if given",
            headers="f nets netnights netnight netdays netsets trapnights netsfished",
            meaning="In the effort unit",
        ),
    ] = 1.0
    effort_unit: Annotated[
        str,
        v.one_of(*EFFORT_UNIT_LABELS),
        About(
            "Unit of effort",
            choices=EFFORT_UNIT_LABELS,
            shown_if=lambda plan, lift: any(gear.effort_unit for gear in plan.gears),
            meaning="hour, kilometre or haul; blank is net-night",
        ),
    ] = ""
    set_at: Annotated[
        v.Moment,
        About(
            "Set at",
            hint="A time alone, such as 14:00, is on the day before",
            meaning="Local time at which the net was set",
        ),
    ] = None
    lifted_at: Annotated[
        v.Moment, About("Lifted at", hint="A time alone is on the lift's day", meaning="Local time of the lift")
    ] = None
    temperature: Annotated[
        float | None,
        v.optional(v.number(-10, 130)),
        About(
            "Water temperature",
            unit="temperature_unit",
            headers="temp watertemp watertemperature",
            meaning="Of the water",
        ),
    ] = None
    temperature_unit: Annotated[
        str,
        v.one_of("C", "F"),
        About("Temperature unit", choices=("C", "F"), imperial="F", metric="C", meaning="C or F"),
    ] = "C"
    depth: Annotated[
        v.Measure,
        About(
            "Depth",
            unit="depth_unit",
            shown_if=lambda plan, lift: plan.survey.asks_depth,
            headers="netdepth waterdepth",
            meaning="Of the water at the net",
        ),
    ] = None
    secchi_depth: Annotated[
        v.Measure,
        About(
            "Secchi depth",
            unit="depth_unit",
            shown_if=lambda plan, lift: plan.survey.asks_secchi,
            headers="secchi",
            meaning="At which the disc is lost to sight",
        ),
    ] = None
    depth_unit: Annotated[
        str,
        v.one_of("", *DEPTH_UNITS),
        About("Depth unit", choices=DEPTH_UNITS, imperial="ft", metric="m", meaning="ft or m"),
    ] = ""
    oxygen: Annotated[
        float | None,
        v.optional(v.number(0, 30)),
        About(
            "Oxygen (mg/L)",
            shown_if=lambda plan, lift: plan.survey.asks_oxygen,
            headers="dissolvedoxygen",
            meaning="Dissolved, in mg/L",
        ),
    ] = None
    # The fish of a compromised lift still count for marks and removals.
    compromised: Annotated[
        v.Flag,
        About(
            "Compromised",
            hint="Torn or collapsed: left out of catch per effort",
            meaning="yes: left out of catch per effort",
        ),
    ] = False
    net_pulled: Annotated[v.Flag, About("Net pulled", hint="No net is left at this station", in_sheet=False)] = False
    crew: Annotated[v.Line, About("Crew", meaning="As typed")] = ""
    note: Annotated[v.Note, About("Note", input=NOTE, column="lift_note", meaning="As typed")] = ""

    source: v.Line = ""  # the id of the import that made it
    set_aside_by: v.Line = ""  # the id of the import that replaced it, or of its own import if that was undone
    entries_when_voided: v.Count = 0  # to find entries that another boat added, unaware of the void

    def check(self) -> None:
        if self.set_at and self.lifted_at and hours_between(self.set_at, self.lifted_at) < 0:
            raise RecordError("The net cannot be lifted before it was set.", "lifted_at")


@dataclass(frozen=True, kw_only=True, slots=True)
class Catch(Record):
    """One entry in a lift: `count` fish that are alike. Length and weight are those of each fish.

    A recapture that goes back alive has the fate `released_marked`.
    """

    kind = "catch"

    species: fish.SpeciesName = ""  # blank when a sheet names none
    count: fish.FishCount = 1
    recaptured: Annotated[
        v.Flag,
        About(
            "Recapture",
            column="recaptures",
            meaning="yes: entered as a recapture. With only foreign marks it counts as unmarked",
        ),
    ] = False
    mark: fish.MarkSeen = ""
    fate: Annotated[
        str,
        v.one_of(*FATES),
        About(
            "Fate",
            choices=FATE_LABELS,
            headers="disposition",
            meaning="released_marked, released_unmarked, dead or removed",
        ),
    ] = RELEASED_MARKED
    mark_applied: Annotated[
        v.Line,
        About(
            "Mark applied",
            options_from="marks",
            headers="markgiven clipapplied clipgiven appliedmark",
            meaning="The mark given",
        ),
    ] = ""
    length: fish.Length = None
    length_class: Annotated[
        v.Measure,
        About(
            "Width of its class",
            hint="Blank for an exact length. With a width, the length is the middle of the class",
            unit="length_unit",
            shown_if=only_with_a_value,  # only for a fish that was tallied by class
            column="class_width",
            meaning="Of a fish tallied by length class: the width of the class, whose middle is the length",
        ),
    ] = None
    length_unit: fish.LengthUnit = ""
    size_group: fish.SizeGroup = ""
    tag: fish.Tag = ""
    weight: fish.Weight = None
    weight_unit: fish.WeightUnit = ""
    sex: Annotated[v.Line, About("Sex", options_from="sexes", meaning="M, F or U (unknown), or as typed")] = ""
    maturity: Annotated[
        v.Line,
        About(
            "Maturity",
            options_from="maturities",
            shown_if=lambda plan, catch: plan.protocol(catch.species).asks_maturity,
            meaning="immature, green, ripe or spent, or as typed",
        ),
    ] = ""
    envelope: Annotated[
        v.Line,
        About(
            "Envelope",
            shown_if=lambda plan, catch: bool(plan.protocol(catch.species).age_structure),
            headers="scaleenvelope",
            meaning="The number on the sample taken for ageing; read it as text",
        ),
    ] = ""
    age: Annotated[
        int | None, v.optional(v.whole(0, 200)), About("Age", headers="agegroup ageclass", meaning="Years")
    ] = None
    scale_radius: fish.ScaleRadius = None
    annulus_radii: fish.AnnulusRadii = ()
    scale_intercept: fish.ScaleIntercept = None
    intercept_unit: fish.InterceptUnit = ""
    note: fish.FishNote = ""
    caught_before: Annotated[
        int | None,
        v.optional(v.whole(1, 2)),
        About(
            "Earlier days caught",
            hint="1, or 2 for two or more",
            shown_if=only_with_a_value,  # in the boat it follows from the tag or the second clip
            column="repeat_recaptures",
            meaning="Of a recapture, where a sheet said: 1 if caught on one earlier day, 2 if on two or more",
        ),
    ] = None

    lift: v.Code  # the id of the lift that it is in
    age_source: v.Line = ""  # the id of the import that gave the age, months after the catch
    scale_source: v.Line = ""  # the id of the import that gave the scale's measurements

    @property
    def entries(self) -> int:
        """How many it stands for. See `GatheredCatch`."""
        return 1

    @property
    def class_start(self) -> float | None:
        """Where its class starts, for a fish tallied by class. A length that was since made exact has no class."""
        if self.length is None or self.length_class is None:
            return None
        start = class_step(self.length, self.length_class) * self.length_class
        is_middle = abs(self.length - start - self.length_class / 2) < 1e-6
        return round(start, 9) if is_middle else None

    def check(self) -> None:
        if self.tag and self.count != 1:
            raise RecordError("A tag number belongs to one fish, so the count must be 1.", "count")


class GatheredCatch(Catch):
    """A long sheet's entries of one fish each, all alike, held as one while estimates are made. It is never stored."""

    __slots__ = ()

    @property
    def entries(self) -> int:
        return self.count


@dataclass(frozen=True, kw_only=True, slots=True)
class Loss(Record):
    """Marked fish known dead outside the nets."""

    kind = "loss"

    day: Date
    species: fish.SpeciesName = ""
    count: fish.FishCount = 1
    cause: Annotated[
        str,
        v.one_of(*LOSS_CAUSES),
        About("Cause", choices=CAUSE_LABELS, column="loss_cause", meaning="found_dead or angler"),
    ] = FOUND_DEAD
    mark: fish.MarkSeen = ""
    length: fish.Length = None
    length_unit: fish.LengthUnit = ""
    size_group: fish.SizeGroup = ""
    tag: fish.Tag = ""
    note: fish.FishNote = ""

    source: v.Line = ""  # the id of the import that made it
    set_aside_by: v.Line = ""  # the id of the import that replaced it, or of its own import if that was undone


@dataclass(frozen=True, kw_only=True, slots=True)
class Import(Record):
    """One sheet that was imported. The records that it made name it as their `source`."""

    kind = "import"

    file_name: v.Line = ""
    rows: v.Count = 0
    fish: v.Count = 0


@dataclass(frozen=True, kw_only=True, slots=True)
class SheetWarning(Record):
    """A doubt about how an imported sheet was read. It stands against every estimate while the sheet's lifts count."""

    kind = "sheet_warning"

    source: v.Line = ""  # the id of the import
    text: v.Note = ""
    accepted: v.Flag = False  # by the office, which found that the sheet was read rightly
