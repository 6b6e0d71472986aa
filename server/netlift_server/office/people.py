"""Tablets and office accounts."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from netlift.errors import NetliftError
from netlift.sync.pairing_link import is_this_machine, pairing_link
from netlift_server.access import accounts, tablets
from netlift_server.access.rights import EDITOR, needs
from netlift_server.office.pages import done, store

blueprint = Blueprint("people", __name__)


@blueprint.route("/tablets", methods=["GET", "POST"])
def tablet_list() -> ResponseReturnValue:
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
    return done("The tablet is revoked. It keeps its records, and can be paired again.", ".tablet_list")


@blueprint.route("/accounts", methods=["GET", "POST"])
@needs(EDITOR)
def account_list() -> ResponseReturnValue:
    database, error = store().database, None
    if request.method == "POST":
        try:
            return done(_change_account(request.form["action"], request.form["name"]), ".account_list")
        except NetliftError as fault:
            error = fault
    return render_template(
        "accounts.html", accounts=accounts.all_accounts(database), error=error
    ), 400 if error else 200


def _change_account(action: str, name: str) -> str:
    database = store().database
    if action == "add":
        added = accounts.add_account(database, name, request.form["password"], request.form["role"])
        return f"{added.name} can now sign in."
    account = accounts.account_named(database, name)
    if action == "password":
        accounts.set_password(database, account, request.form["password"])
        return f"{account.name} has a new password."
    if action == "remove":
        accounts.set_role(database, account, None)
        return f"{account.name} is removed."
    accounts.set_role(database, account, action)
    return f"{account.name} is now {action}."
