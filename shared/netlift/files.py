"""Writing a file so that a failure never leaves half of it, or spoils the one that it replaces."""

import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from netlift.errors import NetliftError

_PAUSES = (0.05, 0.15, 0.3)  # seconds


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft path to write, which becomes `path` once it is whole and on the disk."""
    if path.is_dir():
        raise NetliftError(f"{path} is a folder. Give a file name.")
    if not path.parent.is_dir():
        raise NetliftError(f"Cannot write {path}: there is no folder {path.parent}.")
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
    try:
        yield draft
        with draft.open("r+b") as written:
            os.fsync(written.fileno())
        put_in_place(draft, path)
    except OSError as error:
        if error.filename in (draft, str(draft)):
            error.filename = str(path)  # the name that the person gave
        raise
    finally:
        with suppress(OSError):
            draft.unlink()


def put_in_place(draft: Path, path: Path) -> None:
    """Windows refuses while either file is open. A virus scanner soon lets go, but Excel does not."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    try:
        draft.replace(path)
    except PermissionError as error:
        cause = "It is open in another program, or is read-only. Close it and try again, or give another name"
        raise PermissionError(error.errno, cause, str(path)) from error


def create_private(path: Path) -> None:
    """Make an empty file that no other user of this computer can read."""
    path.touch(mode=0o600, exist_ok=False)


def make_private(path: Path) -> None:
    """Close a file or folder to other users, if it is there. A memory stick may have no permissions to set."""
    with suppress(OSError):
        mode = path.stat().st_mode
        if mode & 0o077:
            path.chmod(mode & 0o700)


def private_folder(path: Path) -> Path:
    path.mkdir(mode=0o700, exist_ok=True)
    make_private(path)
    return path


def dated_name(path: Path, label: str) -> Path:
    """An unused name beside `path`, such as `server-damaged-20260506-071500.db`."""
    stem = f"{path.stem}-{label}-{datetime.now(UTC):%Y%m%d-%H%M%S}"
    candidate, number = path.with_name(stem + path.suffix), 1
    while candidate.exists():
        number += 1
        candidate = path.with_name(f"{stem}-{number}{path.suffix}")
    return candidate
