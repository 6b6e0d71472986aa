"""The page that moves lifts to another survey, or merges two."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from netlift.analysis.plausibility import same_net
from netlift.errors import RecordError
from netlift.records import Lift, Survey
from netlift.records.codes import fold
from netlift.records.days import Day, day_label
from netlift.store.planning import copy_survey
from netlift.wording import counted
from netlift_server import moving
from netlift_server.access.rights import EDITOR, needs
from netlift_server.context import shared_state
from netlift_server.moved_from import last_survey_of
from netlift_server.office.pages import done, store, survey_page
from netlift_server.review.survey_clashes import year_and_state

blueprint = Blueprint("moves", __name__)

NEW_SURVEY = "new"


class _SameNetsError(RecordError):
    """The move would leave two lifts of one net on one day, and the person has not yet said to go ahead."""

    def __init__(self, target: Survey, lifts: int) -> None:
        super().__init__(
            f'Nothing was moved. "{target.name}" already has the net and day of {counted(lifts, "lift")} of these, '
            'and both would count. If that is right, tick "all the same" below.'
        )
        self.target = target


@blueprint.after_app_request
def pass_on_corrections(response: Response) -> Response:
    """A page that saves something redirects. It may have written to a record that was moved."""
    if request.method == "POST" and response.status_code == 303:
        moving.follow_moves(shared_state().store)
    return response


@blueprint.route("/surveys/<survey_id>/move", methods=["GET", "POST"])
@needs(EDITOR)
def page(survey_id: str) -> ResponseReturnValue:
    source, error = store().get(Survey, survey_id), None
    dated = moving.dated_records(store(), survey_id)
    days = {str(record.day): record.day for record in dated}
    if request.method == "POST":
        try:
            with store().database.writing():
                return _merge(source) if "into" in request.form else _move(source, days)
        except RecordError as fault:
            error = fault
    others = [each for each in store().surveys() if each.id != survey_id]
    others.sort(key=lambda each: fold(each.name) != fold(source.name))
    origins = {origin.id: origin for record in dated if (origin := last_survey_of(store(), record))}
    content = {
        "origins": [(each.id, f"{each.name} ({each.year or 'no year'})") for each in origins.values()],
        "asks_again": error.target.id if isinstance(error, _SameNetsError) else "",
        "days": [(text, day_label(day)) for text, day in days.items()],
        "others": [(each.id, f"{each.name} ({year_and_state(each)})") for each in others],
        "new_survey": NEW_SURVEY,
        "error": error,
    }
    return survey_page("move.html", store().season(survey_id), **content), 400 if error else 200


def _move(source: Survey, days: dict[str, Day]) -> ResponseReturnValue:
    first, last = days.get(request.form["first"]), days.get(request.form["last"])
    if first is None or last is None:
        raise RecordError("Nothing of that day is left here. It may have been moved already.")
    records = moving.records_of_days(store(), source.id, first, last, request.form.get("station", ""))
    if origin_id := request.form.get("origin"):
        records = [each for each in records if (origin := last_survey_of(store(), each)) and origin.id == origin_id]
    if not records:
        raise RecordError("There is nothing to move from those days. Check their order, and the other choices.")
    if request.form["target"] == NEW_SURVEY:
        year = first.year if isinstance(first, date) else source.year
        draft = replace(source, name=request.form["name"], year=year, closed=False, void=False, recapture_from=None)
        target = copy_survey(store(), source.id, draft)
    else:
        target = store().get(Survey, request.form["target"])
    with _asking_about_same_nets(target):
        left_out = moving.move(store(), source, records, target)
    lifts = counted(sum(isinstance(record, Lift) for record in records), "lift")
    return _done(f'Moved {lifts} from "{source.name}" to this survey.', left_out, target)


def _merge(source: Survey) -> ResponseReturnValue:
    if not request.form["into"]:
        raise RecordError("Choose the survey to merge this one into.")
    target = store().get(Survey, request.form["into"])
    with _asking_about_same_nets(target):
        left_out = moving.merge_surveys(store(), source, target)
    return _done(f'"{source.name}" is merged into this survey.', left_out, target)


@contextmanager
def _asking_about_same_nets(target: Survey) -> Iterator[None]:
    """Around a move, inside its transaction, which the error takes back."""
    before = store().lifts(target.id)
    yield
    if request.form.get("all_the_same") == target.id:
        return
    known = {lift.id for lift in before}
    arrived = [lift for lift in store().lifts(target.id) if lift.id not in known]
    if doubled := sum(any(same_net(lift, other) for other in before if other.day == lift.day) for lift in arrived):
        raise _SameNetsError(target, doubled)


def _done(message: str, left_out: int, target: Survey) -> ResponseReturnValue:
    if left_out:
        message += f" Imported into both, and so counted once: {counted(left_out, 'record')}."
    return done(message, "surveys.lifts", survey_id=target.id)
