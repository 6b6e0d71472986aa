"""The Flask application factory."""

from datetime import timedelta
from pathlib import Path, PurePath

from flask import Flask, Response, request
from flask_wtf import CSRFProtect

from netlift_server import api, office
from netlift_server.access import accounts
from netlift_server.access.guard import check_access
from netlift_server.backups import Backups
from netlift_server.context import SharedState
from netlift_server.folder import open_store, secret_key
from netlift_server.long_writes import take_over_stalled_imports

MAX_FORM_BYTES = 1024**2
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; object-src 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}
# On Windows, Python takes these from the registry, where .js may be text/plain. A browser would not run that.
_STATIC_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def create_app(folder: Path, *, behind_proxy: bool = False, backup_folder: Path | None = None) -> Flask:
    store = open_store(folder)
    app = Flask(__name__, template_folder="office/templates", static_folder="office/static")
    app.config.update(
        SECRET_KEY=secret_key(folder),
        MAX_CONTENT_LENGTH=MAX_FORM_BYTES,
        SESSION_COOKIE_NAME="netlift",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=behind_proxy,
        PERMANENT_SESSION_LIFETIME=timedelta(seconds=accounts.SESSION_SECONDS),
        WTF_CSRF_TIME_LIMIT=None,  # a form left open over lunch still saves
    )
    app.extensions["netlift"] = SharedState(folder, store, Backups(store, backup_folder or folder / "backups"))
    app.before_request(check_access)  # before the CSRF check, which reads the body
    app.before_request(lambda: take_over_stalled_imports(store))
    CSRFProtect(app).exempt(api.blueprint)  # tablets send a token, not a cookie
    app.register_blueprint(api.blueprint)
    office.register(app)
    app.after_request(_add_headers)
    return app


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if request.endpoint != "static":
        response.headers["Cache-Control"] = "no-store"
    elif response.status_code < 300 and (static_type := _STATIC_TYPES.get(PurePath(request.path).suffix)):
        response.mimetype = static_type
    return response
