"""Tablets and a server put through random entries, edits, moves, merges, hand-overs, faults and restores.

The stores, the sync client and the Flask app are the real ones, on real files. Only the socket is left out, so
that a fault can fall at an exact point; tests/end_to_end has the same faults on real sockets.
"""

import random
import shutil
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import partial
from types import SimpleNamespace
from unittest import mock

from netlift.analysis.estimates import Analysis
from netlift.errors import RecordError
from netlift.records import Catch, Lift, Station, Survey, codes
from netlift.records.codes import derived_id, fold, new_id
from netlift.store.audit import conflicts, settle
from netlift.store.planning import add_to_plan, correct
from netlift.sync.handover import take_handover
from netlift_app.sync import client, link
from netlift_app.sync.pairing import pair
from netlift_app.tablet import Tablet
from netlift_server import moving
from netlift_server.access.tablets import new_code
from netlift_server.app import create_app
from netlift_server.folder import restore_backup
from netlift_server.intake import take_in
from tests.support.records import add_lift, add_survey, all_records, day

MOST_TABLETS = 5
_SURVEYS_OF_RECORDS = "SELECT id, survey FROM records"


class Fleet:
    def __init__(self, folder, seed):
        self.folder, self.chance = folder, random.Random(seed)
        self.id_bits = random.Random(f"ids {seed}")  # ids decide which change wins, so a seed must fix them too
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
            self.start_season: 3, self.enter_in_an_old_lift: 8, self.rename_or_edit_species: 2, self.move_lifts: 4,
            self.merge_surveys: 2, self.restore_a_moved_lift: 1,
        }  # fmt: skip
        with (
            mock.patch.object(link.Link, "_exchange", lambda sender, path, data: self.carry(sender._token, path, data)),
            mock.patch.object(codes, "os", SimpleNamespace(urandom=self.id_bits.randbytes)),
            mock.patch.object(codes, "_id_prefix", lambda _: self.id_bits.randbytes(4).hex()),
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
        surveys = store.select(Survey, "kind = 'survey' AND NOT coalesce(json_extract(fields, '$.void'), 0)", [])
        return self.chance.choice(surveys) if surveys else add_survey(store, "Long Lake", year=2026)

    def start_season(self):
        """Sometimes with the id that release 1 gives, which knows no year."""
        store = self.any_tablet().store
        name, year = self.chance.choice(["Long Lake", "Round Lake"]), self.chance.choice([2025, 2026])
        draft = Survey(name=name, year=year, units=self.chance.choice(["imperial", "metric"]))
        as_release_1, old_id = self.chance.random() < 0.3, derived_id("survey", fold(name), "0")
        if name in [survey.name for survey in store.surveys()]:
            return
        if as_release_1 and not store.log.of_record(old_id):
            store.add(replace(draft, id=old_id, survey=old_id))
        else:
            store.add_survey(draft)

    def any_lift(self, store):
        """It may have been moved, whether or not this store has heard."""
        lifts = store.in_all_surveys(Lift)
        return self.chance.choice(lifts) if lifts else None

    def enter_in_an_old_lift(self):
        store = self.any_tablet().store
        if lift := self.any_lift(store):
            self.entries.append(new_id())
            store.add(Catch(survey=lift.survey, lift=lift.id, species="Pike", note=self.entries[-1]))

    def restore_a_moved_lift(self):
        """As release 1 can."""
        store = self.any_tablet().store
        for lift in [each for each in store.in_all_surveys(Lift) if store.moved_to(each.id)][-1:]:
            store.write(lift, {"void": False})

    def rename_or_edit_species(self):
        store = self.any_tablet().store
        values = self.chance.choice([{"code": "Northern pike"}, {"min_size": self.chance.randint(1, 9)}])
        if pike := store.plan(self.any_survey(store).id).find_species("Pike"):
            correct(store, pike, merge=True, **values)

    def between_two_surveys(self, action):
        if len(surveys := [each for each in self.store.in_all_surveys(Survey) if not each.void]) > 1:
            try:
                action(*self.chance.sample(surveys, 2))
            except RecordError as refusal:
                if "was renamed" not in str(refusal):
                    raise

    def move_lifts(self):
        def move(source, target):
            first = self.chance.randint(1, 8)
            moving.move(
                self.store, source, moving.records_of_days(self.store, source.id, day(first), day(first + 2)), target
            )

        self.between_two_surveys(move)

    def merge_surveys(self):
        self.between_two_surveys(partial(moving.merge_surveys, self.store))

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

    def check_each_entry_counts_once(self, store):
        """A lift is only ever voided here by a move, so each entry must be in one live lift of a live survey."""
        surveys = {survey.id for survey in store.surveys()}
        lifts = {lift.id for lift in store.in_all_surveys(Lift) if not lift.void and lift.survey in surveys}
        entries = [entry for entry in store.in_all_surveys(Catch) if entry.lift in lifts]
        assert Counter(entry.note for entry in entries) == Counter(self.entries)
        fish = sum(entry.count for entry in entries if not entry.void)
        assert sum(store.season(survey).fish for survey in surveys) == fish

    def check(self):
        stores = [self.store, *(tablet.store for tablet in self.tablets)]
        at_the_office = all_records(self.store)
        for store in stores:
            self.check_each_entry_counts_once(store)
            # A tablet is not sent a void survey that it never held.
            never_held = {each.id for each in self.store.in_all_surveys(Survey) if each.void} - set(store.log.surveys())
            left_out = {key for key, survey in self.store.database.query(_SURVEYS_OF_RECORDS) if survey in never_held}
            assert all_records(store) == [record for record in at_the_office if record[0] not in left_out]
            for survey in self.store.surveys():
                for method in ("schnabel-chapman", "leslie"):
                    here, there = (
                        Analysis.of(each.season(survey.id), method).as_json() for each in (store, self.store)
                    )
                    assert here == there
        assert [tablet.outbox.count() for tablet in self.tablets] == [0] * len(self.tablets)
        for store in stores:
            store.close()
