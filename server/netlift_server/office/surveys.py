"""The list of surveys, and a survey's own pages."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from netlift.analysis.catch_totals import added, lift_totals
from netlift.analysis.tagged_fish import as_counted
from netlift.errors import RecordError
from netlift.forms.form import Form, blank_survey
from netlift.presentation import catch_tables
from netlift.presentation.estimate_charts import running_estimate
from netlift.presentation.fishery_tables import reported_table
from netlift.records import Lift, Loss, NetSet, Plan, Survey
from netlift.records.codes import code_order, fold
from netlift.records.days import day_order
from netlift.records.presets import PRESETS
from netlift.store.planning import copy_survey, next_season
from netlift_server.access.rights import EDITOR, needs
from netlift_server.access.tablets import all_tablets
from netlift_server.boats import analysis_of, revision_of
from netlift_server.office.are_we_done import standing_of
from netlift_server.office.pages import done, store, survey_page
from netlift_server.office.paging import asked_page
from netlift_server.review import NET_LEFT_OUT, clashes_to_review, review_items

blueprint = Blueprint("surveys", __name__)

DAYS_A_PAGE = 10


def _listing_order(survey: Survey) -> tuple[Any, ...]:
    """By lake, with the latest year first. Surveys with no lake come last."""
    return not survey.lake, code_order(survey.lake)[0], -(survey.year or 0)


@blueprint.get("/")
def index() -> str:
    lakes: dict[str, list[Survey]] = {}
    for survey in sorted(store().surveys(), key=_listing_order):
        lakes.setdefault(fold(survey.lake), []).append(survey)
    voided = [survey for survey in store().in_all_surveys(Survey) if survey.void]
    return render_template("index.html", lakes=lakes.values(), voided=voided, clashes=clashes_to_review(store()))


@blueprint.route("/surveys/new", methods=["GET", "POST"])
@needs(EDITOR)
def new() -> ResponseReturnValue:
    source = store().get(Survey, request.args["copy"]) if "copy" in request.args else None
    draft = next_season(source) if source else blank_survey(request.args.get("preset", ""))
    form, error = Form(draft, Plan(draft), is_new=True), None
    texts = form.typed_in(request.form) if request.method == "POST" else form.texts()
    if request.method == "POST":
        try:
            if source:
                survey_id = copy_survey(store(), source.id, replace(draft, **form.read(texts))).id
            else:
                survey_id = form.save(store(), texts).id
            return done("The survey is made. Tablets get it when they next sync.", "planning.page", survey_id=survey_id)
        except RecordError as fault:
            error = fault
    page = render_template("new_survey.html", form=form, texts=texts, error=error, source=source, presets=PRESETS)
    return page, 400 if error else 200


@blueprint.get("/surveys/<survey_id>")
def overview(survey_id: str) -> str:
    revision = revision_of(store(), survey_id)  # read first: if a sync lands meanwhile, the page refreshes again
    season = store().season(survey_id)
    analysis = analysis_of(store(), season)
    return survey_page(
        "survey.html",
        season,
        analysis=analysis,
        revision=revision,
        standing=standing_of(analysis),
        running_estimate=running_estimate,
        nets_left_out=[item for item in review_items(store(), season) if item.topic == NET_LEFT_OUT],
        estimates=[(species, result) for species, result in analysis.estimates() if season.recorded_lifts],
        tablets=[tablet for tablet in all_tablets(store().database) if not tablet.revoked],
        reported=reported_table(analysis),
        by_species=catch_tables.by_species(season),
        per_effort=catch_tables.catch_per_effort(season),
    )


@blueprint.get("/surveys/<survey_id>/revision")
def revision(survey_id: str) -> dict[str, Any]:
    """What an open page polls, to learn that a boat has synced."""
    return {"revision": revision_of(store(), survey_id)}


@blueprint.post("/surveys/<survey_id>/closed")
def set_closed(survey_id: str) -> ResponseReturnValue:
    closed = request.form["closed"] == "yes"
    store().edit(store().get(Survey, survey_id), closed=closed)
    message = (
        "The survey is closed. Anything that a boat still sends is flagged for review."
        if closed
        else "The survey is open again."
    )
    return done(message, ".overview", survey_id=survey_id)


@blueprint.get("/surveys/<survey_id>/lifts")
def lifts(survey_id: str) -> str:
    season = store().season(survey_id)
    page = asked_page(season.days[::-1], DAYS_A_PAGE)
    recorded_lifts = sorted(
        (recorded for recorded in as_counted(season).recorded_lifts if recorded.lift.day in page.rows),
        key=lambda recorded: day_order(recorded.lift.day),
        reverse=True,
    )
    totals = [added(list(lift_totals(recorded, season.plan.mark_rules).values())) for recorded in recorded_lifts]
    voided = [record for kind in (Lift, Loss, NetSet) for record in store().voided(kind, survey_id)]
    listed_sets = [each for each in season.of_kind(NetSet) if not each.is_only_in_rotation]
    net_sets = sorted(listed_sets, key=lambda each: (day_order(each.day), code_order(each.station)))
    return survey_page(
        "lifts.html",
        season,
        net_sets=net_sets[::-1],
        lifts=zip(recorded_lifts, totals, strict=True),
        page=page,
        voided=voided,
    )
