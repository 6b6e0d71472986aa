"""A survey's records taken together. The store and the sheet reader make these; analysis reads them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from netlift.records.base import R, Record
from netlift.records.caching import Snapshot
from netlift.records.codes import code_order, fold
from netlift.records.days import Day, day_order
from netlift.records.fishery import AgedSample, Harvest, ReportedEstimate
from netlift.records.mark_rules import MarkRules
from netlift.records.netting import Catch, Lift, Loss, SheetWarning
from netlift.records.plan import MARK_RECAPTURE, Gear, Mark, Species, Station, Survey
from netlift.records.remarks import Remarks, taken_together

C = TypeVar("C", Station, Species, Mark, Gear)
D = TypeVar("D", AgedSample, Harvest, ReportedEstimate)


def _by_code(records: tuple[C, ...]) -> dict[str, C]:
    return {fold(record.code): record for record in records}


@dataclass(frozen=True)
class Plan:
    """A survey with its stations, species, marks and gears."""

    survey: Survey
    stations: tuple[Station, ...] = ()
    species: tuple[Species, ...] = ()
    marks: tuple[Mark, ...] = ()
    gears: tuple[Gear, ...] = ()

    @cached_property
    def _stations(self) -> dict[str, Station]:
        return _by_code(self.stations)

    @cached_property
    def _species(self) -> dict[str, Species]:
        return _by_code(self.species)

    @cached_property
    def _marks(self) -> dict[str, Mark]:
        return _by_code(self.marks)

    @cached_property
    def _gears(self) -> dict[str, Gear]:
        return _by_code(self.gears)

    @cached_property
    def gear_names(self) -> list[str]:
        """Of every gear that the plan names anywhere, with or without a record of its own."""
        names = [*self.survey.gears, *(station.gear for station in self.stations), *(gear.code for gear in self.gears)]
        return sorted({fold(name): name for name in names if name}.values(), key=code_order)

    @cached_property
    def mark_rules(self) -> MarkRules:
        return MarkRules(foreign=frozenset(code for code, mark in self._marks.items() if mark.foreign))

    def find_station(self, code: str) -> Station | None:
        return self._stations.get(fold(code))

    def find_species(self, code: str) -> Species | None:
        return self._species.get(fold(code))

    def find_mark(self, code: str) -> Mark | None:
        return self._marks.get(fold(code))

    def find_gear(self, code: str) -> Gear | None:
        return self._gears.get(fold(code))

    def protocol(self, species: str) -> Species:
        """The species' record, or for one that is not in the plan a record that asks for nothing."""
        return self.find_species(species) or Species(survey=self.survey.id, code=species)

    def effort_unit(self, gear_code: str) -> str:
        """The unit that a new lift with this gear is given."""
        gear = self.find_gear(gear_code)
        return gear.effort_unit if gear else ""

    def gives_marks(self, lift: Lift) -> bool:
        """Whether the crew marks the new fish of this lift."""
        survey, gear = self.survey, self.find_gear(lift.gear)
        if survey.design != MARK_RECAPTURE or (gear and gear.gives_no_marks):
            return False
        if survey.recapture_run_unmarked and survey.recapture_from is not None:
            return day_order(lift.day) < day_order(survey.recapture_from)
        return True

    def mark_for(self, station_code: str) -> Mark | None:
        """The mark to apply at a station: its own, or else its area's, or else the survey's."""
        station = self.find_station(station_code)
        area = fold(station.area) if station else ""
        ours = [mark for mark in self.marks if not mark.foreign]
        # A second clip, or one species' own mark, is not the mark of the whole survey if there is another.
        reserved = {fold(code) for species in self.species for code in (species.mark_given, species.second_clip)}
        ours.sort(key=lambda mark: fold(mark.code) in reserved)
        choices = (
            [mark for mark in ours if mark.station and fold(mark.station) == fold(station_code)]
            or [mark for mark in ours if mark.area and fold(mark.area) == area]
            or [mark for mark in ours if not mark.area and not mark.station]
        )
        return choices[0] if choices else None


