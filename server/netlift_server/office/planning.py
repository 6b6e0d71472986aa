"""A survey's Plan tab, and changing its protocols and gears."""

import json
from typing import Any

from flask import Blueprint, g, request
from flask.typing import ResponseReturnValue

from netlift.analysis.estimates import headline_method
from netlift.analysis.quotas import quota_of
from netlift.errors import RecordError
from netlift.forms.protocols import protocol_in_words
from netlift.store.audit import conflicts
from netlift.store.planning import retired
from netlift_server.office.pages import done, refuse_damaged_form, store, survey_page
from netlift_server.office.plan_form import PlanForm, Texts

blueprint = Blueprint("planning", __name__, url_prefix="/surveys/<survey_id>/plan")


@blueprint.route("", methods=["GET", "POST"])
def page(survey_id: str) -> ResponseReturnValue:
    if request.method == "POST":
        return _save(survey_id)
    if "edit" in request.args and g.account.may_edit:
        return _form_page(PlanForm(store().plan(survey_id)))
    season = store().season(survey_id)
    protocols = [(each, protocol_in_words(each, season.survey), quota_of(season, each)) for each in season.plan.species]
    return survey_page(
        "plan.html",
        season,
        protocols=protocols,
        retired=retired(store(), survey_id),
        headline=headline_method(season.survey),
    )


@blueprint.post("/asked")
def asked(survey_id: str) -> dict[str, Any]:
    """The inputs that the form should show, given what has been chosen in it. Nothing is saved."""
    form = _posted_form(survey_id)
    return {"asked": [row.input_name(name) for row in form.rows for name in row.asked]}


def _form_page(form: PlanForm, error: RecordError | None = None) -> str:
    survey_id = form.plan.survey.id
    season = store().season(survey_id)
    return survey_page("plan_form.html", season, form=form, error=error, conflicts=conflicts(store(), survey_id))


def _posted_form(survey_id: str) -> PlanForm:
    form = PlanForm(store().plan(survey_id))
    form.take(request.form, _what_the_form_showed())
    return form


def _what_the_form_showed() -> dict[str, Texts]:
    try:
        shown: dict[str, Texts] = json.loads(request.form["shown"])
        whole = all(isinstance(text, str) for texts in shown.values() for text in texts.values())
    except (ValueError, AttributeError, RecursionError):
        whole = False
    if not whole:
        refuse_damaged_form()
    return shown


def _save(survey_id: str) -> ResponseReturnValue:
    editor = store()
    try:
        # One transaction, so that no edit can arrive between the look for clashes and the save.
        with editor.database.writing():
            form = _posted_form(survey_id)
            saved = [] if form.clashes else form.save(editor)
    except RecordError as error:
        return _form_page(form, error), 400
    if form.clashes:
        return _form_page(form), 409
    message = f"Saved: {', '.join(saved)}. Tablets get this when they next sync." if saved else "Nothing was changed."
    return done(message, ".page", survey_id=survey_id)
