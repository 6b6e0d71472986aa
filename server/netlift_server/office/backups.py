"""The automatic backups. They hold the accounts too, so only an editor may have one."""

from datetime import UTC, datetime

from flask import Blueprint, redirect, render_template, send_file, url_for
from flask.typing import ResponseReturnValue

from netlift_server.access.rights import EDITOR, needs
from netlift_server.backups import MONTHS_KEPT, NEWEST_KEPT
from netlift_server.context import shared_state
from netlift_server.office.pages import done

blueprint = Blueprint("backups", __name__)


@blueprint.app_template_global()
def backup_failure() -> str:
    return shared_state().backups.failure


@blueprint.get("/backups")
def page() -> ResponseReturnValue:
    state = shared_state()
    kept = state.backups.kept()
    shares_disk = bool(kept) and state.backups.folder.stat().st_dev == state.folder.stat().st_dev
    return render_template(
        "backups.html",
        backups=kept,
        folder=state.backups.folder,
        shares_disk=shares_disk,
        newest_kept=NEWEST_KEPT,
        months_kept=MONTHS_KEPT,
    )


@blueprint.post("/backups")
def take() -> ResponseReturnValue:
    backups = shared_state().backups
    backups.take(datetime.now(UTC))
    if backups.failure:
        return redirect(url_for(".page"), 303)
    return done("The backup is taken and checked.", ".page")


@blueprint.get("/backups/<name>")
@needs(EDITOR)
def download(name: str) -> ResponseReturnValue:
    return send_file(shared_state().backups.named(name).path, "application/vnd.sqlite3", as_attachment=True)
