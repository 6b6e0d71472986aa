"""What a tablet sent, undoing it after a preview, and reversing an undo."""

from datetime import UTC, datetime
from typing import Any

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from netlift.errors import NetliftError
from netlift.records import Catch, Record
from netlift.wording import counted
from netlift_server import tablet_undo
from netlift_server.access.rights import EDITOR, needs
from netlift_server.access.tablets import PairedTablet, all_tablets
from netlift_server.bulk_edits import OutdatedPreviewError
from netlift_server.office.pages import done, store
from netlift_server.senders import latest_syncs
from netlift_server.taking_back import TakingBack

blueprint = Blueprint("undoing", __name__, url_prefix="/tablets/<tablet_id>")

MOST_SYNCS = 30
MOST_ROWS = 200


def _tablet(tablet_id: str) -> PairedTablet:
    found = [tablet for tablet in all_tablets(store().database) if tablet.id == tablet_id]
    if not found:
        abort(404, "There is no such tablet.")
    return found[0]


def _since() -> str:
    """The time that was asked for, as a timestamp."""
    typed = request.args.get("since", "").strip()
    try:
        moment = datetime.fromisoformat(typed)
        if moment.tzinfo:
            moment = moment.astimezone(UTC).replace(tzinfo=None)
    except (ValueError, OverflowError):
        raise NetliftError(f'Give the time in UTC, such as 2026-05-06 14:30 (it is "{typed[:40]}").') from None
    return f"{moment.isoformat(timespec='seconds')}Z"


@blueprint.get("")
def sent(tablet_id: str) -> ResponseReturnValue:
    tablet = _tablet(tablet_id)
    syncs, undos = latest_syncs(store(), tablet.id, MOST_SYNCS), tablet_undo.undos_of(store(), tablet)
    return render_template("tablet.html", tablet=tablet, syncs=syncs, undos=undos)


@blueprint.route("/undo", methods=["GET", "POST"])
@needs(EDITOR)
def undo(tablet_id: str) -> ResponseReturnValue:
    """The choices are in the address, so what is saved is what was previewed."""
    tablet, since, also, error = _tablet(tablet_id), _since(), request.args.getlist("also"), None
    if request.method == "POST":
        try:
            changed = tablet_undo.undo_sent(store(), tablet, since, also, request.form["previewed"])
            return done(f"Undone, in {counted(changed, 'record')}.", ".sent", tablet_id=tablet.id)
        except OutdatedPreviewError as fault:
            error = fault
    preview = tablet_undo.preview_undo(store(), tablet, since, also)
    return _preview_page(preview.plan, error, tablet=tablet, since=since, also=also, passed_on=preview.passed_on)


@blueprint.route("/reverse", methods=["GET", "POST"])
@needs(EDITOR)
def reverse(tablet_id: str) -> ResponseReturnValue:
    tablet, undo_id, error = _tablet(tablet_id), request.args.get("undo", 0, int), None
    if request.method == "POST":
        try:
            changed = tablet_undo.reverse_undo(store(), tablet, undo_id, request.form["previewed"])
            return done(f"The undo is reversed, in {counted(changed, 'record')}.", ".sent", tablet_id=tablet.id)
        except OutdatedPreviewError as fault:
            error = fault
    return _preview_page(tablet_undo.preview_reversal(store(), tablet, undo_id), error, tablet=tablet)


def _fish(record: Record) -> int:
    return record.count if isinstance(record, Catch) and not record.void else 0


def _preview_page(plan: TakingBack, error: NetliftError | None, **content: Any) -> ResponseReturnValue:
    differences = [_fish(step.after) - _fish(step.before) for step in plan.steps.values()]
    page = render_template(
        "undo.html",
        plan=plan,
        error=error,
        fish_out=-sum(each for each in differences if each < 0),
        fish_back=sum(each for each in differences if each > 0),
        surveys={each: store().find(each) for each in {step.before.survey for step in plan.steps.values()}},
        most_rows=MOST_ROWS,
        **content,
    )
    return page, 409 if error else 200
