"""Uploading sheets, previewing them, saving them and undoing that; and taking a hand-over file."""

from functools import partial
from urllib.parse import urlencode

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from netlift.progress import no_progress
from netlift.records import Import, Survey
from netlift.sheets.imports.overlaps import OverlapError
from netlift.sheets.imports.undoing import undo_import
from netlift.sheets.table.faults import BadRowsError
from netlift.sheets.table.headers import QuestionsError
from netlift_server.access.rights import EDITOR, needs
from netlift_server.context import shared_state
from netlift_server.intake import take_in_handover
from netlift_server.long_writes import write_in_pieces
from netlift_server.office.pages import done, store
from netlift_server.office.preview import controls, remembering
from netlift_server.office.preview.answers import DESTINATION, RECALL, YES, Answers, given_in
from netlift_server.office.preview.asking import asked
from netlift_server.office.preview.reading import CATCH, Preview, preview_upload, save_upload
from netlift_server.office.preview.wording import settings_named_in
from netlift_server.office.uploads import Upload, find_upload, keep_upload
from netlift_server.senders import HANDOVER

blueprint = Blueprint("imports", __name__)


@blueprint.route("/import", methods=["GET", "POST"])
@needs(EDITOR, upload=True)
def start() -> ResponseReturnValue:
    if request.method == "POST":
        sheets = request.files.getlist("file")
        upload = keep_upload(shared_state().folder, sheets, request.files.get("joined"))
        answers = {
            "survey": request.form["survey"],
            "kind": request.form["kind"],
            "file": ", ".join(sheet.filename or "" for sheet in sheets)[:200],
            RECALL: YES,
        }
        return redirect(_address(upload, answers), 303)
    surveys = {survey.id: survey for survey in store().surveys()}
    earlier = [each for each in store().in_all_surveys(Import) if not each.void and each.survey in surveys]
    return render_template("import.html", surveys=surveys, earlier=earlier[::-1])


def _address(upload: Upload, answers: Answers) -> str:
    return f"{url_for('.preview', upload_id=upload.id)}?{urlencode(answers)}"


@blueprint.route("/import/<upload_id>", methods=["GET", "POST"])
@needs(EDITOR)
def preview(upload_id: str) -> ResponseReturnValue:
    """The answers are in the address, so what is saved is what was previewed."""
    upload, answers = find_upload(shared_state().folder, upload_id), given_in(request.args)
    if request.method == "POST":
        return _act_on_form(upload, answers)
    jobs = shared_state().jobs
    job = jobs.collect((upload.id, "save"))
    if job and job.future.done():
        if job.future.result().saved:
            return _after_saving(upload, job.future.result())
        return _preview_page(upload, job.future.result(), not_saved=True)
    if job is None:
        jobs.start(request.full_path, partial(preview_upload, store(), upload, answers))
        job = jobs.collect(request.full_path)
    if job is None or not job.future.done():
        return render_template("working.html", job=job)
    return _preview_page(upload, job.future.result())


def _act_on_form(upload: Upload, previewed: Answers) -> ResponseReturnValue:
    action = request.form.get("action")
    answers = given_in(request.form) if action else previewed
    if action == "import" and answers != previewed:
        flash("You changed an answer, so nothing is saved yet. This is how the sheet reads now.")
    elif action != "preview":
        work = partial(save_upload, store(), upload, previewed, request.form.get("previewed"))
        shared_state().jobs.start((upload.id, "save"), work)
    return redirect(_address(upload, answers), 303)


def _after_saving(upload: Upload, saved: Preview) -> ResponseReturnValue:
    upload.discard()
    if len(saved.parts) > 1:
        return done(" ".join(part.outcome for part in saved.parts)[:1000], "surveys.index")
    page = "surveys.overview" if saved.kind == CATCH else "fishery.page"
    return done(saved.parts[0].outcome, page, survey_id=store().survey_named(saved.parts[0].survey).id)


def _preview_page(upload: Upload, preview: Preview, *, not_saved: bool = False) -> str:
    answers = preview.answers
    read_as = {header: column for header, column in preview.read_as.items() if column}
    read_as |= dict.fromkeys(preview.unused_headers, "")
    columns = [
        controls.column_controls(sample, read_as.get(header), answers)
        for header, sample in preview.samples.columns.items()
    ]
    settings = list(controls.sheet_controls(preview.samples, catches=preview.kind == CATCH))
    faulty = [part for part in preview.parts if part.error and not isinstance(part.error, QuestionsError)]
    asked_for = settings_named_in(" ".join(str(part.error) for part in faulty))
    return render_template(
        "preview.html",
        upload=upload,
        preview=preview,
        address=_address(upload, answers),
        not_saved=not_saved,
        questions=asked(preview.questions, preview.samples),
        with_bad_rows=[part for part in faulty if isinstance(part.error, BadRowsError)],
        refused=[part for part in faulty if not isinstance(part.error, BadRowsError)],
        overlaps=any(isinstance(part.error, OverlapError) for part in faulty),
        columns=columns,
        settings_asked_for=[control for control in settings if control.name in asked_for],
        settings=[control for control in settings if control.name not in asked_for],
        other_answers=controls.answers_without_a_control(answers, columns, settings),
        has_answers=any(name not in DESTINATION for name in answers),
        remembered=[controls.answer_in_words(name, answer) for name, answer in preview.remembered.items()],
        memory_key=remembering.memory_key(preview.kind, preview.samples),
    )


@blueprint.post("/import/<upload_id>/forget")
def forget(upload_id: str) -> ResponseReturnValue:
    upload = find_upload(shared_state().folder, upload_id)
    forgotten = remembering.forget(store(), request.form["memory_key"])
    flash("The remembered answers are forgotten.")
    answers = {name: answer for name, answer in given_in(request.args).items() if forgotten.get(name) != answer}
    return redirect(_address(upload, answers), 303)


@blueprint.post("/imports/<import_id>/undo")
def undo(import_id: str) -> ResponseReturnValue:
    summary = store().get(Import, import_id)
    survey = store().get(Survey, summary.survey)
    undone = write_in_pieces(store(), [survey.name], partial(undo_import, summary=summary), no_progress)
    words = f"The import of {summary.file_name} is undone. Importing it again brings it back."
    return done(words + undone.remark(), ".start")


@blueprint.post("/handover")
@needs(EDITOR, upload=True)
def handover() -> ResponseReturnValue:
    upload = keep_upload(shared_state().folder, [request.files["file"]])
    try:
        return done(take_in_handover(store(HANDOVER), upload.sheets[0]).in_words()[:1000], ".start")
    finally:
        upload.discard()
