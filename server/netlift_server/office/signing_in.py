"""The first account, signing in and out, and changing one's own password."""

import re

from flask import Blueprint, abort, g, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from netlift.errors import NetliftError
from netlift_server.access import accounts
from netlift_server.access.rights import ANYONE, READER, needs
from netlift_server.access.throttle import ThrottledError
from netlift_server.context import shared_state
from netlift_server.office.pages import done

blueprint = Blueprint("signing_in", __name__)


def _start_session(account: accounts.Account) -> None:
    session.clear()
    session["token"] = accounts.open_session(shared_state().store.database, account)
    session.permanent = True


def _verified(name: str, password: str) -> accounts.Account:
    with shared_state().password_throttle.attempt(request.remote_addr or ""):
        return accounts.verify(shared_state().store.database, name, password)


def _new_password() -> str:
    if request.form["password"] != request.form["again"]:
        raise NetliftError("The two passwords differ.")
    return request.form["password"]


def _again(template: str, error: NetliftError) -> ResponseReturnValue:
    return render_template(template, error=error), 429 if isinstance(error, ThrottledError) else 400


@blueprint.route("/setup/<token>", methods=["GET", "POST"])
@needs(ANYONE)
def setup(token: str) -> ResponseReturnValue:
    database = shared_state().store.database
    with database.writing():
        if not accounts.is_setup_token(database, token):
            abort(404, "This link has been used, or the server has printed a newer one.")
        if request.method != "POST":
            return render_template("setup.html")
        try:
            _start_session(accounts.add_account(database, request.form["name"], _new_password(), accounts.EDITOR_ROLE))
        except NetliftError as error:
            return _again("setup.html", error)
    return done("Your account is ready.", "surveys.index")


@blueprint.route("/sign-in", methods=["GET", "POST"])
@needs(ANYONE)
def sign_in() -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("sign_in.html", no_accounts=not accounts.all_accounts(shared_state().store.database))
    try:
        _start_session(_verified(request.form["name"], request.form["password"]))
    except NetliftError as error:
        return _again("sign_in.html", error)
    back = request.args.get("next", "")
    is_ours = re.fullmatch(r"/[a-z][^\s\\]*", back)  # never another site
    return redirect(back if is_ours else url_for("surveys.index"), 303)


@blueprint.post("/sign-out")
@needs(READER)
def sign_out() -> ResponseReturnValue:
    accounts.close_session(shared_state().store.database, session["token"])
    session.clear()
    return done("You are signed out.", ".sign_in")


@blueprint.route("/password", methods=["GET", "POST"])
@needs(READER)
def password() -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("password.html")
    try:
        account = _verified(g.account.name, request.form["current"])
        accounts.set_password(shared_state().store.database, account, _new_password())
    except NetliftError as error:
        return _again("password.html", error)
    _start_session(account)
    return done("Your password is changed.", "surveys.index")
