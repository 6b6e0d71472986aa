"""The names of tablets and accounts, which sign every change that they make."""

from netlift.errors import RecordError
from netlift.records.values import text

_read = text(80)


def checked_name(name: str) -> str:
    try:
        return " ".join(_read(name).split())
    except ValueError as error:
        raise RecordError(f"The name {error}.", "name") from None
