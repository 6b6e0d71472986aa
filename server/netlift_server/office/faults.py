"""Every failure as a page that names its cause."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from netlift.errors import NetliftError, NotFoundError, StorageError
from netlift.sync.wire import size_in_words
from netlift_server import api

blueprint = Blueprint("faults", __name__)


@blueprint.app_errorhandler(NetliftError)
def netlift_fault(error: NetliftError) -> ResponseReturnValue:
    if isinstance(error, NotFoundError):
        return render_template("fault.html", title="Not found", message=error), 404
    status = 507 if isinstance(error, StorageError) else 400
    return render_template("fault.html", title="That did not work", message=error), status


@blueprint.app_errorhandler(HTTPException)
def http_fault(error: HTTPException) -> ResponseReturnValue:
    message, status = error.description, error.code or 500
    if isinstance(error, CSRFError):
        message = (
            "The form had expired, or came from another site, so nothing was saved. Go back, reload, and try again."
        )
    elif isinstance(error, RequestEntityTooLarge):
        message = f"That is more than the {size_in_words(request.max_content_length or 0)} that this form takes."
    if request.path.startswith("/api/"):
        return api.reply({"error": "http", "message": f"The server answered {status}, {error.name}."}, status)
    return render_template("fault.html", title=error.name.capitalize(), message=message), status
