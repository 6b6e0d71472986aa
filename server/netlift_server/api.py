"""The routes that tablets call."""

from typing import Any

from flask import Blueprint, Response, g, request
from werkzeug.exceptions import RequestEntityTooLarge

from netlift.errors import BusyDatabaseError, NetliftError, StorageError
from netlift.records.days import timestamp
from netlift.store.changes import is_id
from netlift.sync import wire
from netlift_server.access import tablets
from netlift_server.access.rights import ANYONE, MAX_OPEN_BYTES, TABLET, needs
from netlift_server.access.throttle import ThrottledError
from netlift_server.context import shared_state
from netlift_server.exchange import exchange, read_request

blueprint = Blueprint("api", __name__, url_prefix="/api")


class ProtocolError(NetliftError):
    """The tablet speaks another version of the protocol."""


# Each fault's status and code. The first that fits is used.
_FAULTS: list[tuple[type[NetliftError], int, str]] = [
    (ProtocolError, 426, "protocol"),
    (wire.TooLargeError, 413, "too_large"),
    (tablets.BadCodeError, 403, "bad_code"),
    (tablets.NotPairedError, 401, "not_paired"),
    (ThrottledError, 429, "throttled"),
    (BusyDatabaseError, 503, "busy"),
    (StorageError, 507, "storage"),
    (NetliftError, 400, "malformed"),
]


def reply(content: dict[str, Any], status: int = 200, bodies: list[str] | None = None) -> Response:
    data = wire.encode({"service": wire.SERVICE, "protocol": wire.PROTOCOL, **content}, bodies)
    if "gzip" not in request.headers.get("Accept-Encoding", ""):
        return Response(data, status, mimetype="application/json")
    return Response(wire.compress(data), status, {"Content-Encoding": "gzip"}, "application/json")


@blueprint.errorhandler(NetliftError)
def refuse(error: NetliftError) -> Response:
    status, code = next((status, code) for kind, status, code in _FAULTS if isinstance(error, kind))
    message = str(error)
    if isinstance(error, BusyDatabaseError):
        shared_state().log.warning("%s", error)
        message = "The server is busy with other work, so sync again later; your records are safe on this tablet."
    elif isinstance(error, StorageError):
        shared_state().log.error("%s", error)
        message = "The server's disk is full or failing, so tell the office; your records are safe on this tablet."
    response = reply({"error": code, "message": message}, status)
    if isinstance(error, ThrottledError):
        response.headers["Retry-After"] = str(error.seconds)
    return response


def _message(limit: int) -> dict[str, Any]:
    """`limit` is in bytes, and holds both before and after decompression."""
    request.max_content_length = limit
    try:
        data = request.get_data()
    except RequestEntityTooLarge:
        raise wire.TooLargeError(f"A request can be at most {wire.size_in_words(limit)}.") from None
    message = wire.decode(wire.decompress(data, limit) if request.headers.get("Content-Encoding") == "gzip" else data)
    if type(message.get("protocol")) is not int or not is_id(message.get("request")):
        raise wire.WireError('A request needs a "protocol" number and a "request" id.')
    if message["protocol"] != wire.PROTOCOL:
        raise ProtocolError(wire.protocol_mismatch(message["protocol"], wire.PROTOCOL))
    return message


@blueprint.post("/pair")
@needs(ANYONE)
def pair() -> Response:
    message = _message(MAX_OPEN_BYTES)
    code, name = message.get("code"), message.get("name", "")
    if not isinstance(code, str) or not isinstance(name, str):
        raise wire.WireError('"code" and "name" must be text.')
    with shared_state().pairing_throttle.attempt(request.remote_addr or ""):
        tablet, token = tablets.redeem_code(shared_state().store.database, code, name)
    return reply({"request": message["request"], "tablet": tablet.id, "name": tablet.name, "token": token})


@blueprint.post("/sync")
@needs(TABLET)
def sync() -> Response:
    store, caller = shared_state().store, g.tablet
    message = _message(wire.MAX_MESSAGE_BYTES)
    content, bodies = exchange(store, read_request(message), caller, shared_state().estimates)
    others = [each for each in tablets.all_tablets(store.database) if each.id != caller.id and not each.revoked]
    heard = [{"name": each.name, "last_sync": each.last_sync} for each in others]
    return reply({"request": message["request"], **content, "tablets": heard, "time": timestamp()}, bodies=bodies)
