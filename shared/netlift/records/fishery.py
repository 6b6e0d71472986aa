"""The records made at the desk: aged samples, the anglers' harvest, old estimates, and named periods."""

from dataclasses import dataclass
from typing import Annotated

from netlift.errors import RecordError
from netlift.records import fish_fields as fish
from netlift.records import values as v
from netlift.records.base import Record
from netlift.records.fields import NOTE, About

BEFORE_NETTING, AFTER_NETTING = "before", "after"
TIMING_LABELS = {BEFORE_NETTING: "Before the netting", AFTER_NETTING: "After the netting"}


@dataclass(frozen=True, kw_only=True, slots=True)
class AgedSample(Record):
    """Aged fish that are not among the survey's catches, so they never enter an estimate."""

    kind = "aged_sample"

    species: fish.SpeciesName = ""
    age: Annotated[int, v.whole(0, 200), About("Age")]
    count: fish.FishCount = 1
    length: fish.Length = None
    length_unit: fish.LengthUnit = ""
    weight: fish.Weight = None
    weight_unit: fish.WeightUnit = ""
    gear: Annotated[v.Line, About("Gear", options_from="gears")] = ""
    scale_radius: fish.ScaleRadius = None
    annulus_radii: fish.AnnulusRadii = ()
    scale_intercept: fish.ScaleIntercept = None
    intercept_unit: fish.InterceptUnit = ""

    source: v.Line = ""  # the id of the import that made it


@dataclass(frozen=True, kw_only=True, slots=True)
class Figure(Record):
    """A number of fish worked out elsewhere, with its interval if known."""

    species: Annotated[v.Code, About("Species", options_from="species")]
    number: Annotated[v.Amount, About("Number of fish")]
    lower: Annotated[v.OptionalAmount, About("Lower limit")] = None
    upper: Annotated[v.OptionalAmount, About("Upper limit")] = None
    citation: Annotated[v.Note, About("Source", input=NOTE)] = ""

    def check(self) -> None:
        if self.lower is not None and self.lower > self.number:
            raise RecordError("The lower limit is above the figure.", "lower")
        if self.upper is not None and self.upper < self.number:
            raise RecordError("The upper limit is below the figure.", "upper")


@dataclass(frozen=True, kw_only=True, slots=True)
class Harvest(Figure):
    """What anglers took of one species in the survey's year."""

    kind = "harvest"

    # Blank in a harvest that was stored without being asked, which is taken to be before the netting.
    timing: Annotated[
        str,
        v.one_of("", BEFORE_NETTING, AFTER_NETTING),
        About(
            "When anglers took them",
            hint="After, if the estimate includes these fish, as when a spring netting is followed by a summer's creel",
            choices={"": "Not chosen", **TIMING_LABELS},
        ),
    ] = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class ReportedEstimate(Figure):
    """A population estimate that exists only in a report."""

    kind = "reported_estimate"

    method: Annotated[v.Line, About("Method")] = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Period(Record):
    """Named years of a lake, such as those of a size limit. Its `survey` holds an id made from the lake."""

    kind = "period"

    name: Annotated[v.Code, About("Name", hint="Such as 14-inch limit")]
    first_year: Annotated[v.Year, About("First year")]
    last_year: Annotated[v.Year, About("Last year")]

    def check(self) -> None:
        if self.last_year < self.first_year:
            raise RecordError("The last year is before the first year.", "last_year")
