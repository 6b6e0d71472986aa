"""The records made on the water: lifts, their catches, and marked fish lost outside the nets."""

from dataclasses import dataclass
from typing import Annotated

from netlift.errors import RecordError
from netlift.records import values as v
from netlift.records.base import Record
from netlift.records.days import hours_between

RELEASED_MARKED, RELEASED_UNMARKED, DEAD, REMOVED = FATES = (
    "released_marked",
    "released_unmarked",
    "dead",
    "removed",
)
FOUND_DEAD, ANGLER = LOSS_CAUSES = ("found_dead", "angler")

Fish = Annotated[int, v.whole(1, v.MAX_COUNT)]


@dataclass(frozen=True, kw_only=True, slots=True)
class Lift(Record):
    kind = "lift"

    day: v.SurveyDay
    station: v.Line = ""
    gear: v.Line = ""
    set_at: v.Moment = None
    lifted_at: v.Moment = None
    effort: Annotated[float, v.number(0, 1e9, above=True)] = 1.0  # net-nights
    temperature: Annotated[float | None, v.optional(v.number(-10, 130))] = None
    temperature_unit: Annotated[str, v.one_of("C", "F")] = "C"
    crew: v.Line = ""
    compromised: v.Flag = False  # counts for marks and removals, not for catch per effort
    net_pulled: v.Flag = False  # taken out or moved, so no net is left at this station
    note: v.Note = ""
    source: v.Line = ""  # the id of the import that made it
    entries_when_voided: v.Count = 0  # more than this means that a boat was still recording in it

    def check(self) -> None:
        if self.set_at and self.lifted_at and hours_between(self.set_at, self.lifted_at) < 0:
            raise RecordError("The net cannot be lifted before it was set.", "lifted_at")


@dataclass(frozen=True, kw_only=True, slots=True)
class Catch(Record):
    """One entry in a lift: `count` fish that are alike. Length and weight are those of each fish.

    A recapture that goes back alive has the fate `released_marked`.
    """

    kind = "catch"

    lift: v.Code
    species: v.Line = ""  # blank when a sheet names none
    count: Fish = 1
    recaptured: v.Flag = False
    mark: v.Line = ""  # seen on the fish; several are joined with +
    mark_applied: v.Line = ""
    fate: Annotated[str, v.one_of(*FATES)] = RELEASED_MARKED
    length: v.Measure = None
    size_group: v.Line = ""
    length_unit: v.LengthUnit = ""  # of the length or the size group
    weight: v.Measure = None
    weight_unit: v.WeightUnit = ""
    sex: v.Line = ""
    age: Annotated[int | None, v.optional(v.whole(0, 200))] = None
    age_source: v.Line = ""  # the id of the import that gave the age, months after the catch
    tag: v.Line = ""
    note: v.Note = ""

    def check(self) -> None:
        if self.tag and self.count != 1:
            raise RecordError("A tag number belongs to one fish, so the count must be 1.", "count")


@dataclass(frozen=True, kw_only=True, slots=True)
class Loss(Record):
    """Marked fish known dead outside the nets."""

    kind = "loss"

    day: v.SurveyDay
    species: v.Line = ""
    count: Fish = 1
    cause: Annotated[str, v.one_of(*LOSS_CAUSES)] = FOUND_DEAD
    mark: v.Line = ""
    length: v.Measure = None
    size_group: v.Line = ""
    length_unit: v.LengthUnit = ""
    tag: v.Line = ""
    note: v.Note = ""
    source: v.Line = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Import(Record):
    """One sheet that was imported. The records that it made name it as their `source`."""

    kind = "import"

    file_name: v.Line = ""
    rows: v.Count = 0
    fish: v.Count = 0
