"""The check in front of every route."""

from flask import abort, current_app, g, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from netlift.sheets.table.faults import MAX_FILE_BYTES
from netlift_server.access import accounts, tablets
from netlift_server.access.rights import ANYONE, EDITOR, MAX_OPEN_BYTES, TABLET, right_needed
from netlift_server.context import shared_state


def check_access() -> ResponseReturnValue | None:
    database = shared_state().store.database
    g.account = accounts.session_account(database, session["token"]) if "token" in session else None
    if request.endpoint in (None, "static"):
        return None
    view = current_app.view_functions[str(request.endpoint)]
    right = right_needed(view, request.method)
    if right == TABLET:
        g.tablet = tablets.holder_of(database, request.headers.get("Authorization", "").removeprefix("Bearer "))
    elif right != ANYONE and g.account is None:
        back = request.full_path.rstrip("?") if request.method == "GET" and request.path != "/" else None
        return redirect(url_for("signing_in.sign_in", next=back), 303)
    elif right == EDITOR and not g.account.may_edit:
        abort(403, "Your account is read-only. Ask an editor to make this change.")
    if right == ANYONE:
        request.max_content_length = MAX_OPEN_BYTES
    elif getattr(view, "upload", False):
        request.max_content_length = MAX_FILE_BYTES
    return None
