"""Every failure as a page that names its cause."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from netlift.errors import NetliftError, NotFoundError, StorageError
from netlift.sync.wire import size_in_words
from netlift_server import api

blueprint = Blueprint("faults", __name__)


def in_words(error: NetliftError | HTTPException) -> tuple[str, int]:
    """What to tell the person, and the HTTP status."""
    if isinstance(error, NotFoundError):
        return str(error), 404
    if isinstance(error, NetliftError):
        return str(error), 507 if isinstance(error, StorageError) else 400
    message = error.description or ""
    if isinstance(error, CSRFError):
        message = (
            "The form had expired, or came from another site, so nothing was saved. Go back, reload, and try again."
        )
    elif isinstance(error, RequestEntityTooLarge):
        message = f"That is more than the {size_in_words(request.max_content_length or 0)} that this form takes."
    return message, error.code or 500


@blueprint.app_errorhandler(NetliftError)
def netlift_fault(error: NetliftError) -> ResponseReturnValue:
    message, status = in_words(error)
    title = "Not found" if isinstance(error, NotFoundError) else "That did not work"
    return render_template("fault.html", title=title, message=message), status


@blueprint.app_errorhandler(HTTPException)
def http_fault(error: HTTPException) -> ResponseReturnValue:
    message, status = in_words(error)
    if request.path.startswith("/api/"):
        return api.reply({"error": "http", "message": f"The server answered {status}, {error.name}."}, status)
    return render_template("fault.html", title=error.name.capitalize(), message=message), status
