"""Tablets and a server put through random entries, edits, hand-overs, faults and restores.

The stores, the sync client and the Flask app are the real ones, on real files. Only the socket is left out, so
that a fault can fall at an exact point; tests/end_to_end has the same faults on real sockets.
"""

import random
import shutil
from collections import Counter
from contextlib import suppress
from functools import partial
from unittest import mock

from netlift.analysis.estimates import Analysis
from netlift.records import Catch, Station
from netlift.records.codes import new_id
from netlift.store.audit import conflicts, settle
from netlift.store.planning import add_to_plan
from netlift.sync.handover import take_handover
from netlift_app.sync import client, link
from netlift_app.sync.pairing import pair
from netlift_app.tablet import Tablet
from netlift_server.access.tablets import new_code
from netlift_server.app import create_app
from netlift_server.folder import restore_backup
from netlift_server.intake import take_in
from tests.support.records import add_lift, add_survey, all_records

MOST_TABLETS = 5


class Fleet:
    def __init__(self, folder, seed):
        self.folder, self.chance = folder, random.Random(seed)
        self.entries = []  # the tag of every entry that a tablet has made
        self.done = Counter()
        self.backups, self.sent, self.fault_rate = [], [], 0.25
        self.replace_server()
        self.tablets = [Tablet(folder / name) for name in "abc"]

    def run(self, operations):
        weights = {
            self.enter: 30, self.edit: 12, self.void: 5, self.add_station: 3, self.settle: 3, self.sync: 25,
            self.replay: 4, self.hand_over: 5, self.hand_to_office: 2, self.close_or_reopen: 2, self.back_up: 3,
            self.restore: 2, self.replace_server: 1, self.copy_tablet: 1,
        }  # fmt: skip
        with (
            mock.patch.object(link.Link, "_exchange", lambda sender, path, data: self.carry(sender._token, path, data)),
            mock.patch.object(link, "RETRY_PAUSES", (0, 0)),
            mock.patch.object(client, "BATCH_CHANGES", max(7, operations // 20)),
        ):
            for operation in self.chance.choices(list(weights), list(weights.values()), k=operations):
                operation()
                self.done[operation.__name__] += 1
            self.converge()
        self.check()

    def post(self, token, path, data):
        headers = {"Authorization": f"Bearer {token}", "Content-Encoding": "gzip"}
        response = self.app.test_client().post(path, data=data, headers=headers)
        return response.status_code, "", response.data

    def carry(self, token, path, data):
        faults = ["request lost", "reply lost", "reply cut", "repeated", "busy", "login page", "restored meanwhile"]
        fault = self.chance.choice(faults) if self.chance.random() < self.fault_rate else None
        self.sent = [*self.sent[-20:], (token, path, data)]
        if fault == "request lost":
            raise link.PassingFault("lost")
        if fault in ("busy", "login page"):
            return 503 if fault == "busy" else 200, "", b"<html>Welcome</html>"
        status, wait, body = self.post(token, path, data)
        if fault == "reply lost":
            raise link.PassingFault("lost", too_slow=True)
        if fault == "restored meanwhile" and self.chance.random() < 0.3:
            self.restore()
        return (
            self.post(token, path, data)
            if fault == "repeated"
            else (status, wait, body[:-9] if fault == "reply cut" else body)
        )

    def any_tablet(self):
        return self.chance.choice(self.tablets)

    def any_survey(self, store):
        name = self.chance.choice(["Long Lake", "Round Lake"])
        return store.find_survey(name) or add_survey(store, name)

    def enter(self):
        store = self.any_tablet().store
        self.entries.append(new_id())
        species = self.chance.choice(["Bluegill", "bluegill", "Pike"])
        entry = {
            "note": self.entries[-1],
            "species": species,
            "count": self.chance.randint(1, 9),
            "recaptured": self.chance.random() < 0.1,
        }
        add_lift(store, self.any_survey(store), self.chance.randint(1, 8), entry, station=self.chance.choice("123"))

    def change_an_entry(self, **values):
        store = self.any_tablet().store
        ids = store.database.query("SELECT id FROM records WHERE kind = 'catch' ORDER BY rowid LIMIT 12")
        if ids:
            store.edit(store.find(self.chance.choice(ids)[0]), **values)

    def edit(self):
        self.change_an_entry(
            **self.chance.choice([{"count": self.chance.randint(1, 99)}, {"sex": self.chance.choice("FM")}])
        )

    def void(self):
        self.change_an_entry(void=self.chance.random() < 0.6)

    def add_station(self):
        store = self.any_tablet().store
        add_to_plan(
            store,
            [Station(survey=self.any_survey(store).id, code=self.chance.choice("1234"), area=self.chance.choice("NS"))],
        )

    def settle(self):
        store = self.any_tablet().store
        for conflict in conflicts(store, self.any_survey(store).id)[:1]:
            settle(store, conflict.record, conflict.field, self.chance.choice(conflict.rivals).id)

    def sync(self, tablet=None):
        tablet = tablet or self.any_tablet()
        try:
            client.sync(tablet)
        except link.SyncError as error:
            if "pair" in str(error):
                with suppress(link.SyncError):
                    pair(tablet, "http://127.0.0.1", new_code(self.store.database))

    def replay(self):
        """An old request arrives late."""
        if self.sent:
            self.post(*self.chance.choice(self.sent))

    def hand_over(self):
        self.any_tablet().hand_over(self.folder / "swap")
        self.any_tablet().take_over(self.folder / "swap")

    def hand_to_office(self):
        self.any_tablet().hand_over(self.folder / "swap")
        take_handover(self.folder / "swap", partial(take_in, self.store))

    def close_or_reopen(self):
        for survey in self.store.surveys()[:1]:
            self.store.edit(survey, closed=not survey.closed)

    def back_up(self):
        self.backups.append(self.folder / f"backup-{len(self.backups) % 4}.db")
        self.store.database.copy_to(self.backups[-1])

    def restore(self):
        if self.backups:
            restore_backup(self.chance.choice(self.backups), self.store.database.path.parent).unlink()

    def replace_server(self):
        if hasattr(self, "store"):
            self.store.close()
            shutil.rmtree(self.folder / "server")
        self.app = create_app(self.folder / "server")
        self.app.testing = True
        self.store = self.app.extensions["netlift"].store

    def copy_tablet(self):
        if len(self.tablets) < MOST_TABLETS:
            self.tablets.append(Tablet(shutil.copytree(self.any_tablet().home, self.folder / new_id())))

    def converge(self):
        """With a sound link, and every survey open so that every tablet holds it."""
        self.fault_rate = 0
        for _ in range(4):
            for tablet in self.tablets:
                self.sync(tablet)
            for survey in self.store.surveys():
                self.store.edit(survey, closed=False)

    def check(self):
        stores = [self.store, *(tablet.store for tablet in self.tablets)]
        for store in stores:
            assert Counter(entry.note for entry in store.select(Catch, "kind = 'catch'", [])) == Counter(self.entries)
            assert all_records(store) == all_records(self.store)
            for survey in self.store.surveys():
                for method in ("schnabel-chapman", "leslie"):
                    here, there = (
                        Analysis.of(each.season(survey.id), method).as_json() for each in (store, self.store)
                    )
                    assert here == there
        assert [tablet.outbox.count() for tablet in self.tablets] == [0] * len(self.tablets)
        for store in stores:
            store.close()
