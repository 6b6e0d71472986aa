"""Office accounts and their sessions. There is no default password."""

import time
from dataclasses import dataclass
from functools import cache

from werkzeug.security import check_password_hash, generate_password_hash

from netlift.errors import NetliftError, NotFoundError
from netlift.records.codes import fold, new_id
from netlift.store.database import Database
from netlift_server.access.names import checked_name
from netlift_server.access.spare_copy import changing_access
from netlift_server.access.tokens import new_token, token_hash

EDITOR_ROLE = "editor"
ROLES = (EDITOR_ROLE, "read-only")
SHORTEST_PASSWORD = 10
SESSION_SECONDS = 14 * 86400


@dataclass(frozen=True)
class Account:
    id: str
    name: str
    role: str

    @property
    def may_edit(self) -> bool:
        return self.role == EDITOR_ROLE


def all_accounts(database: Database) -> list[Account]:
    return [Account(*row) for row in database.query("SELECT id, name, role FROM accounts ORDER BY folded_name")]


def account_named(database: Database, name: str) -> Account:
    for account in all_accounts(database):
        if fold(account.name) == fold(name):
            return account
    names = ", ".join(account.name for account in all_accounts(database)) or "none yet"
    raise NotFoundError(f'There is no account called "{name}". Accounts: {names}.')


def _hashed(password: str) -> str:
    if len(password) < SHORTEST_PASSWORD:
        raise NetliftError(f"The password must be at least {SHORTEST_PASSWORD} characters long.")
    return generate_password_hash(password)


def add_account(database: Database, name: str, password: str, role: str) -> Account:
    account = Account(new_id(), checked_name(name), role)
    if not account.name or role not in ROLES:
        raise NetliftError("An account needs a name, and the role of editor or read-only.")
    row = [account.id, account.name, fold(name), _hashed(password), role]
    sql = "INSERT INTO accounts VALUES (?, ?, ?, ?, ?) ON CONFLICT (folded_name) DO NOTHING"
    with changing_access(database):
        if not database.execute(sql, row):
            raise NetliftError(f'There is already an account called "{account.name}".')
    return account


def set_password(database: Database, account: Account, password: str) -> None:
    hashed = _hashed(password)
    with changing_access(database):
        database.execute("UPDATE accounts SET password_hash = ? WHERE id = ?", [hashed, account.id])
        database.execute("DELETE FROM sessions WHERE account = ?", [account.id])


def set_role(database: Database, account: Account, role: str) -> None:
    if role not in ROLES:
        raise NetliftError("The role must be editor or read-only.")
    with changing_access(database):
        database.execute("UPDATE accounts SET role = ? WHERE id = ?", [role, account.id])
        _check_an_editor_remains(database)


def remove_account(database: Database, account: Account) -> None:
    with changing_access(database):
        database.execute("DELETE FROM accounts WHERE id = ?", [account.id])
        _check_an_editor_remains(database)


def _check_an_editor_remains(database: Database) -> None:
    if not any(each.may_edit for each in all_accounts(database)):
        raise NetliftError("The office needs at least one editor.")


@cache
def _decoy_hash() -> str:
    return generate_password_hash(new_token())


def verify(database: Database, name: str, password: str) -> Account:
    """An unknown name takes as long to refuse as a wrong password."""
    rows = database.query(
        "SELECT password_hash, id, name, role FROM accounts WHERE folded_name = ?", [fold(name[:200])]
    )
    stored_hash = rows[0][0] if rows else _decoy_hash()
    if not check_password_hash(stored_hash, password) or not rows:
        raise NetliftError("That name and password do not match.")
    return Account(*rows[0][1:])


def open_session(database: Database, account: Account) -> str:
    token = new_token()
    database.execute("DELETE FROM sessions WHERE expires < ?", [time.time()])
    database.execute(
        "INSERT INTO sessions VALUES (?, ?, ?)", [token_hash(token), account.id, time.time() + SESSION_SECONDS]
    )
    return token


def close_session(database: Database, token: str) -> None:
    database.execute("DELETE FROM sessions WHERE token_hash = ?", [token_hash(token)])


def session_account(database: Database, token: str) -> Account | None:
    sql = "SELECT id, name, role FROM sessions JOIN accounts ON id = account WHERE token_hash = ? AND expires > ?"
    rows = database.query(sql, [token_hash(token), time.time()])
    return Account(*rows[0]) if rows else None


def new_setup_token(database: Database) -> str | None:
    """For the link that creates the first account. Each start of the server outdates the one before."""
    if all_accounts(database):
        return None
    token = new_token()
    database.set_setting("setup_token", token_hash(token))
    return token


def is_setup_token(database: Database, token: str) -> bool:
    return not all_accounts(database) and database.setting("setup_token") == token_hash(token)
