"""Boats that have been recording in an open survey, and may hold lifts that have not arrived.

A mark first counts on the day after its release. So a boat is silent once it may have netted, unheard, on a day before
the survey's latest. One that has only today's lifts to send is not.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

from netlift.records import Lift, Survey
from netlift.records.codes import derived_id
from netlift.records.days import has_impossible_year
from netlift.records.plan import REMOVAL
from netlift.store import Store

KEY_PREFIX = "boat-"


@dataclass(frozen=True)
class Contacts:
    """What the server, or one tablet, knows of the boats."""

    last_heard: Mapping[str, str | None]  # timestamps, by name; any other author is no boat to wait for
    renamed: Mapping[str, str]  # the present name for each former one
    finished: Collection[str] = ()  # the keys of the boats that the office says have finished


@dataclass(frozen=True)
class Boat:
    survey: str
    name: str
    last_lift: date
    heard_on: date

    @property
    def key(self) -> str:
        """It changes with the last lift, so a boat that nets again is no longer finished."""
        return KEY_PREFIX + derived_id(self.survey, self.name, self.last_lift.isoformat())


def silent_boats(store: Store, survey: Survey, contacts: Contacts) -> list[Boat]:
    """Reads only the lifts, and not their catches, as every sync asks this of every open survey."""
    if survey.closed or not contacts.last_heard:
        return []
    authors = store.lift_authors(survey.id)
    days: set[date] = set()
    last_lifts: dict[str, date] = {}
    for lift in store.every(Lift, survey.id):
        if lift.void or not isinstance(lift.day, date) or has_impossible_year(lift.day):
            continue
        days.add(lift.day)
        author = authors.get(lift.id, "")
        name = contacts.renamed.get(author, author)
        if name in contacts.last_heard and not lift.source:
            last_lifts[name] = max(lift.day, last_lifts.get(name, lift.day))
    earlier_days = sorted(days)[:-1]
    silent = []
    for name, last_lift in sorted(last_lifts.items()):
        # Its later lifts may have come by way of another boat.
        heard_on = max(last_lift, _day_at_lake(contacts.last_heard[name], survey.timezone))
        boat = Boat(survey.id, name, last_lift, heard_on)
        if boat.key not in contacts.finished and any(day > last_lift and day >= heard_on for day in earlier_days):
            silent.append(boat)
    return silent


def silence_warning(boat: Boat, survey: Survey) -> str:
    missing = "catches" if survey.design == REMOVAL else "marks"
    return (
        f"{boat.name} has not been heard from since {boat.heard_on}, and netting has gone on. If it has lifts to "
        f"send, their missing {missing} can make this estimate far too low. Sync it, or if it has finished, the "
        "office can say so under Review."
    )


def silence_warnings(store: Store, survey: Survey, contacts: Contacts) -> tuple[str, ...]:
    """For `Analysis.missing`."""
    return tuple(silence_warning(boat, survey) for boat in silent_boats(store, survey, contacts))


def _day_at_lake(stamp: str | None, timezone: str) -> date:
    """The earliest of dates for a boat that was never heard from."""
    try:
        return datetime.fromisoformat(stamp or "").astimezone(ZoneInfo(timezone)).date()
    except (TypeError, ValueError, OverflowError):
        return date.min
