"""The screens around the tally, worked by real touches."""

import threading
from contextlib import closing
from datetime import UTC, datetime, timedelta
from itertools import combinations

import pytest
from PIL import Image

from netlift.records import Loss
from netlift_app.sync.client import sync
from tests.support.crowded import NAME, add_crowded_survey, every_screen
from tests.support.driver import BACK, SIZES, CountingButton, FitLabel, ScrollView
from tests.support.papers import PLUMMERS
from tests.support.proxy import Proxy
from tests.support.records import add_lift, add_survey, fish, load


@pytest.mark.parametrize("size", SIZES)
def test_every_screen_fits_and_counting_keys_are_large_apart_and_never_scroll(drive, tablet, size):
    add_crowded_survey(tablet.store)
    app, (width, height) = drive(tablet, SIZES[size]), SIZES[size]
    for screen in every_screen(app, NAME):
        for label in app.widgets(FitLabel):
            label.texture_update()
            if label.width:
                assert label.texture_size[0] <= label.width and label.texture_size[1] <= label.height + 1, (
                    screen,
                    label.words,
                )
                assert 0 <= label.to_window(*label.pos)[0] <= width - label.width + 1, (screen, label.words)
        keys = [key for key in app.widgets(CountingButton) if key.width]
        assert not keys or not app.widgets(ScrollView)
        for key in keys:
            assert min(key.size) >= 64 and -1 < key.y <= height - key.height + 1, (screen, key.name)
            assert "…" not in key.text
        for one, other in combinations(keys, 2):
            assert (
                min(one.right, other.right) - max(one.x, other.x) < 1
                or min(one.top, other.top) - max(one.y, other.y) < 1
            )
        assert not keys or ("fish in this lift" in app.words() and "undo" in [key.name for key in keys])
    assert NAME in app.words()


def test_counting_keys_do_not_move(drive, tablet):
    add_crowded_survey(tablet.store)
    app = drive(tablet, SIZES["phone"])
    app.tap(NAME, "station 6", "Warmouth")

    def places():
        return {key.name: (*key.pos, *key.size) for key in app.widgets(CountingButton)}

    before = places()
    app.tap("unmarked", "Walleye", "recapture", "mark P2", "undo", "unmarked")
    assert places() == before


def test_setting_up_with_no_signal_and_copying(drive, tablet):
    app = drive(tablet, SIZES["portrait"])
    app.tap("New survey")
    app.fill(name="Round Lake", stations="1-40", marks="P1-P39")
    app.tap("by_station", "units", "Millimetres and grams", "save")
    assert "40 stations, but 39 marks" in app.dialog.words
    app.tap("OK")
    app.fill(marks="P1-P40")
    app.tap("save")
    app.fill(search="sander v")
    app.tap("Walleye")
    app.fill(search="Tiger trout")
    app.tap("add", "Done", "Plan", "species Walleye", "species details")
    app.fill(size_groups="300, 450")
    app.tap("save", "Done", "add stations")
    app.fill(code="1-20", area="West", gear="fyke")
    app.tap("save", "station 40")
    app.fill(code="Dam")
    app.tap("save", "back", "back", "Copy a survey", "Round Lake")
    app.fill(name="Round Lake again")
    app.tap("save")
    plan = tablet.store.plan(tablet.store.survey_named("Round Lake again").id)
    assert [(s.code, s.scientific_name, s.size_groups, s.length_unit) for s in plan.species] == [
        ("Tiger trout", "", (), ""),
        ("Walleye", "Sander vitreus", (300, 450), "mm"),
    ]
    assert (len(plan.stations), plan.find_station("7").area, plan.mark_for("7").code, plan.mark_for("Dam").code) == (
        40,
        "West",
        "P7",
        "P40",
    )


def test_a_days_work(drive, tablet):
    survey = add_crowded_survey(tablet.store)
    survey = tablet.store.edit(survey, timezone="UTC")
    app = drive(tablet)
    app.tap(NAME)
    assert "To lift · 8" in app.words()
    app.tap(
        "station 1",
        "back",
        "It was an empty lift",
        "station 2",
        "back",
        "Wrong station: void it",
        "station 6",
        "unmarked",
        "lift",
    )
    app.fill(set_at=f"{datetime.now(UTC) - timedelta(2):%Y-%m-%d %H:%M}", temperature="58", note="torn lead")
    app.tap("compromised", "save")
    app.key(BACK)
    assert all(words in app.words() for words in ("To lift · 6", "Lifted · 2"))
    lift = tablet.store.lifts(survey.id)[-1]
    assert (lift.effort, lift.temperature, lift.temperature_unit, lift.compromised, lift.note, lift.gear) == (
        2,
        58,
        "F",
        True,
        "torn lead",
        "6-ft trap",
    )
    app.tap("Marked fish lost", "species options", "Bluegill", "cause", "Kept by an angler", "save")
    assert [(loss.species, loss.cause, loss.day) for loss in tablet.store.every(Loss, survey.id)] == [
        ("Bluegill", "angler", lift.day)
    ]
    app.tap("day before", "station 3", "unmarked")
    assert tablet.store.lifts(survey.id)[-1].day == lift.day - timedelta(1)


