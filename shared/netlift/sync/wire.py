"""The protocol's version and limits, and its messages as bytes."""

import gzip
import json
import zlib
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn, TypeVar

from netlift.errors import NetliftError
from netlift.store.changes import MAX_NESTING, nested_deeper

SERVICE = "netlift"
PROTOCOL = 1

MAX_MESSAGE_BYTES = 16 * 1024**2  # before and after decompression
MAX_CHANGES = 10_000
MAX_SURVEYS = 50_000
MAX_MESSAGE_NESTING = 4 * MAX_NESTING

# What a sender aims at: short enough for a poor link to finish, and for a tap not to wait on its commit.
BATCH_CHANGES = 1000
BATCH_BYTES = 1024**2

T = TypeVar("T", bound=Sequence[Any])


class WireError(NetliftError):
    """A message that is not well formed."""


class TooLargeError(WireError):
    """A message beyond one of the limits."""


def encode(message: dict[str, Any], bodies: Iterable[str] | None = None) -> bytes:
    """`bodies` are changes that are JSON already, and go under the key "changes" as they are."""
    text = json.dumps(message, separators=(",", ":"), allow_nan=False)
    if bodies is not None:
        changes = ",".join(bodies)
        text = text.removesuffix("}") + f',"changes":[{changes}]}}'
    return text.encode()


def compress(data: bytes) -> bytes:
    return gzip.compress(data, compresslevel=5, mtime=0)


def size_in_words(size: int) -> str:
    return f"{size // 1024**2} MB" if size >= 1024**2 else f"{size // 1024} KB"


def decompress(data: bytes, limit: int = MAX_MESSAGE_BYTES) -> bytes:
    unpacker = zlib.decompressobj(wbits=zlib.MAX_WBITS | 16)  # 16 selects the gzip format
    try:
        plain = unpacker.decompress(data, limit + 1)
    except zlib.error:
        raise WireError("The message is not sound gzip.") from None
    if len(plain) > limit:
        raise TooLargeError(f"The message unpacks to more than {size_in_words(limit)}.")
    if not unpacker.eof or unpacker.unused_data:
        raise WireError("The message is cut short, or has something after its end.")
    return plain


def _no_constant(name: str) -> NoReturn:
    raise ValueError(name)


def decode(data: bytes) -> dict[str, Any]:
    too_deep = TooLargeError(f"The message is nested more than {MAX_MESSAGE_NESTING} deep.")
    try:
        message = json.loads(data.decode(), parse_constant=_no_constant)
    except RecursionError:
        raise too_deep from None
    except ValueError:
        raise WireError("The message is not valid JSON in UTF-8.") from None
    if not isinstance(message, dict):
        raise WireError("The message must be a JSON object.")
    # Changes are checked one by one, so that a bad one is refused alone.
    if nested_deeper({key: value for key, value in message.items() if key != "changes"}, MAX_MESSAGE_NESTING):
        raise too_deep
    return message


def one_batch(rows: Iterable[T]) -> list[T]:
    """The first rows, each ending in a change's body, that fit in a batch. The first is taken however large."""
    batch: list[T] = []
    size = 0
    for row in rows:
        size += len(row[-1])
        if batch and size > BATCH_BYTES:
            break
        batch.append(row)
    return batch


def protocol_mismatch(tablet: int, server: int) -> str:
    older, newer = ("tablet", "server") if tablet < server else ("server", "tablet")
    return f"The {older} runs an older Netlift than the {newer}, so they cannot sync: update the {older}."
