"""The server's side of one sync request. docs/sync.md describes it."""

import time
from dataclasses import dataclass
from typing import Any

from netlift.records import Survey
from netlift.records.outline import lake_id
from netlift.store import Store
from netlift.store.changes import MAX_SIGNATURE_LENGTH, is_id
from netlift.store.log import ChangeAnswer, Checkpoint
from netlift.sync import wire
from netlift.sync.wire import TooLargeError, WireError
from netlift_server.access.tablets import PairedTablet, note_sync
from netlift_server.boats import contacts, note_former_names
from netlift_server.intake import closed_surveys, recently_closed, take_in
from netlift_server.senders import SYNC, Sender, sent_by
from netlift_server.sync_estimates import SyncEstimates

MOST_FORMER_NAMES = 20


@dataclass(frozen=True)
class SyncRequest:
    checkpoint: Checkpoint
    cursors: dict[str, int]
    changes: list[Any]
    limit: int
    revisions: dict[str, Any] | None  # of the estimates that the tablet holds; None when it wants none yet
    former_names: list[str]


def _is_position(value: Any) -> bool:
    return type(value) is int and 0 <= value < 2**62


def read_request(message: dict[str, Any]) -> SyncRequest:
    checkpoint = message.get("checkpoint", Checkpoint()._asdict())
    cursors, changes = message.get("cursors", {}), message.get("changes", [])
    limit, revisions = message.get("limit", wire.BATCH_CHANGES), message.get("estimates", {})
    if not isinstance(checkpoint, dict) or not _is_position(checkpoint.get("position")):
        raise WireError('"checkpoint" must be the one from the last reply.')
    if not isinstance(cursors, dict) or not all(is_id(key) and _is_position(at) for key, at in cursors.items()):
        raise WireError('"cursors" must map survey ids to positions.')
    if not isinstance(changes, list):
        raise WireError('"changes" must be a list.')
    if not _is_position(limit) or not limit or not isinstance(revisions, dict | None):
        raise WireError('"limit" must be a number above zero, and "estimates" an object or null.')
    if len(changes) > wire.MAX_CHANGES or len(cursors) > wire.MAX_SURVEYS:
        raise TooLargeError(f"A request holds at most {wire.MAX_CHANGES:,} changes and {wire.MAX_SURVEYS:,} cursors.")
    former_names = message.get("former_names", [])
    if not isinstance(former_names, list) or not all(isinstance(name, str) for name in former_names):
        raise WireError('"former_names" must be a list of names.')
    former_names = [name[:MAX_SIGNATURE_LENGTH] for name in former_names[-MOST_FORMER_NAMES:]]
    digest = checkpoint.get("digest")
    place = Checkpoint(checkpoint["position"], str(digest) if is_id(digest) else "")
    return SyncRequest(place, cursors, changes, min(limit, wire.BATCH_CHANGES), revisions, former_names)


def exchange(
    store: Store, request: SyncRequest, caller: PairedTablet, estimates: SyncEstimates
) -> tuple[dict[str, Any], list[str]]:
    """The reply, and the bodies of the changes that go with it. Returns only after the commit."""
    started = time.monotonic()
    with store.database.writing():
        note_sync(store.database, caller)
        note_former_names(store, caller, request.former_names)
        if not store.log.holds(request.checkpoint):
            return {"reset": True}, []
        answers = take_in(sent_by(store, Sender(SYNC, caller.id, caller.name)), request.changes)
        just_sent = {change["id"] for change, answer in zip(request.changes, answers, strict=True) if not answer.reason}
        closed = closed_surveys(store)
        open_ids = [survey for survey in store.survey_ids() if survey not in closed]
        # Only the log up to the checkpoint is known to be the one that the tablet read, so no cursor may pass it.
        cursors = {survey: min(at, request.checkpoint.position) for survey, at in request.cursors.items()}
        cursors = dict.fromkeys([*open_ids, *_outlined_lakes(store, closed)], 0) | cursors
        bodies, more = _next_changes(store, cursors, just_sent, request.limit)
        head = store.log.head()
    wanted = [] if more or request.revisions is None else open_ids
    return {
        "reset": False,
        "answers": [_answer_json(answer) for answer in answers],
        "checkpoint": head._asdict(),
        "cursors": cursors,
        "more": more,
        "closed": [survey for survey in recently_closed(store) if survey not in cursors],
        "estimates": estimates.changed(store, wanted, request.revisions or {}, started),
        "boats": vars(contacts(store)),
    }, bodies


def _outlined_lakes(store: Store, closed: set[str]) -> list[str]:
    """The ids of the open surveys' lakes that have an outline, which is kept under its lake and not under a survey."""
    outlined = {lake for (lake,) in store.database.query("SELECT survey FROM records WHERE kind = 'outline'")}
    if not outlined:
        return []
    lakes = [lake_id(survey.lake) for survey in store.in_all_surveys(Survey) if survey.id not in closed]
    return [lake for lake in lakes if lake in outlined]


def _answer_json(answer: ChangeAnswer) -> dict[str, str]:
    if answer.reason:
        return {"status": answer.status, "reason": answer.reason}
    return {"status": answer.status}


def _next_changes(store: Store, cursors: dict[str, int], just_sent: set[str], limit: int) -> tuple[list[str], bool]:
    """Advances `cursors` over what it returns, and says whether more is waiting."""
    bodies: list[str] = []
    size = 0
    for survey, position in cursors.items():
        for at, change_id, body in store.log.after(survey, position, limit + len(just_sent) + 1):
            if change_id not in just_sent:
                if len(bodies) == limit or size > wire.BATCH_BYTES:
                    return bodies, True
                bodies.append(body)
                size += len(body)
            cursors[survey] = at
    return bodies, False
