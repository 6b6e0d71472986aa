"""The list of office accounts: adding one, and changing its role or password."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from netlift.errors import NetliftError
from netlift_server.access import accounts
from netlift_server.access.rights import EDITOR, needs
from netlift_server.office.pages import done, store

blueprint = Blueprint("accounts", __name__)


@blueprint.route("/accounts", methods=["GET", "POST"])
@needs(EDITOR)
def page() -> ResponseReturnValue:
    database, error = store().database, None
    if request.method == "POST":
        try:
            return done(_change_account(request.form["action"], request.form["name"]), ".page")
        except NetliftError as fault:
            error = fault
    html = render_template("accounts.html", accounts=accounts.all_accounts(database), error=error)
    return html, 400 if error else 200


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
        accounts.remove_account(database, account)
        return f"{account.name} is removed."
    accounts.set_role(database, account, action)
    return f"{account.name} is now {action}."
