"""A server's address and a pairing code as one thing to type, such as nets.example.org/7KQ2-M9XD."""

import ipaddress
import re
from urllib.parse import urlsplit

from netlift.errors import NetliftError

EXAMPLE = "nets.example.org/7KQ2-M9XD"
_CODE = "[0-9a-z]{4}[- ]?[0-9a-z]{4}"
_LINK = re.compile(rf"(?P<address>\S+?)[/\s]+(?P<code>{_CODE})[/.]?", re.IGNORECASE)
_PUBLIC_NAME = re.compile(r"([0-9a-z-]+\.)+[a-z][0-9a-z-]*(/.*)?", re.IGNORECASE)  # with no port


def pairing_link(address: str, code: str) -> str:
    """It leaves out http:// or https:// wherever the tablet would put back the same."""
    address = address.strip().rstrip("/")
    short = address.partition("://")[2]
    return f"{short if _with_scheme(short) == address else address}/{code}"


def address_and_code(link: str, paired_with: str = "") -> tuple[str, str]:
    """A space may stand for the last slash, since a release 1 office shows the two apart.

    A code alone is for the server that the tablet is already paired with.
    """
    if paired_with and re.fullmatch(_CODE, link.strip(), re.IGNORECASE):
        return paired_with, link.strip()
    found = _LINK.fullmatch(link.strip())
    if not found or found["address"].endswith(":"):
        raise NetliftError(f"A pairing link is the server's address and then the code, such as {EXAMPLE}.")
    return _with_scheme(found["address"]), found["code"]


def is_this_machine(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _with_scheme(address: str) -> str:
    """A number, a port or a bare name is how a server on the local network is reached, and it has no certificate."""
    if "://" in address:
        scheme, _, rest = address.partition("://")
        return f"{scheme.lower()}://{rest}"  # a soft keyboard starts with a capital
    return f"{'https' if _PUBLIC_NAME.fullmatch(address) else 'http'}://{address}"
