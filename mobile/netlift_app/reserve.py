"""Room kept back on the disk. SQLite needs a little even to read, so without it a full tablet could not hand over."""

import secrets
from contextlib import suppress
from pathlib import Path

RESERVE_BYTES = 256 * 1024
_FILE_NAME = "reserved-space"


def has_reserve(home: Path) -> bool:
    path = home / _FILE_NAME
    return path.exists() and path.stat().st_size >= RESERVE_BYTES


def keep_reserve(home: Path) -> None:
    with suppress(OSError):  # on a disk that is nearly full, whatever fits is kept
        if not has_reserve(home):
            (home / _FILE_NAME).write_bytes(secrets.token_bytes(RESERVE_BYTES))  # random, since some disks compress


def release_reserve(home: Path) -> bool:
    """Returns whether there was one."""
    try:
        (home / _FILE_NAME).unlink()
    except OSError:
        return False
    return True
