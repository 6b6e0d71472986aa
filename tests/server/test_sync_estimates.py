"""A sync is answered without estimates that are slow, and is never given outdated ones."""

import threading
from concurrent.futures import wait

import pytest

from netlift_app.current_estimates import species_estimates
from netlift_app.sync import link
from netlift_app.sync.client import sync
from netlift_app.sync.pairing import pair
from netlift_server import sync_estimates
from netlift_server.access.tablets import new_code
from tests.support.records import add_lift, add_survey

GIVE_UP = 30  # seconds; only a failing test waits so long


class Gate:
    """Holds up the real calculation while it is shut, and notes the fish in each season that reaches it."""

    def __init__(self, monkeypatch):
        self.reached, self._is_open, self.seasons = threading.Event(), threading.Event(), []
        self._monkeypatch, self._calculate = monkeypatch, sync_estimates.running_estimates
        monkeypatch.setattr(sync_estimates, "running_estimates", self._pass_through)
        self.open()

    def _pass_through(self, season, missing):
        self.seasons.append(season.fish)
        self.reached.set()
        assert self._is_open.wait(GIVE_UP)
        return self._calculate(season, missing)

    def shut(self):
        self._monkeypatch.setattr(sync_estimates, "PATIENCE", 0)
        self._is_open.clear()

    def open(self):
        self._monkeypatch.setattr(sync_estimates, "PATIENCE", GIVE_UP)
        self._is_open.set()


@pytest.fixture
def gate(office, monkeypatch):
    made = Gate(monkeypatch)
    yield made
    made.open()


@pytest.fixture
def survey(office):
    added = add_survey(office.store)
    add_lift(office.store, added, 1, 5)
    return added


def handled(reply, survey):
    return reply.json["estimates"][survey.id]["methods"][0]["species"][0]["handled"]


def test_slow_estimates_are_worked_out_once_for_the_next_syncs(office, gate, survey):
    tokens = [office.token() for _ in range(3)]
    gate.shut()
    for token in tokens:
        assert office.sync(token).json["estimates"] == {}
        assert gate.reached.wait(GIVE_UP)
    gate.open()
    assert [handled(office.sync(token), survey) for token in tokens] == [5, 5, 5]
    assert gate.seasons == [5]


def test_changes_sent_meanwhile_are_stored_and_share_one_more_calculation(office, gate, survey):
    token, (lift,) = office.token(), office.store.lifts(survey.id)
    species = office.store.entries(lift.id)[0].species
    gate.shut()
    office.sync(token)
    assert gate.reached.wait(GIVE_UP)
    for name in "abc":
        fields = {"lift": lift.id, "species": species}
        entry = {"id": name, "kind": "catch", "record": name, "survey": survey.id, "parents": [], "fields": fields}
        reply = office.sync(token, changes=[entry]).json
        assert (reply["answers"], reply["estimates"]) == ([{"status": "stored"}], {})
    gate.open()
    assert (handled(office.sync(token), survey), gate.seasons) == (8, [5, 8])


def test_no_sync_waits_for_a_survey_with_too_much_still_to_read(office, gate, survey, monkeypatch):
    token, waited_for = office.token(), []
    monkeypatch.setattr(sync_estimates, "MOST_CHANGES_AWAITED", 2)
    monkeypatch.setattr(sync_estimates, "wait", lambda futures, seconds: waited_for.append(len(futures)))
    assert office.sync(token).json["estimates"] == {}
    assert waited_for == [0]
    assert gate.reached.wait(GIVE_UP)

    monkeypatch.setattr(sync_estimates, "wait", wait)
    office.app.extensions["netlift"].estimates._worker.submit(int).result(GIVE_UP)  # queued behind the calculation
    add_lift(office.store, survey, 2, 4)
    assert handled(office.sync(token), survey) == 9


def test_a_failed_calculation_fails_no_sync_and_is_tried_again(office, survey, monkeypatch, caplog):
    token = office.token()
    with monkeypatch.context() as patch:
        patch.setattr(sync_estimates, "running_estimates", lambda *_: 1 / 0)
        assert office.sync(token).json["estimates"] == {}
    assert f"No estimates for survey {survey.id}" in caplog.text
    assert handled(office.sync(token), survey) == 5


def test_a_tablet_shows_its_own_estimates_until_the_servers_are_ready(office, gate, survey, tablet, monkeypatch):
    def carry(sender, path, data):
        headers = {"Authorization": f"Bearer {sender._token}", "Content-Encoding": "gzip"}
        response = office.app.test_client().post(path, data=data, headers=headers)
        return response.status_code, "", response.data

    def shown_after_a_sync():
        sync(tablet)
        shown = species_estimates(tablet, survey.id, None)
        return shown.estimates[0].handled, shown.source.startswith("From the server")

    monkeypatch.setattr(link.Link, "_exchange", carry)
    pair(tablet, "http://127.0.0.1", new_code(office.store.database))
    assert shown_after_a_sync() == (5, True)
    gate.shut()
    add_lift(office.store, survey, 2, 20)
    assert shown_after_a_sync() == (25, False)
    gate.open()
    assert shown_after_a_sync() == (25, True)
