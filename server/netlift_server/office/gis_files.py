"""Taking a lake's outline and station positions from a map file, and removing an outline."""

from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from netlift.analysis.fishery.crop import differs_from_outline
from netlift.errors import NetliftError, NotFoundError
from netlift.records import Outline, Survey
from netlift.records.codes import fold
from netlift.records.outline import outline_id
from netlift.store.audit import history
from netlift.wording import counted
from netlift_server.access.rights import EDITOR, needs
from netlift_server.context import shared_state
from netlift_server.gis.questions import NONE, NUMBERED, YES, Answers, QuestionError
from netlift_server.gis.sketch import sketch_of
from netlift_server.office.pages import done, store, survey_page
from netlift_server.office.uploads import Upload, find_upload, keep_upload

if TYPE_CHECKING:
    from netlift_server.gis.proposal import Proposal

blueprint = Blueprint("gis_files", __name__, url_prefix="/surveys/<survey_id>/map-files")

_CHANGED_MEANWHILE = "Someone changed this in the meantime, so nothing was saved. This is how it stands now."


@blueprint.get("")
def page(survey_id: str) -> str:
    return _start_page(survey_id)


def _start_page(survey_id: str, error: NetliftError | str = "") -> str:
    season = store().season(survey_id)
    found = store().find(outline_id(season.survey.lake))
    outline = found if isinstance(found, Outline) else None
    return survey_page(
        "gis_files.html",
        season,
        error=error,
        outline=outline,
        sketch=sketch_of(outline.basins, []) if outline and not outline.void else None,
        area_differs=differs_from_outline(season.survey, season.outline_hectares),
        history=history(store(), outline) if outline else [],
        seen=_seen(season.survey),
    )


def _seen(survey: Survey) -> str:
    """Changes with every edit of the survey or of its lake's outline."""
    return " ".join([*store().heads(survey.id), *store().heads(outline_id(survey.lake))])


@blueprint.post("/upload")
@needs(EDITOR, upload=True)
def upload(survey_id: str) -> ResponseReturnValue:
    try:
        kept = keep_upload(shared_state().folder, request.files.getlist("file")[:1])
    except NetliftError as error:
        return _start_page(survey_id, error), 400
    return redirect(url_for(".preview", survey_id=survey_id, upload_id=kept.id), 303)


@blueprint.route("/<upload_id>", methods=["GET", "POST"])
@needs(EDITOR)
def preview(survey_id: str, upload_id: str) -> ResponseReturnValue:
    from netlift_server.gis.proposal import propose  # shapely and pyproj are slow to import

    answers = Answers(**{each.name: request.values.get(each.name, "") for each in fields(Answers)})
    try:
        kept = find_upload(shared_state().folder, upload_id)
    except NotFoundError as error:
        return _start_page(survey_id, error), 404
    try:
        proposal = propose(store(), survey_id, kept.sheets[0], answers)
    except QuestionError as question:
        return _preview_page(survey_id, kept, answers, question=question)
    except NetliftError as error:
        return _start_page(survey_id, error), 400
    if request.method == "GET":
        return _proposal_page(proposal, kept, answers)
    return _save(proposal, kept, answers)


def _preview_page(survey_id: str, kept: Upload, answers: Answers, **content: Any) -> str:
    given = {name: value for name, value in asdict(answers).items() if value}
    return survey_page("gis_preview.html", store().season(survey_id), file=kept.sheets[0].name, given=given, **content)


def _proposal_page(proposal: "Proposal", kept: Upload, answers: Answers, error: str = "") -> str:
    survey, shown = proposal.plan.survey, proposal.shown_outline
    points = [(placing.name, placing.position) for placing in proposal.placings]
    code_options = [(name, f'From "{name}"') for name in proposal.fields]
    code_options += [(NUMBERED, "Number them in the file's order"), (NONE, "Take no stations from this file")]
    of_the_lake = [each for each in store().surveys() if fold(each.lake) == fold(proposal.lake)]
    return _preview_page(
        survey.id,
        kept,
        answers,
        proposal=proposal,
        error=error,
        sketch=sketch_of(shown.basins if shown else (), points),
        code_options=code_options,
        also_measured=[each.name for each in of_the_lake if each.id != survey.id and not each.area],
        yes=YES,
    )


def _save(proposal: "Proposal", kept: Upload, answers: Answers) -> ResponseReturnValue:
    from netlift_server.gis.proposal import is_current, save

    editor = store()
    with editor.database.writing():
        as_previewed = request.form.get("previewed") == proposal.fingerprint and is_current(editor, proposal)
        if as_previewed:
            save(editor, proposal, answers)
    if not as_previewed:
        return _proposal_page(proposal, kept, answers, _CHANGED_MEANWHILE), 409
    kept.discard()
    saved = [f"the outline of {proposal.lake}"] if proposal.outline else []
    if proposal.changes:
        saved.append(counted(len(proposal.changes), "position"))
    message = f"Saved: {', and '.join(saved) or 'the name of the lake'}. Tablets get this when they next sync."
    return done(message, ".page", survey_id=proposal.plan.survey.id)


@blueprint.post("/outline")
def change_outline(survey_id: str) -> ResponseReturnValue:
    """Remove the outline, put it back, or let its area stand in place of the typed one."""
    editor, action = store(), request.form["wanted"]
    with editor.database.writing():
        survey = editor.get(Survey, survey_id)
        outline = editor.get(Outline, outline_id(survey.lake))
        as_seen = request.form["seen"] == _seen(survey)
        if as_seen and action == "area":
            editor.edit(survey, area=None)
        elif as_seen:
            editor.edit(outline, void=action == "remove")
    if not as_seen:
        return _start_page(survey_id, _CHANGED_MEANWHILE), 409
    messages = {"area": "The survey now takes its area from the outline.", "remove": "The outline is removed."}
    return done(messages.get(action, "The outline is back."), ".page", survey_id=survey_id)
