"""Every record of one tag number, in any survey: its captures and its losses, each with its day and place."""

from dataclasses import dataclass, replace
from datetime import date

from netlift.maps import plane
from netlift.records import Catch, Lift, Loss, Plan, Record, Survey
from netlift.records.days import Day, day_order
from netlift.records.netting import DEAD, REMOVED
from netlift.records.outline import Position
from netlift.records.tags import tag_spellings
from netlift.store import Store


@dataclass(frozen=True)
class Sighting:
    entry: Catch | Loss  # its units are never blank
    lift: Lift | None  # a loss has none
    day: Day
    plan: Plan

    @property
    def survey(self) -> Survey:
        return self.plan.survey

    @property
    def is_void(self) -> bool:
        return self.entry.void or self.survey.void or bool(self.lift and self.lift.void)

    @property
    def is_death(self) -> bool:
        """As in the estimates, a loss of several fish is not taken for the death of its tag's fish."""
        if isinstance(self.entry, Loss):
            return self.entry.count == 1
        return self.entry.fate in (DEAD, REMOVED)

    @property
    def year(self) -> int | None:
        """None in a survey that numbers its days and names no year."""
        return self.day.year if isinstance(self.day, date) else self.survey.year

    @property
    def station(self) -> str:
        return self.lift.station if self.lift else ""

    @property
    def position(self) -> Position | None:
        """Of its station, in its own survey's plan."""
        station = self.plan.find_station(self.station)
        return plane.position_of(station.latitude, station.longitude) if station else None

    @property
    def is_fork_length(self) -> bool:
        return self.plan.protocol(self.entry.species).fork_length


def sightings_of(store: Store, tag: str) -> list[Sighting]:
    """Earliest first, the void ones too. A record that was moved to another survey is there once, as its copy."""
    spellings = tag_spellings(tag)
    where = f"tag IN ({', '.join('?' for _ in spellings)})"
    with store.database.reading():
        found = [_sighting(store, record) for record in store.select(Record, where, spellings)]
    return sorted(filter(None, found), key=_in_time)


def _sighting(store: Store, entry: Record) -> Sighting | None:
    """None for a record that was moved, or whose lift or survey has not arrived."""
    survey = store.find(entry.survey)
    if not isinstance(survey, Survey) or store.moved_to(entry.id):
        return None
    spelling = store.spelling(survey.id)
    entry, plan = spelling.respell(entry), spelling.plan(survey)
    if isinstance(entry, Loss):
        return Sighting(replace(entry, length_unit=entry.length_unit or survey.length_unit), None, entry.day, plan)
    if not isinstance(entry, Catch):
        return None
    lift = store.find(entry.lift)
    if not isinstance(lift, Lift) or store.moved_to(lift.id):
        return None
    length_unit, weight_unit = entry.length_unit or survey.length_unit, entry.weight_unit or survey.weight_unit
    catch = replace(entry, length_unit=length_unit, weight_unit=weight_unit)
    return Sighting(catch, spelling.respell(lift), lift.day, plan)


def _in_time(sighting: Sighting) -> tuple[int, str, int, bool]:
    """Day numbers give an order only within their survey. A loss comes after the captures of its day."""
    calendar = "" if isinstance(sighting.day, date) else sighting.survey.id
    return sighting.year or 0, calendar, day_order(sighting.day)[1], sighting.lift is None


def days_between(earlier: Sighting, later: Sighting) -> int | None:
    """None where a survey numbers its days, and the other sighting is not in it."""
    if isinstance(earlier.day, date) and isinstance(later.day, date):
        return (later.day - earlier.day).days
    if isinstance(earlier.day, int) and isinstance(later.day, int) and earlier.survey.id == later.survey.id:
        return later.day - earlier.day
    return None


def metres_between(one: Sighting, other: Sighting) -> float | None:
    """In a straight line between their stations."""
    if one.position is None or other.position is None:
        return None
    return plane.metres_between(one.position, other.position)
