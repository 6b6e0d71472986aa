"""A survey's Report page: the biologist's own words, and the report as a PDF or a Word file."""

from typing import Any

from flask import Blueprint, make_response, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import Forbidden

from netlift.analysis.estimates import Analysis, methods_for
from netlift.errors import NetliftError, RecordError
from netlift.forms.form import Form
from netlift.records import Remarks
from netlift_server.office import faults
from netlift_server.office.pages import done, store, survey_page
from netlift_server.report_remarks import (
    FIELDS,
    ChangedMeanwhileError,
    Texts,
    offered_signature,
    save_remarks,
    texts_of,
    tidied,
)

blueprint = Blueprint("report", __name__, url_prefix="/surveys/<survey_id>/report")


@blueprint.route("", methods=["GET", "POST"])
def page(survey_id: str) -> ResponseReturnValue:
    survey_id = store().merged_into(survey_id) or survey_id
    if request.method == "POST":
        return _save(survey_id)
    stored, offered = texts_of(store().season(survey_id).remarks), offered_signature(store(), survey_id)
    download = session.pop("report_download", "")
    response = make_response(_page(survey_id, stored, stored, offered=offered, download=download))
    if download:
        response.headers["Refresh"] = f"0; url={download}"
    return response


def _save(survey_id: str) -> ResponseReturnValue:
    """A download saves first. The page is then drawn afresh and starts it, so that its form knows what is stored."""
    typed = {name: tidied(request.form[name]) for name in FIELDS}
    shown = {name: tidied(request.form[f"shown_{name}"]) for name in FIELDS}
    try:
        save_remarks(store(), survey_id, typed, shown)
    except ChangedMeanwhileError as error:
        edits = {name: text for name, text in typed.items() if text != shown[name]}
        return _page(survey_id, {**error.stored, **edits}, error.stored, error=error), 409
    except RecordError as error:
        return _page(survey_id, typed, shown, error=error), 400
    choices: dict[str, Any] = {name: request.form.get(name) for name in ("method", "appendix")}
    if form := request.form.get("format"):
        session["report_download"] = url_for("downloads.download", survey_id=survey_id, format=form, **choices)
    return done("The report's text is saved.", ".page", survey_id=survey_id, **choices)


def _page(survey_id: str, texts: Texts, shown: Texts, **content: object) -> str:
    season = store().season(survey_id)
    return survey_page(
        "report.html",
        season,
        inputs=Form(Remarks(survey=survey_id), season.plan).inputs,
        texts=texts,
        shown=shown,
        methods=methods_for(season.survey),
        headline=Analysis.of(season).method,
        **content,
    )


@blueprint.errorhandler(NetliftError)
@blueprint.errorhandler(CSRFError)
@blueprint.errorhandler(Forbidden)
def hand_back_the_text(error: NetliftError | CSRFError | Forbidden) -> ResponseReturnValue:
    """When the form cannot be drawn again, the page that names the fault also holds what was typed."""
    message, status = faults.in_words(error)
    typed = {name: request.form[name] for name in FIELDS if request.form.get(name)}
    title = "Nothing was saved" if typed else "That did not work"
    return render_template("fault.html", title=title, message=message, typed=typed), status
