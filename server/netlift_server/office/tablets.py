"""The list of tablets: pairing one, and revoking one."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from netlift.sync.pairing_link import is_this_machine, pairing_link
from netlift_server.access import tablets
from netlift_server.office.pages import done, store

blueprint = Blueprint("tablets", __name__)


@blueprint.route("/tablets", methods=["GET", "POST"])
def page() -> ResponseReturnValue:
    database = store().database
    code = tablets.new_code(database, request.form.get("name", "")) if request.method == "POST" else None
    return render_template(
        "tablets.html",
        tablets=tablets.all_tablets(database),
        code=code,
        link=code and pairing_link(request.url_root, code),
        is_this_machine=is_this_machine(request.url_root),
        minutes=tablets.CODE_MINUTES,
    )


@blueprint.post("/tablets/<tablet_id>/revoke")
def revoke(tablet_id: str) -> ResponseReturnValue:
    tablets.revoke(store().database, tablet_id)
    return done("The tablet is revoked. It keeps its records, and can be paired again.", ".page")
