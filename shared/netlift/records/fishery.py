"""The records made at the desk: aged samples, the anglers' harvest, old estimates, and named periods."""

from dataclasses import dataclass
from typing import Annotated

from netlift.errors import RecordError
from netlift.records import values as v
from netlift.records.base import Record
from netlift.records.netting import Fish


@dataclass(frozen=True, kw_only=True, slots=True)
class AgedSample(Record):
    """Aged fish that are not among the survey's catches, so they never enter an estimate."""

    kind = "aged_sample"

    species: v.Line = ""
    age: Annotated[int, v.whole(0, 200)]
    count: Fish = 1
    length: v.Measure = None
    length_unit: v.LengthUnit = ""
    weight: v.Measure = None
    weight_unit: v.WeightUnit = ""
    gear: v.Line = ""
    source: v.Line = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Figure(Record):
    """A number of fish worked out elsewhere, with its interval if known."""

    species: v.Code
    number: v.Amount
    lower: v.OptionalAmount = None
    upper: v.OptionalAmount = None
    citation: v.Note = ""

    def check(self) -> None:
        if self.lower is not None and self.lower > self.number:
            raise RecordError("The lower limit is above the figure.", "lower")
        if self.upper is not None and self.upper < self.number:
            raise RecordError("The upper limit is below the figure.", "upper")


@dataclass(frozen=True, kw_only=True, slots=True)
class Harvest(Figure):
    """What anglers took of one species in the survey's year."""

    kind = "harvest"


@dataclass(frozen=True, kw_only=True, slots=True)
class ReportedEstimate(Figure):
    """A population estimate that exists only in a report."""

    kind = "reported_estimate"

    method: v.Line = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Period(Record):
    """Named years of a lake, such as those of a size limit. Its `survey` holds an id made from the lake."""

    kind = "period"

    name: v.Code
    first_year: v.Year
    last_year: v.Year

    def check(self) -> None:
        if self.last_year < self.first_year:
            raise RecordError("The last year is before the first year.", "last_year")
