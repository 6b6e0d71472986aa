"""Faults that a person can act on. Each message is shown as it is, so it names the cause."""


class NetliftError(Exception):
    """Bad input, or a fault outside Netlift, explained in plain words."""


class RecordError(NetliftError):
    """A value that a record cannot hold. `field` lets a form point at it."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class NotFoundError(NetliftError):
    """There is no such survey or record."""


class StorageError(NetliftError):
    """The database could not be read or written. Nothing of the failed write was kept."""


class DamagedDatabaseError(StorageError):
    """The file is not a sound SQLite database."""


class BusyDatabaseError(StorageError):
    """Another program went on writing to the database for longer than this one would wait."""
