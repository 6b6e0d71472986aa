"""The review page."""

from flask import Blueprint, request, url_for
from flask.typing import ResponseReturnValue

from netlift.presentation.chart import Chart
from netlift.records import Record, Season
from netlift.store import audit
from netlift.wording import species_name
from netlift_server.office.fish.routes import batch_outcome
from netlift_server.office.pages import done, store, survey_page
from netlift_server.office.paging import asked_page
from netlift_server.review import Item, accept_listed, review_items
from netlift_server.review.listing import accepted_items, list_again
from netlift_server.review.measures import ODD_LENGTH, ODD_WEIGHT, weighings
from netlift_server.review.near_misses import suggestion
from netlift_server.review.plot import length_weight_plot

blueprint = Blueprint("reviewing", __name__)

ITEMS_A_PAGE = 100
MEMBERS_SHOWN = 30  # under their group. The group's own page has them all


@blueprint.get("/surveys/<survey_id>/review")
def page(survey_id: str) -> str:
    season = store().season(survey_id)
    items = review_items(store(), season)
    group = next((item for item in items if item.members and item.group_id == request.args.get("group")), None)
    return survey_page(
        "review.html",
        season,
        page=asked_page(group.members if group else items, ITEMS_A_PAGE),
        group=group,
        accepted=[] if group else accepted_items(store(), season),
        accepted_shown=ITEMS_A_PAGE,
        members_shown=MEMBERS_SHOWN,
        suggestion=lambda entry: suggestion(store(), season.survey, entry),
        plots=_plots(season, [group] if group else items),
        **batch_outcome(survey_id),
    )


def _plots(season: Season, items: list[Item]) -> dict[str, Chart]:
    """By the name of the species."""
    odd = [item for item in items if item.topic in (ODD_LENGTH, ODD_WEIGHT)]
    listed = {member.record for item in odd for member in item.members or (item,)}
    plots = {}
    for weighing in weighings(season):
        if plot := length_weight_plot(weighing, listed, season.survey, _record_address):
            plots[species_name(weighing.fish[0].record.species)] = plot
    return plots


def _record_address(record_id: str) -> str:
    return url_for("records.record_page", record_id=record_id, back="review")


@blueprint.post("/surveys/<survey_id>/review")
def accept_item(survey_id: str) -> ResponseReturnValue:
    accepted = accept_listed(store(), store().season(survey_id), request.form.getlist("item"))
    if accepted == 0:
        message = "Nothing was accepted: that item has changed or gone since the page was opened."
    elif accepted == 1:
        message = "Accepted as it is."
    else:
        message = f"Accepted {accepted:,} as they are."
    return done(message, ".page", survey_id=survey_id, group=request.args.get("group"))


@blueprint.post("/surveys/<survey_id>/review/again")
def list_item_again(survey_id: str) -> ResponseReturnValue:
    if list_again(store(), store().season(survey_id), request.form.get("item", "")):
        return done("It is back for review.", ".page", survey_id=survey_id)
    return done("That item has changed or gone since the page was opened.", ".page", survey_id=survey_id)


@blueprint.post("/records/<record_id>/settle")
def settle(record_id: str) -> ResponseReturnValue:
    record = store().get(Record, record_id)
    audit.settle(store(), record, request.form["field"], request.form["change"])
    return done("The conflict is settled.", ".page", survey_id=record.survey)
