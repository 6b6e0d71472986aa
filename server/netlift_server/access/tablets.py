"""Pairing codes, and the tablets that they let in."""

import itertools
import secrets
import time
from dataclasses import dataclass

from netlift.errors import NetliftError
from netlift.records.codes import fold, new_id
from netlift.records.days import timestamp
from netlift.store.database import Database
from netlift_server.access.names import checked_name
from netlift_server.access.spare_copy import changing_access
from netlift_server.access.tokens import new_token, token_hash

CODE_MINUTES = 30
_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # leaves out 0, O, 1, I and L, which are easily confused
_COLUMNS = "id, name, paired_at, last_sync, revoked"


class BadCodeError(NetliftError):
    """The pairing code is wrong, used or expired."""


class NotPairedError(NetliftError):
    """The token belongs to no tablet that may sync."""


@dataclass(frozen=True)
class PairedTablet:
    id: str
    name: str
    paired_at: str
    last_sync: str | None
    revoked: bool


def _code_hash(code: str) -> str:
    return token_hash(fold(code[:100]).replace("-", ""))


def new_code(database: Database, tablet_name: str = "") -> str:
    code = "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(2))
    row = [_code_hash(code), checked_name(tablet_name), time.time() + 60 * CODE_MINUTES]
    database.execute("DELETE FROM pairing_codes WHERE expires < ?", [time.time()])
    database.execute("INSERT INTO pairing_codes VALUES (?, ?, ?)", row)
    return code


def redeem_code(database: Database, code: str, own_name: str) -> tuple[PairedTablet, str]:
    """Returns the new tablet and its token, which is stored only as a hash."""
    own_name, token = checked_name(own_name), new_token()
    with changing_access(database):
        sql = "SELECT tablet_name FROM pairing_codes WHERE code_hash = ? AND expires > ?"
        found = database.query(sql, [_code_hash(code), time.time()])
        if not found:
            raise BadCodeError("That pairing code is wrong, used or expired, so ask the office for a new one.")
        database.execute("DELETE FROM pairing_codes WHERE code_hash = ?", [_code_hash(code)])
        row = [new_id(), _free_name(database, found[0][0] or own_name), token_hash(token), timestamp()]
        database.execute("INSERT INTO tablets (id, name, token_hash, paired_at) VALUES (?, ?, ?, ?)", row)
    return holder_of(database, token), token


def _free_name(database: Database, wanted: str) -> str:
    taken = {fold(tablet.name) for tablet in all_tablets(database) if not tablet.revoked}
    numbered = (f"{wanted or 'Tablet'} {number}" for number in itertools.count(2 if wanted else 1))
    return next(name for name in itertools.chain([wanted], numbered) if name and fold(name) not in taken)


def holder_of(database: Database, token: str) -> PairedTablet:
    rows = database.query(f"SELECT {_COLUMNS} FROM tablets WHERE token_hash = ?", [token_hash(token)])
    if not rows or PairedTablet(*rows[0]).revoked:
        why = "The office has revoked this tablet" if rows else "The server does not know this tablet"
        raise NotPairedError(f"{why}, so pair it again; your records are safe on this tablet.")
    return PairedTablet(*rows[0])


def all_tablets(database: Database) -> list[PairedTablet]:
    return [PairedTablet(*row) for row in database.query(f"SELECT {_COLUMNS} FROM tablets ORDER BY revoked, rowid")]


def note_sync(database: Database, tablet: PairedTablet) -> None:
    database.execute("UPDATE tablets SET last_sync = ? WHERE id = ?", [timestamp(), tablet.id])


def revoke(database: Database, tablet_id: str) -> None:
    with changing_access(database):
        database.execute("UPDATE tablets SET revoked = 1 WHERE id = ?", [tablet_id])
