"""Surveys that may hold two seasons, or be two halves of one. Only the office can tell."""

from collections.abc import Iterator
from typing import NamedTuple

from netlift.records import Survey
from netlift.records.codes import fold
from netlift.store import Store
from netlift.store.changes import Change


class SurveyClash(NamedTuple):
    survey: Survey
    topic: str
    text: str
    version: str  # the id of the other start, or the ids of all the surveys of one name


def survey_clashes(store: Store) -> list[SurveyClash]:
    return [*_started_again(store), *_same_name(store)]


def _started_again(store: Store) -> Iterator[SurveyClash]:
    """A tablet that did not hold the survey started one with its id: after it was closed, or for another year."""
    sql = """SELECT record, body, changes.id IN (SELECT change FROM late_changes)
             FROM records CROSS JOIN changes ON record = records.id
             WHERE kind = 'survey' AND json_array_length(body, '$.parents') = 0 ORDER BY position"""
    first_years: dict[str, object] = {}
    for survey_id, body, is_late in store.database.query(sql):
        start = Change.from_body(body)
        year = start.fields.get("year") or start.at[:4]
        is_another_year = str(first_years.setdefault(survey_id, year)) != str(year)
        survey = store.find(survey_id) if is_late or is_another_year else None
        if isinstance(survey, Survey) and not store.merged_into(survey_id):
            when = f"for {year}" if is_another_year else "after it was closed or voided"
            text = (
                f'{start.by or "A tablet"} started "{survey.name}" again, {when}, and its fish went into the '
                "old survey. If they are a new season's, move their lifts to a new survey."
            )
            yield SurveyClash(survey, "Started again", text, start.id)


def _same_name(store: Store) -> Iterator[SurveyClash]:
    """Each open survey of a name gets the same item, so that it shows in the review of each."""
    namesakes: dict[str, list[Survey]] = {}
    for survey in store.surveys():
        namesakes.setdefault(fold(survey.name), []).append(survey)
    for surveys in namesakes.values():
        if len(surveys) == 1:
            continue
        listed = "; ".join(sorted(year_and_state(survey) for survey in surveys))
        text = (
            f'{len(surveys)} surveys are called "{surveys[0].name}" ({listed}). '
            "Merge any that are one season, and give the others names of their own."
        )
        ids = " ".join(sorted(survey.id for survey in surveys))
        yield from (SurveyClash(survey, "Same name", text, ids) for survey in surveys if not survey.closed)


def year_and_state(survey: Survey) -> str:
    """What tells a survey from another of its name."""
    return f"{survey.year or 'no year'}, {'closed' if survey.closed else 'open'}"
