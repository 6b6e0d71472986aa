"""What the home screen shows that is slow to work out: "Are we done?", and each lift's recaptures."""

from dataclasses import dataclass

from netlift.analysis.catch_totals import added, lift_totals
from netlift.presentation.goals import Goal, goals_of
from netlift.records.days import Day
from netlift_app.tablet import Tablet


@dataclass(frozen=True)
class Progress:
    goals: list[Goal]
    shared_warnings: tuple[str, ...]  # those against every estimate, such as a silent boat
    recaptures: dict[str, int]  # in each of the day's lifts, by its id


def progress_of(tablet: Tablet, survey_id: str, day: Day) -> Progress:
    analysis = tablet.analysis(survey_id)
    season = analysis.season
    recaptures = {
        recorded.lift.id: added(list(lift_totals(recorded, season.plan.mark_rules).values())).recaptured
        for recorded in analysis.counted.recorded_lifts
        if recorded.lift.day == day
    }
    return Progress(goals_of(analysis), analysis.missing, recaptures)
