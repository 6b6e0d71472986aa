"""The server's folder: its database, its secret key, and backups."""

import os
import secrets
from contextlib import closing
from pathlib import Path

import platformdirs

from netlift.errors import NetliftError, StorageError
from netlift.files import replacing
from netlift.store import Store
from netlift.store.recovery import check_sound, restore
from netlift_server.schema import SERVER

DATABASE = "server.db"


def default_folder(name: str = "server") -> Path:
    return platformdirs.user_data_path("Netlift", appauthor=False) / name


def open_store(folder: Path, *, must_exist: bool = False) -> Store:
    if must_exist and not (folder / DATABASE).exists():
        raise NetliftError(f"There is no server database in {folder}. Check --data.")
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
    kept = restore(backup, folder / DATABASE, SERVER)
    with closing(open_store(folder)) as store:
        store.database.execute("DELETE FROM sessions")
        store.database.execute("DELETE FROM pairing_codes")
        if kept:
            _keep_access(store, kept)
    return kept


def _keep_access(store: Store, replaced: Path) -> None:
    """Keep the current accounts and tablets, so that a restore cannot revive a revoked tablet or an old password."""
    try:
        check_sound(replaced, SERVER)
    except StorageError:
        return
    with closing(Store(replaced, SERVER)) as before, store.database.writing() as db:
        accounts = before.database.query("SELECT * FROM accounts")
        tablets = before.database.query("SELECT * FROM tablets")
        if accounts:
            db.execute("DELETE FROM accounts")
        for table, rows in (("accounts", accounts), ("tablets", tablets)):
            for row in rows:
                db.execute(f"INSERT OR REPLACE INTO {table} VALUES ({', '.join('?' * len(row))})", row)
