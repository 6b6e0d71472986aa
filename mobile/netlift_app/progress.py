"""What the home screen shows that is slow to work out: "Are we done?", and each lift's recaptures."""

from dataclasses import asdict, dataclass
from typing import Any

from netlift.analysis.catch_totals import added, lift_totals
from netlift.presentation.goals import Goal, goals_of
from netlift.records.days import Day, day_label
from netlift_app.kept_figures import KeptFigures
from netlift_app.tablet import Tablet


@dataclass(frozen=True)
class Progress:
    goals: list[Goal]
    shared_warnings: tuple[str, ...]  # those against every estimate, such as a silent boat
    recaptures: dict[str, int]  # in each of the day's lifts, by its id


def progress_of(tablet: Tablet, survey_id: str, day: Day) -> Progress:
    """Slow. It is worked out afresh, and kept."""
    return _from_json(_kept(tablet, survey_id, day).work_out(lambda: asdict(_work_out(tablet, survey_id, day))))


def kept_progress(tablet: Tablet, survey_id: str, day: Day) -> Progress | None:
    """Quick. None unless nothing has changed since it was last worked out."""
    figures = _kept(tablet, survey_id, day).current()
    return _from_json(figures) if figures else None


def _kept(tablet: Tablet, survey_id: str, day: Day) -> KeptFigures:
    return KeptFigures(tablet, survey_id, "progress", day_label(day))


def _from_json(figures: dict[str, Any]) -> Progress:
    goals = [Goal(**goal | {"warnings": tuple(goal["warnings"])}) for goal in figures["goals"]]
    return Progress(goals, tuple(figures["shared_warnings"]), figures["recaptures"])


def _work_out(tablet: Tablet, survey_id: str, day: Day) -> Progress:
    analysis = tablet.analysis(survey_id)
    season = analysis.season
    recaptures = {
        recorded.lift.id: added(list(lift_totals(recorded, season.plan.mark_rules).values())).recaptured
        for recorded in analysis.counted.recorded_lifts
        if recorded.lift.day == day
    }
    return Progress(goals_of(analysis), analysis.missing, recaptures)
