"""Taking changes into a tablet, where a copy that cannot be read gives way to a better copy of the same change.

A tablet keeps a value that it cannot read, since a newer Netlift may have written it. But the value may have been
damaged in a hand-over file, and then the true change arrives later under the same id.
"""

from collections.abc import Sequence
from typing import Any

from netlift.errors import RecordError
from netlift.records import KINDS
from netlift.store.changes import Change, read_change
from netlift.store.log import STORED, ChangeAnswer, ChangeLog
from netlift.store.reading import unreadable_fields
from netlift_app.sync.outbox import Outbox


def receive(log: ChangeLog, contents: Sequence[Any], *, from_server: bool = False) -> list[ChangeAnswer]:
    """Answers for each change. One that replaces a bad copy counts as stored."""
    with log.database.writing():
        answers = log.receive(contents, check_fields=False)
        for index, content in enumerate(contents):
            # Duplicates are looked at too: a count of 7.0 cannot be read, and yet it equals 7.
            if answers[index].status != STORED and _replace_bad_copy(log, content, from_server):
                answers[index] = ChangeAnswer(STORED)
    return answers


def _replace_bad_copy(log: ChangeLog, content: Any, from_server: bool) -> bool:
    """Returns whether it did."""
    try:
        arrived = read_change(content)
    except RecordError:
        return False
    held = log.other_copy(arrived)
    if held is None or not _unreadable(held):
        return False
    if (held.kind, held.record, held.survey) != (arrived.kind, arrived.record, arrived.survey):
        return False
    outbox = Outbox(log.database)
    # The server checks values before it stores them, so its copy is trusted over any file's.
    if from_server or (outbox.holds(held.id) and _mends(arrived, held)):
        outbox.mark_sent([held.id])  # the bad copy is offered no more, and the new one joins the outbox by itself
        log.replace(arrived)
        return True
    return False


def _mends(arrived: Change, held: Change) -> bool:
    """Whether fewer of its values are unreadable, and it agrees with `held` on all that could be read."""
    bad = _unreadable(held)
    return _unreadable(arrived) < bad and _without(arrived, bad) == _without(held, bad)


def _unreadable(change: Change) -> set[str]:
    if change.kind not in KINDS:
        return set()
    return set(unreadable_fields(KINDS[change.kind], change.fields))


def _without(change: Change, names: set[str]) -> dict[str, Any]:
    return change.content | {"fields": {name: value for name, value in change.fields.items() if name not in names}}
