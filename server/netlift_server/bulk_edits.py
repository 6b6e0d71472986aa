"""Writing many edits together after a preview, as a change to many fish and the undoing of a tablet's work do."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from netlift.errors import NetliftError
from netlift.records import Record
from netlift.store import Store


class OutdatedPreviewError(NetliftError):
    """What would be done is no longer what the preview showed."""


class RecordEdit(NamedTuple):
    record: Record
    fields: dict[str, Any]
    parents: list[str]  # the ids of the changes that it builds on


def write_edits(store: Store, edits: Iterable[RecordEdit]) -> list[str]:
    """Returns the ids of the new changes. One append is several times quicker than `Store.write` for each."""
    changes = [store.change_to(record, fields, parents) for record, fields, parents in edits]
    store.log.append_own(changes)
    return [change.id for change in changes]
