"""The review page."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from netlift.records import Record, Survey
from netlift.store import audit
from netlift_server.office.pages import done, store, survey_page
from netlift_server.review import accept, review_items

blueprint = Blueprint("reviewing", __name__)

ITEMS_SHOWN = 200


@blueprint.get("/surveys/<survey_id>/review")
def page(survey_id: str) -> str:
    season = store().season(survey_id)
    return survey_page("review.html", season, items=review_items(store(), season)[:ITEMS_SHOWN])


@blueprint.post("/surveys/<survey_id>/review")
def accept_item(survey_id: str) -> ResponseReturnValue:
    accept(store(), store().get(Survey, survey_id).id, request.form.getlist("item"))
    return done("Accepted as it is.", ".page", survey_id=survey_id)


@blueprint.post("/records/<record_id>/settle")
def settle(record_id: str) -> ResponseReturnValue:
    record = store().get(Record, record_id)
    audit.settle(store(), record, request.form["field"], request.form["change"])
    return done("The conflict is settled.", ".page", survey_id=record.survey)
