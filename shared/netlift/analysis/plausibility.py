"""What makes an entry look wrong. The app asks the crew at once, and the office lists such entries for review."""

from collections.abc import Collection
from datetime import date
from itertools import pairwise

from netlift.analysis.origins import marks_applied
from netlift.records import AgedSample, Catch, Lift, Season
from netlift.records.codes import fold, split_marks
from netlift.records.days import Day, day_label, nights_between
from netlift.records.fish_list import look_up
from netlift.records.units import convert

SHORTEST_MM = 20
FAR_DAYS = 45
FAR_YEARS = 10


def odd_length(catch: Catch | AgedSample) -> str:
    """Why the length is hard to believe, or nothing."""
    if catch.length is None or not catch.length_unit:
        return ""
    mm = convert(catch.length, catch.length_unit, "mm")
    if SHORTEST_MM <= mm <= look_up(catch.species).longest_mm:
        return ""
    size = "short" if mm < SHORTEST_MM else "long"
    return f"{catch.length:g} {catch.length_unit} is very {size} for {catch.species or 'a fish'}."


def odd_ages(ages: Collection[int]) -> list[str]:
    """A warning if the oldest ages are over twice the next, and ten years more, as when 99 stands for "not aged"."""
    return [
        f"Age {older} is far beyond the next oldest, {younger}, and counts as recorded. Check it."
        for younger, older in pairwise(sorted(set(ages)))
        if older > max(2 * younger, younger + FAR_YEARS)
    ][:1]


def days_apart(one: Day, other: Day) -> int:
    return abs(nights_between(other, one))


def far_day(day: Day, others: Collection[Day], year: int | None) -> str:
    """Why the date is hard to believe, or nothing. `others` are the days of the other lifts."""
    if not others:
        wrong_year = isinstance(day, date) and year is not None and day.year != year
        return f"{day_label(day)} is not in the survey's year, {year}." if wrong_year else ""
    nearest = min(others, key=lambda other: days_apart(other, day))
    if days_apart(nearest, day) <= FAR_DAYS:
        return ""
    return f"{day_label(day)} is far from the survey's other lifts (the nearest is {day_label(nearest)})."


def same_net(one: Lift, other: Lift) -> bool:
    """Whether two lifts may be one, recorded twice. They are not if one's fishing began when the other's had ended."""
    for first, second in ((one, other), (other, one)):
        if first.lifted_at and second.set_at and second.set_at >= first.lifted_at:
            return False
    place = (one.day, fold(one.station)) == (other.day, fold(other.station))
    return place and (not one.gear or not other.gear or fold(one.gear) == fold(other.gear))


def known_marks(season: Season) -> set[str]:
    """The folded codes that a fish could carry: those applied so far, and the foreign ones."""
    applied: set[str] = set().union(*map(marks_applied, season.recorded_lifts))
    applied |= {fold(species.second_clip) for species in season.plan.species if species.second_clip}
    return applied | {fold(mark.code) for mark in season.plan.marks if mark.foreign}


def never_applied(catch: Catch, known: Collection[str]) -> list[str]:
    return [code for code in split_marks(catch.mark) if fold(code) not in known]
