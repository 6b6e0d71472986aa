"""Writing many edits together after a preview, as a change to many fish and the undoing of a tablet's work do."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from netlift.errors import NetliftError
from netlift.records import Record
from netlift.records.codes import new_id
from netlift.records.days import timestamp
from netlift.store import Store
from netlift.store.changes import Change


class OutdatedPreviewError(NetliftError):
    """What would be done is no longer what the preview showed."""


class RecordEdit(NamedTuple):
    record: Record
    fields: dict[str, Any]
    parents: list[str]  # the ids of the changes that it builds on


def write_edits(store: Store, edits: Iterable[RecordEdit]) -> list[str]:
    """Returns the ids of the new changes. One append is several times quicker than `Store.write` for each."""
    signature = {"by": store.author, "at": timestamp()}
    changes = []
    for record, fields, parents in edits:
        where = {"kind": record.kind, "record": record.id, "survey": record.survey}
        changes.append(Change.of({"id": new_id(), **where, "parents": parents, "fields": fields, **signature}))
    store.log.append_own(changes)
    return [change.id for change in changes]
