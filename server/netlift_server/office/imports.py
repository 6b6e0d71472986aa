"""Uploading a sheet, previewing it, saving it and undoing it; and taking a hand-over file."""

from functools import partial

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from netlift.errors import NetliftError
from netlift.records import Import
from netlift.sheets.imports.catches import OverlapError, undo_import
from netlift.sheets.table.columns import COLUMNS
from netlift.sheets.table.faults import BadRowsError
from netlift_server.access.rights import EDITOR, needs
from netlift_server.context import shared_state
from netlift_server.intake import take_in_handover
from netlift_server.jobs import Job
from netlift_server.office.pages import done, store
from netlift_server.office.uploads import CATCH, Reading, keep_upload, read_upload, upload_path

blueprint = Blueprint("imports", __name__)


def _keep_file() -> str:
    if not request.files["file"].filename:
        raise NetliftError("Choose a file first.")
    return keep_upload(shared_state().folder, request.files["file"])


@blueprint.route("/import", methods=["GET", "POST"])
@needs(EDITOR, upload=True)
def start() -> ResponseReturnValue:
    if request.method == "POST":
        settings = {
            "survey": request.form["survey"],
            "kind": request.form["kind"],
            "file": request.files["file"].filename,
        }
        return redirect(url_for(".preview", upload_id=_keep_file(), **settings), 303)  # type: ignore[arg-type]
    surveys = {survey.id: survey for survey in store().surveys()}
    earlier = [each for each in store().in_all_surveys(Import) if not each.void and each.survey in surveys]
    return render_template("import.html", surveys=surveys, earlier=earlier[::-1])


@blueprint.route("/import/<upload_id>", methods=["GET", "POST"])
@needs(EDITOR)
def preview(upload_id: str) -> ResponseReturnValue:
    """The settings are in the address, so what is saved is what was previewed."""
    path, saving = upload_path(shared_state().folder, upload_id), request.method == "POST"
    work = partial(read_upload, store(), path, request.args.to_dict())
    jobs, save_key = shared_state().jobs, (upload_id, "save")
    if saving:
        jobs.start(save_key, partial(work, save=True))
        return redirect(request.full_path, 303)
    job = jobs.collect(save_key)
    if job and job.future.done() and not job.future.result().error:
        path.unlink(missing_ok=True)
        page = "surveys.overview" if request.args.get("kind", CATCH) == CATCH else "fishery.page"
        return done(job.future.result().outcome, page, survey_id=store().survey_named(request.args["survey"]).id)
    if job is None:
        jobs.start(request.full_path, partial(work, save=False))
        job = jobs.collect(request.full_path)
    return _preview_page(job)


def _preview_page(job: Job | None) -> str:
    if job is None or not job.future.done():
        return render_template("working.html", job=job)
    reading: Reading = job.future.result()
    return render_template(
        "preview.html",
        reading=reading,
        bad_rows=isinstance(reading.error, BadRowsError),
        overlaps=isinstance(reading.error, OverlapError),
        found={index: column for column, index in reading.mapping.places.items()} if reading.mapping else {},
        columns=list(COLUMNS),
    )


@blueprint.post("/imports/<import_id>/undo")
def undo(import_id: str) -> ResponseReturnValue:
    summary = store().get(Import, import_id)
    undo_import(store(), summary)
    return done(f"The import of {summary.file_name} is undone. Importing it again brings it back.", ".start")


@blueprint.post("/handover")
@needs(EDITOR, upload=True)
def handover() -> ResponseReturnValue:
    path = upload_path(shared_state().folder, _keep_file())
    try:
        return done(take_in_handover(store(), path).in_words()[:1000], ".start")
    finally:
        path.unlink()
