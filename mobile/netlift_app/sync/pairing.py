"""Pairing a tablet with a server."""

import ssl
from contextlib import closing
from pathlib import Path

from netlift_app.sync.link import Link, SyncError, server_address
from netlift_app.tablet import Tablet

AUTHORITY_FILE = "authority.pem"


def pair(tablet: Tablet, url: str, code: str, name: str = "", authority: Path | None = None) -> str:
    """Trade a one-time code for a token, and return the tablet's name. Its records are not touched."""
    url = server_address(url)
    certificate = _certificate(authority) if authority else None
    wanted = name.strip() or (tablet.store.author if tablet.server_url else "")
    with closing(Link(url, authority=authority or _kept_authority(tablet))) as link:
        reply = link.post("/api/pair", {"code": code, "name": wanted})
    if not all(isinstance(reply.get(key), str) for key in ("token", "name")):
        raise SyncError("The server's reply had no token. Ask the office for another code.")
    if certificate:
        (tablet.home / AUTHORITY_FILE).write_bytes(certificate)
    with tablet.database.writing():
        tablet.database.set_setting("server", {"url": url, "token": reply["token"]})
        tablet.rename(reply["name"])
    return tablet.store.author


def _certificate(path: Path) -> bytes:
    try:
        ssl.create_default_context(cafile=path)
    except OSError:
        raise SyncError(f"{path} cannot be read as a certificate in PEM form.") from None
    return path.read_bytes()


def _kept_authority(tablet: Tablet) -> Path | None:
    path = tablet.home / AUTHORITY_FILE
    return path if path.exists() else None


def open_link(tablet: Tablet) -> Link:
    server = tablet.database.setting("server")
    if not server:
        raise SyncError("This tablet is not paired with a server yet, so ask the office for a pairing link.")
    return Link(server["url"], server["token"], _kept_authority(tablet))
