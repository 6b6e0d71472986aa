"""Questions about an entry that looks wrong. They never stop it from being saved."""

from collections import Counter
from dataclasses import dataclass

from netlift.analysis.catch_totals import lift_totals
from netlift.analysis.plausibility import far_day, known_marks, never_applied, odd_length, same_net
from netlift.analysis.tagged_fish import as_counted
from netlift.analysis.tallies import marks_on_morning_of
from netlift.records import Catch, Lift, Season, Survey
from netlift.records.codes import fold
from netlift.records.days import day_label, day_order, now_at
from netlift.wording import counted
from netlift_app.recording import Recorder


@dataclass(frozen=True)
class Expectations:
    """What the rest of the season makes possible in one lift. Working it out can be slow; using it is not."""

    marks: set[str]
    marks_left: Counter[
        str
    ]  # by species: at large that morning, plus the other lifts' new marks, less their recaptures


def expectations_for(season: Season, lift: Lift) -> Expectations:
    marks_left = Counter[str]()
    if lift.day in season.days:  # another boat may have voided the day's only lift
        for species in season.species:
            marks_left[fold(species.code)] = marks_on_morning_of(season, species.code, lift.day)
    for recorded in as_counted(season).recorded_lifts:
        if recorded.lift.day == lift.day and recorded.lift.id != lift.id:
            for name, totals in lift_totals(recorded, season.plan.mark_rules).items():
                marks_left[name] += totals.marked - totals.recaptured
    return Expectations(known_marks(season), marks_left)


def about_entry(catch: Catch, recorder: Recorder, expected: Expectations | None) -> str:
    if doubt := odd_length(catch):
        return f"{doubt} Is it right?"
    if finding := recorder.tag_finding(catch):
        return f"Fish {catch.tag} {finding.value}."
    if expected is None or not catch.recaptured:
        return ""
    if unknown := never_applied(catch, expected.marks):
        return f"Mark {unknown[0]} has not been applied in any earlier lift on this tablet. Is it right?"
    left = expected.marks_left[fold(catch.species)]
    if recorder.species_totals(catch.species).recaptured > left:
        return f"That is more {catch.species} recaptures than marks at large ({max(left, 0):,}). Is it right?"
    return ""


def about_lift(lift: Lift, lifts: list[Lift], survey: Survey) -> str:
    others = [other for other in lifts if other.id != lift.id]
    if doubt := far_day(lift.day, {other.day for other in others}, survey.year):
        return f"{doubt} Is the date right?"
    if any(same_net(lift, other) for other in others):
        return "This net has another lift on this day, and both will count. Is that right?"
    if not isinstance(lift.day, int) and lift.day != now_at(survey.timezone).date():
        return f"This lift is dated {day_label(lift.day)}, not today."
    at_station = [other for other in others if fold(other.station) == fold(lift.station)]
    earlier = [other for other in at_station if day_order(other.day) < day_order(lift.day)]
    previous = max(earlier, key=lambda other: day_order(other.day), default=None)
    if previous is None or previous.net_pulled:
        return ""
    nights = day_order(lift.day)[1] - day_order(previous.day)[1]
    if 1 < nights <= 7 and lift.effort == 1:
        return f"Last lifted {counted(nights, 'night')} ago. If it fished them all, change the effort under Lift."
    return ""
