"""Questions about an entry that looks wrong. They never stop it from being saved."""

from collections import Counter
from dataclasses import dataclass

from netlift.analysis.catch_totals import lift_totals
from netlift.analysis.plausibility import far_day, known_marks, never_applied, odd_length, same_net
from netlift.records import Catch, Lift, Season, Survey
from netlift.records.codes import fold
from netlift.records.days import day_label, day_order, now_at
from netlift.records.netting import RELEASED_MARKED
from netlift.wording import counted
from netlift_app.recording import Recorder


@dataclass(frozen=True)
class Expectations:
    """What the rest of the season makes possible in one lift. Working it out can be slow; using it is not."""

    marks: set[str]
    marks_left: Counter[str]  # at large that morning, less the day's recaptures in other lifts; by species


def expectations_for(season: Season, lift: Lift) -> Expectations:
    plan, today, left = season.plan, day_order(lift.day), Counter[str]()
    for recorded in season.recorded_lifts:
        day = day_order(recorded.lift.day)
        if day < today:
            left.update({name: totals.marked for name, totals in lift_totals(recorded, plan.mark_rules).items()})
            gone = (
                c
                for c in recorded.catches
                if c.recaptured and c.fate != RELEASED_MARKED and plan.mark_rules.is_recapture(c)
            )
            for catch in gone:
                left[fold(catch.species)] -= catch.count
        elif day == today and recorded.lift.id != lift.id:
            left.subtract({name: totals.recaptured for name, totals in lift_totals(recorded, plan.mark_rules).items()})
    for loss in season.losses:
        left[fold(loss.species)] -= loss.count * (
            day_order(loss.day) < today and not plan.mark_rules.only_foreign(loss.mark)
        )
    return Expectations(known_marks(season), left)


def about_entry(catch: Catch, recorder: Recorder, expected: Expectations | None) -> str:
    if doubt := odd_length(catch):
        return f"{doubt} Is it right?"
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
    earlier = [o for o in others if fold(o.station) == fold(lift.station) and day_order(o.day) < day_order(lift.day)]
    previous = max(earlier, key=lambda other: day_order(other.day), default=None)
    nights = day_order(lift.day)[1] - day_order(previous.day)[1] if previous and not previous.net_pulled else 0
    if 1 < nights <= 7 and lift.effort == 1:
        return f"Last lifted {counted(nights, 'night')} ago. If it fished them all, change the effort under Lift."
    return ""
