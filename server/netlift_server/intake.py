"""Taking in changes from tablets, by sync or by hand-over file."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from netlift.records import Survey
from netlift.store import Store
from netlift.store.log import STORED, ChangeAnswer
from netlift.sync.handover import HandoverReceipt, note_handover, take_handover
from netlift_server.moving import follow_moves


def closed_surveys(store: Store) -> set[str]:
    """Read from the stored fields, so that a survey which this Netlift cannot read is still known to be closed."""
    sql = """SELECT id FROM records WHERE kind = 'survey'
             AND (json_extract(fields, '$.closed') OR json_extract(fields, '$.void'))"""
    return {survey for (survey,) in store.database.query(sql)}


def recently_closed(store: Store) -> list[str]:
    """The closed and void surveys whose id a tablet could give to a survey that it starts now."""
    surveys = store.in_all_surveys(Survey)
    last_year = date.today().year - 1
    return [each.id for each in surveys if (each.closed or each.void) and (each.year or last_year) >= last_year]


def take_in(store: Store, contents: Sequence[Any]) -> list[ChangeAnswer]:
    """A change to a closed survey is accepted, since the boat may not have heard, and flagged for the office."""
    with store.database.writing() as db:
        closed = closed_surveys(store)
        answers = store.log.receive(contents, check_fields=True)
        stored = (content for content, answer in zip(contents, answers, strict=True) if answer.status == STORED)
        db.conn.executemany("INSERT INTO late_changes VALUES (?)", ([c["id"]] for c in stored if c["survey"] in closed))
        _pass_on_to_moved_records(store, closed)
    return answers


def _pass_on_to_moved_records(store: Store, closed: set[str]) -> None:
    """What follows a move into a closed survey is flagged there."""
    before = store.log.head()
    follow_moves(store)
    passed_on = store.database.query("SELECT id, survey FROM changes WHERE position > ?", [before.position])
    for change_id, survey in passed_on:
        if survey in closed:
            store.database.execute("INSERT INTO late_changes VALUES (?)", [change_id])


def take_in_handover(store: Store, path: Path) -> HandoverReceipt:
    receipt = take_handover(path, partial(take_in, store))
    note_handover(store, receipt)
    return receipt
