"""The SQLite change log, and the records derived from it."""

from netlift.store.schema import Role
from netlift.store.store import Store

__all__ = ["Role", "Store"]