@dataclass(frozen=True, eq=False)
class RecordedLift(Snapshot):
    """A lift with its catches."""

    lift: Lift
    catches: tuple[Catch, ...] = ()

    @cached_property
    def by_species(self) -> dict[str, list[Catch]]:
        """The catches under each species' folded name."""
        catches: dict[str, list[Catch]] = {}
        for catch in self.catches:
            catches.setdefault(fold(catch.species), []).append(catch)
        return catches

    @cached_property
    def fish(self) -> int:
        return sum(catch.count for catch in self.catches)

    def of(self, species: str) -> list[Catch]:
        return self.by_species.get(fold(species), [])


@dataclass(frozen=True)
class SheetNote:
    """A doubt about how a sheet was read, which goes with every estimate from it."""

    words: str
    warns: bool
    without_options: str  # the same words, without the command-line options that would settle it


@dataclass(frozen=True, eq=False)
class Season(Snapshot):
    """Everything recorded in a survey that is not void, with lifts and losses in day order."""

    plan: Plan
    recorded_lifts: tuple[RecordedLift, ...] = ()
    losses: tuple[Loss, ...] = ()
    desk_records: tuple[Record, ...] = ()  # the rest, such as net sets, imports, aged samples and remarks
    unreadable: int = 0  # records left out: parts have not arrived yet, or a newer Netlift wrote them
    rows: dict[str, int] = field(default_factory=dict)  # record id -> row, when read from a sheet
    sheet_notes: tuple[SheetNote, ...] = ()
    outline_hectares: float | None = None  # of the lake's outline, if it has one

    @property
    def survey(self) -> Survey:
        return self.plan.survey

    @cached_property
    def days(self) -> list[Day]:
        """The days on which a net was lifted."""
        return sorted({recorded.lift.day for recorded in self.recorded_lifts}, key=day_order)

    @cached_property
    def species(self) -> list[Species]:
        """The plan's species, and any other that was caught, by name."""
        names = {fold(loss.species): loss.species for loss in self.losses}
        for recorded in self.recorded_lifts:
            names.update({key: catches[0].species for key, catches in recorded.by_species.items()})
        others = [Species(code=name) for name in names.values() if not self.plan.find_species(name)]
        return sorted([*self.plan.species, *others], key=lambda species: code_order(species.code))

    @cached_property
    def stations(self) -> list[str]:
        """The codes of the stations at which a net was lifted."""
        codes = {
            fold(recorded.lift.station): recorded.lift.station
            for recorded in self.recorded_lifts
            if recorded.lift.station
        }
        return sorted(codes.values(), key=code_order)

    @property
    def fish(self) -> int:
        return sum(recorded.fish for recorded in self.recorded_lifts)

    @cached_property
    def sheet_warnings(self) -> list[SheetWarning]:
        """Of the imports that have a lift in the season, accepted or not."""
        sources = {recorded.lift.source for recorded in self.recorded_lifts}
        return [warning for warning in self.of_kind(SheetWarning) if warning.source in sources]

    @property
    def remarks(self) -> Remarks | None:
        """What the biologist has written for the report."""
        return taken_together(self.of_kind(Remarks))

    def catches_of(self, species: str) -> Iterator[tuple[Lift, Catch]]:
        return ((recorded.lift, catch) for recorded in self.recorded_lifts for catch in recorded.of(species))

    def of_kind(self, kind: type[R]) -> list[R]:
        return [record for record in self.desk_records if isinstance(record, kind)]

    def of_species(self, kind: type[D], species: str) -> list[D]:
        return [record for record in self.of_kind(kind) if fold(record.species) == fold(species)]


def in_day_order(recorded_lifts: Iterable[RecordedLift]) -> tuple[RecordedLift, ...]:
    """An order that is the same on every device, so that sums of effort agree to the last digit."""

    def place(recorded: RecordedLift) -> tuple[object, ...]:
        return day_order(recorded.lift.day), code_order(recorded.lift.station), recorded.lift.id

    return tuple(sorted(recorded_lifts, key=place))
