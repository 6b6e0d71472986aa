"""Talking to the server over HTTP. Every way that it can fail ends in one plain sentence."""

import time
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import requests

from netlift.errors import NetliftError
from netlift.records.codes import new_id
from netlift.sync import wire
from netlift.sync.pairing_link import is_this_machine
from netlift.version import VERSION

TIMEOUT = (5.0, 60.0)  # seconds to wait for a connection, and then for each part of the reply
RETRY_PAUSES = (0.2, 1.0, 3.0)
MAX_REPLY_BYTES = 256 * 1024**2
_SAFE = "your records are safe on this tablet"


class SyncError(NetliftError):
    """Sync did not finish. What had been sent stays sent, and the rest waits."""


class PassingFault(SyncError):
    """Worth another try, and with a smaller batch when `too_slow`."""

    def __init__(self, message: str, *, wait: float = 0, too_slow: bool = False) -> None:
        super().__init__(message)
        self.wait, self.too_slow = wait, too_slow


def server_address(typed: str) -> str:
    url = typed.strip().rstrip("/")
    url = url if "://" in url else f"http://{url}"
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound or any(character in url for character in " @?#"):
        raise SyncError(f'"{typed}" is not a server address such as https://nets.example.org.')
    return url


def plain_http_warning(url: str) -> str:
    if urlsplit(url).scheme == "https" or is_this_machine(url):
        return ""
    return f"{url} is plain HTTP, so anyone on the network can read this tablet's token. Use https:// if you can."


class Link:
    def __init__(self, url: str, token: str = "", authority: Path | None = None) -> None:
        self.url, self._token = url, token
        self._verify: str | bool = str(authority) if authority else True
        self._session = requests.Session()
        self._session.trust_env = not is_this_machine(url)  # an office proxy cannot reach this machine

    def close(self) -> None:
        self._session.close()

    def _sign(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        if self._token:
            request.headers["Authorization"] = f"Bearer {self._token}"
        return request

    def post(self, path: str, message: dict[str, Any], bodies: list[str] | None = None) -> dict[str, Any]:
        """Only Netlift's own answer to this very request is a success, whatever the status says."""
        request_id = new_id()
        data = wire.compress(wire.encode({"protocol": wire.PROTOCOL, "request": request_id, **message}, bodies))
        status, retry_after, body = self._exchange(path, data)
        try:
            reply = wire.decode(body)
        except wire.WireError:
            reply = {}
        ours = reply.get("service") == wire.SERVICE
        if status == 200 and ours and reply.get("request") == request_id:
            if isinstance(reply.get("protocol"), int) and reply["protocol"] != wire.PROTOCOL:
                raise SyncError(wire.protocol_mismatch(wire.PROTOCOL, reply["protocol"]))
            return reply
        said = " ".join(str(reply.get("message", "")).split())[:500] if ours else ""
        if status in (408, 413, 429) or (status >= 500 and status != 511):
            wait = float(retry_after) if retry_after.isdecimal() else 0
            words = said or f"The server is busy or out of order (HTTP {status}), so try again later; {_SAFE}."
            raise PassingFault(words, wait=wait, too_slow=status in (408, 413, 504))
        if status == 200 and not body:  # the connection broke before the body began
            raise self._broken()
        if ours and status == 200:
            raise PassingFault(f"The server's reply was to another request, so try again; {_SAFE}.")
        raise SyncError(
            said or f"Something other than Netlift answered at {self.url}, perhaps a Wi-Fi login page; {_SAFE}."
        )

    def _broken(self) -> PassingFault:
        return PassingFault(f"The link to {self.url} broke, so sync again to carry on; {_SAFE}.", too_slow=True)

    def _exchange(self, path: str, data: bytes) -> tuple[int, str, bytes]:
        headers = {"Content-Type": "application/json", "Content-Encoding": "gzip", "User-Agent": f"Netlift/{VERSION}"}
        try:
            # A redirect is never followed: it could carry the token somewhere else.
            with self._session.post(
                self.url + path,
                data,
                headers=headers,
                auth=self._sign,
                timeout=TIMEOUT,
                verify=self._verify,
                allow_redirects=False,
                stream=True,
            ) as response:
                body = bytearray()
                for chunk in response.iter_content(64 * 1024):
                    body += chunk
                    if len(body) > MAX_REPLY_BYTES:
                        raise SyncError(f"The reply from {self.url} is far too large to be Netlift's; {_SAFE}.")
                return response.status_code, response.headers.get("Retry-After", ""), bytes(body)
        except requests.exceptions.SSLError:
            raise SyncError(
                f"No secure link could be made to {self.url}, so check the tablet's date, or pair with your "
                f"agency's certificate authority; {_SAFE}."
            ) from None
        except requests.RequestException as error:
            if isinstance(error, requests.ConnectTimeout | ValueError) or _never_connected(error):
                raise SyncError(f"The server at {self.url} cannot be reached; {_SAFE}.") from None
            raise self._broken() from None


def _never_connected(error: requests.RequestException) -> bool:
    """urllib3 gives a `reason` only when it gave up on making a connection."""
    return bool(error.args) and hasattr(error.args[0], "reason")


def pause_before_retry(fault: PassingFault, failures: int) -> None:
    """Wait, or raise the fault when the tries are used up or the server asks for a long wait."""
    if failures > len(RETRY_PAUSES) or fault.wait > 10:
        raise fault
    time.sleep(max(RETRY_PAUSES[failures - 1], fault.wait))
