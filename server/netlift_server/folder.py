"""The server's folder: its database, its secret key, and backups."""

import os
import secrets
from pathlib import Path

import platformdirs

from netlift.command import warn
from netlift.errors import DamagedDatabaseError, NetliftError
from netlift.files import replacing
from netlift.store import Store
from netlift.store.recovery import set_aside_before
from netlift_server.restoring import restore
from netlift_server.schema import SERVER

DATABASE = "server.db"


def default_folder(name: str = "server") -> Path:
    return platformdirs.user_data_path("Netlift", appauthor=False) / name


def open_store(folder: Path, *, must_exist: bool = False) -> Store:
    if not (folder / DATABASE).exists() and (damaged := set_aside_before(folder / DATABASE)):
        raise NetliftError(
            f"There is no server database in {folder}, but there is {damaged[-1].name}, so a restore was cut short. "
            "Run netlift-server restore again. To start empty instead, move the damaged files out of the folder."
        )
    if must_exist and not (folder / DATABASE).exists():
        raise NetliftError(f"There is no server database in {folder}. Check --data.")
    if must_exist and not (folder / DATABASE).stat().st_size:
        raise DamagedDatabaseError(f"{folder / DATABASE} is empty. Restore a backup.")
    return Store(folder / DATABASE, SERVER, author="Office")


def secret_key(folder: Path) -> str:
    """Kept beside the database, not in it, so that someone who holds a backup cannot forge a form."""
    path = folder / "secret-key"
    if not path.exists() or len(path.read_bytes()) < 64:
        with replacing(path) as draft, open(os.open(draft, os.O_WRONLY | os.O_CREAT, 0o600), "w") as file:  # noqa: PTH123
            file.write(secrets.token_hex(32))
    return path.read_text()


def restore_backup(backup: Path, folder: Path) -> Path | None:
    """Returns the file that holds the replaced data."""
    return restore(backup, folder / DATABASE, warn)
