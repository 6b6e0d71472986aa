"""Who sent each change to this server, and when by the server's clock.

A change's own `by` and `at` are whatever its writer put there. What is noted here stays on the server.
"""

import copy
from collections.abc import Sequence
from dataclasses import dataclass

from netlift.records.days import timestamp
from netlift.store import Store
from netlift.store.changes import Change
from netlift.store.database import Database
from netlift.store.log import STORED, ChangeAnswer, ChangeLog
from netlift_server.repeats import original_id

SYNC, HANDOVER, OFFICE, COMMAND = "sync", "handover", "office", "command"


@dataclass(frozen=True)
class Sender:
    way: str
    id: str = ""  # of the tablet or the account; a command has neither
    name: str = ""

    def in_words(self) -> str:
        return {
            SYNC: f"Tablet {self.name}, by sync",
            HANDOVER: f"Account {self.name}, in a hand-over file",
            OFFICE: f"Account {self.name}",
            COMMAND: f"The server's command {self.name}",
        }[self.way]


@dataclass(frozen=True)
class Arrival:
    sender: Sender
    at: str


class _LogOfSender(ChangeLog):
    """Changes that are stored together have consecutive positions, so one row of `arrivals` covers them all."""

    def __init__(self, database: Database, sender: Sender) -> None:
        super().__init__(database)
        self._sender = sender

    def append(self, changes: Sequence[Change]) -> list[ChangeAnswer]:
        with self.database.writing() as db:
            answers = super().append(changes)
            stored = [change.id for change, answer in zip(changes, answers, strict=True) if answer.status == STORED]
            if stored:
                sql = """INSERT INTO arrivals SELECT max(position), min(position), ?, ?, ?, ?
                         FROM changes WHERE id IN (?, ?)"""
                sender = self._sender
                db.execute(sql, [sender.way, sender.id, sender.name, timestamp(), stored[0], stored[-1]])
        return answers


def sent_by(store: Store, sender: Sender) -> Store:
    """The same store, noting the sender of each change that is new to it."""
    noting = copy.copy(store)
    noting.log = _LogOfSender(store.database, sender)
    return noting


def arrivals_of(store: Store, record_id: str) -> dict[str, Arrival]:
    """By the id of the change. One that was repeated by a move arrived when its original did.

    There is none for a change that an earlier release of the server took in.
    """
    sql = """SELECT way, sender, name, at FROM changes CROSS JOIN arrivals
             ON last = (SELECT min(last) FROM arrivals WHERE last >= position) WHERE id = ? AND first <= position"""
    return {
        change.id: Arrival(Sender(way, sender, name), at)
        for change in store.log.of_record(record_id)
        for way, sender, name, at in store.database.query(sql, [original_id(change)])
    }


def synced_since(store: Store, tablet_id: str, since: str) -> list[Change]:
    """The changes that first reached the server from this tablet, at that timestamp or later."""
    sql = """SELECT body FROM arrivals CROSS JOIN changes ON position BETWEEN first AND last
             WHERE sender = ? AND at >= ? ORDER BY last, position"""
    return [Change.from_body(body) for (body,) in store.database.query(sql, [tablet_id, since])]


def latest_syncs(store: Store, tablet_id: str, most: int) -> list[tuple[str, int]]:
    """The time of each sync that brought something new, and its number of changes. The latest is first."""
    sql = "SELECT at, sum(last - first + 1) FROM arrivals WHERE sender = ? GROUP BY at ORDER BY at DESC LIMIT ?"
    return store.database.query(sql, [tablet_id, most])