def test_back_never_discards_what_was_typed(drive, tablet):
    add_survey(tablet.store)
    app = drive(tablet)
    app.tap("Long Lake", "Plan", "survey details")
    app.fill(area="lots")
    app.tap("back")
    assert "must be a number" in app.dialog.words
    app.tap("Mend it")
    app.fill(area="180")
    app.tap("back")
    assert tablet.store.survey_named("Long Lake").area == 180


def test_the_estimate_its_chart_and_its_forecast(drive, tablet, tmp_path):
    load(tablet.store, PLUMMERS, "Plummers")
    app = drive(tablet)
    app.tap("Plummers", "Estimates")
    for words in (
        "7,577 pumpkinseed",
        "7,003 to 8,254",
        "Status: warning",
        "The days disagree more than chance allows",
        "is reached",
        "Schnabel\n7,587\n7,012 to 8,266",
        "Leslie\n",
        "too narrow",
    ):
        assert words in app.words()
    app.screenshot(tmp_path / "chart.png")
    pixels = {colour: count for count, colour in Image.open(tmp_path / "chart.png").getcolors(10**6)}
    assert pixels[0xC9, 0xDE, 0xF2] > 10_000  # the band


def test_conflicts_refusals_and_hand_over_files(drive, tablet, new_tablet, server, tmp_path):
    other = server.pair(new_tablet("South boat"))
    (entry,) = other.store.entries(add_lift(other.store, add_survey(other.store), 1, 10).id)
    sync(other)
    sync(server.pair(tablet))
    other.store.edit(entry, count=14)
    tablet.store.edit(entry, count=12)
    tablet.store.write(tablet.store.plan(entry.survey).stations[0], {"latitude": 999})
    other.hand_over(tmp_path / "south.netlift")
    app = drive(tablet)
    app.tap("sync", "Take a hand-over file")
    app.fill(folder=f"{tmp_path}\n")
    app.tap("south.netlift")
    assert app.dialog.words.startswith("From South boat: 1 new")
    app.tap("OK", "Sync now")
    assert all(
        words in app.words()
        for words in ("Which count is right?", "Refused by the server (1)", "latitude must be", "South boat just now")
    )
    app.tap("keep 14", "Write a hand-over file", "write", "OK")
    assert "Conflicts" not in app.words()
    other.take_over(next(tmp_path.glob("tablet-*.netlift")))
    assert fish(other.store) == fish(tablet.store) == 14


def test_it_warns_before_sending_anything_over_plain_http_to_another_machine(drive, tablet, monkeypatch):
    monkeypatch.setattr("netlift_app.sync.link.Link._exchange", lambda *_: pytest.fail("it was sent"))
    app = drive(tablet)
    app.tap("sync", "pair")
    app.fill(link="http://nets.invalid/AAAA-AAAA")
    app.tap("save")
    assert "plain HTTP" in app.dialog.words
    app.tap("Cancel")
    assert not tablet.server_url


def test_taps_go_on_while_a_sync_hangs(drive, tablet, server):
    with closing(Proxy(server.port)) as proxy:
        add_lift(server.pair(tablet, proxy.url).store, add_survey(tablet.store), 1, 5)
        release = threading.Event()
        proxy.faults = [lambda request: release.wait() and proxy.forward(request)]
        app = drive(tablet)
        app.tap("sync", "Sync now", wait=False)
        assert "Syncing" in app.words()
        app.tap("back", "Long Lake", "station 1", "unmarked", "unmarked", wait=False)
        assert "2 fish in this lift" in app.words()
        release.set()
        app.tap("back")
        app.tap("sync", "Sync now")
    with server.store() as office:
        assert fish(office) == 7


def test_the_driver_starts_the_app_once(drive, tablet, monkeypatch):
    starts = []
    monkeypatch.setattr("netlift_app.position.positions.Positions.start", lambda positions: starts.append(positions))
    drive(tablet)
    assert len(starts) == 1
