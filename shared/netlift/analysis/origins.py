"""Where recaptured fish were marked, and how many came back to the same net. Give these a season as counted."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import starmap

from netlift.analysis.tagged_fish import tagged_entries
from netlift.records import Catch, Loss, RecordedLift, Season, Species
from netlift.records.caching import cached
from netlift.records.codes import fold, split_marks
from netlift.records.days import day_order
from netlift.records.mark_rules import MarkRules
from netlift.records.tags import tag_key

Stations = frozenset[str]  # folded codes


@dataclass(frozen=True, eq=False)
class Origins:
    of_mark: dict[str, Stations]
    of_tag: dict[str, Stations]
    _of_marks_as_typed: dict[str, Stations] = field(default_factory=dict)

    def of(self, fish: Catch | Loss) -> Stations:
        """The stations at which this fish may have been marked; none when nothing tells."""
        return self.of_fish_with(tag_key(fish.tag), fish.mark)

    def of_fish_with(self, key_of_tag: str, marks: str) -> Stations:
        if tagged_at := self.of_tag.get(key_of_tag):
            return tagged_at
        if marks not in self._of_marks_as_typed:
            places = (self.of_mark.get(fold(code)) for code in split_marks(marks))
            self._of_marks_as_typed[marks] = next(filter(None, places), frozenset())
        return self._of_marks_as_typed[marks]


@cached
def _tags_applied(recorded: RecordedLift, rules: MarkRules) -> dict[str, Stations]:
    here = frozenset([fold(recorded.lift.station)])
    return {key: here for key, catch in tagged_entries(recorded) if not rules.is_recapture(catch)}


@cached
def marks_applied(recorded: RecordedLift) -> set[str]:
    """Their folded codes."""
    as_typed = {catch.mark_applied for catch in recorded.catches}
    return {fold(code) for marks in as_typed for code in split_marks(marks)}


@cached
def origins_of(season: Season) -> Origins:
    """A mark stands for what the plan says, or else for the stations at which it was applied."""
    plan = season.plan
    places: dict[str, set[str]] = {}
    tags: dict[str, Stations] = {}
    for recorded in season.recorded_lifts:
        here = frozenset([fold(recorded.lift.station)])
        for code in marks_applied(recorded):
            places.setdefault(code, set()).update(here)
    for recorded in reversed(season.recorded_lifts):  # so that a tag's first station stands
        tags.update(_tags_applied(recorded, plan.mark_rules))
    for mark in plan.marks:
        if mark.foreign:
            places[fold(mark.code)] = set()
        elif mark.station:
            places[fold(mark.code)] = {fold(mark.station)}
        elif mark.area:
            places[fold(mark.code)] = {fold(s.code) for s in plan.stations if fold(s.area) == fold(mark.area)}
    return Origins({code: frozenset(stations) for code, stations in places.items()}, tags)


@cached
def chosen_lifts(season: Season, species: Species) -> list[RecordedLift]:
    """Those within the species' date window and stations."""
    first, last, stations = species.first_day, species.last_day, set(map(fold, species.stations))
    return [
        recorded
        for recorded in season.recorded_lifts
        if (first is None or day_order(recorded.lift.day) >= day_order(first))
        and (last is None or day_order(recorded.lift.day) <= day_order(last))
        and (not stations or fold(recorded.lift.station) in stations)
    ]


@cached
def recaptures_in(recorded: RecordedLift, species: str, rules: MarkRules) -> list[Catch]:
    return [catch for catch in recorded.of(species) if rules.is_recapture(catch)]


@cached
def _tags_and_marks_seen(recorded: RecordedLift, species: str, rules: MarkRules) -> list[tuple[str, str]]:
    return [(tag_key(catch.tag), catch.mark) for catch in recaptures_in(recorded, species, rules)]


@cached
def origins_by_lift(season: Season, species: str) -> dict[RecordedLift, tuple[Stations, ...]]:
    """For each of a lift's `recaptures_in`, where it was marked."""
    origins, rules = origins_of(season), season.plan.mark_rules
    return {
        recorded: tuple(starmap(origins.of_fish_with, _tags_and_marks_seen(recorded, species, rules)))
        for recorded in season.recorded_lifts
    }


@cached
def movements(season: Season, species: Species) -> Counter[tuple[Stations, str]]:
    """Recaptures of every size, by where they were marked and the station that caught them."""
    code = fold(species.code)
    origins = origins_by_lift(season, code)
    moves = Counter[tuple[Stations, str]]()
    for recorded in chosen_lifts(season, species):
        station = fold(recorded.lift.station)
        for catch, origin in zip(recaptures_in(recorded, code, season.plan.mark_rules), origins[recorded], strict=True):
            moves[origin, station] += catch.count
    return moves


@dataclass(frozen=True)
class Homing:
    """Recaptures whose station of marking is known, after Cooper (1952, table VII)."""

    home: int
    away: int
    stations: int
    expected_by_share: float  # home recaptures, if where a fish is recaptured did not depend on where it was marked
    recaptures: int  # all of them, of known station or not

    @property
    def excess(self) -> float:
        return self.home - self.away / (self.stations - 1) if self.stations > 1 else 0.0

    @property
    def kept(self) -> float:
        """The share of recaptures left when the excess is dropped from every day in proportion."""
        return 1 - self.excess / self.recaptures if self.excess > 0 else 1.0


@cached
def homing_of(season: Season, species: Species) -> Homing:
    fished = {fold(recorded.lift.station) for recorded in chosen_lifts(season, species)} - {""}
    moves = movements(season, species)
    marked_at, caught_at, home = Counter[str](), Counter[str](), 0
    for (origin, station), fish in moves.items():
        if len(origin) == 1 and origin <= fished and station:
            marked_at[min(origin)] += fish
            caught_at[station] += fish
            if station in origin:
                home += fish
    known = caught_at.total()
    expected = sum(marked_at[station] * fish for station, fish in caught_at.items()) / max(known, 1)
    recaptures = sum(fish for (origin, _), fish in moves.items() if not species.stations or origin <= fished)
    return Homing(home, known - home, len(fished), expected, recaptures)
