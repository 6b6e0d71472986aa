"""The boat's position, from a serial port to the record of a set."""

import sys
from datetime import UTC, datetime
from types import SimpleNamespace

import pytest

from netlift.forms.day_board import day_board
from netlift.records import NetSet, Station, Survey
from netlift.records.outline import Position
from netlift_app import serial_lines, uptime
from netlift_app.position.fix import Fix
from netlift_app.position.nearest import distance_in_words, nearest_first
from netlift_app.position.positions import RECEIVER, Positions, SourceChoice
from tests.support.receivers import SimulatedReceiver, wait_until
from tests.support.records import add_survey

LATITUDES = {"1": 42.30, "2": 42.32, "3": 42.34}  # 2,224 m apart


@pytest.fixture
def survey(tablet):
    survey = add_survey(tablet.store, units="metric")
    for code, latitude in LATITUDES.items():
        tablet.store.add(Station(survey=survey.id, code=code, latitude=latitude, longitude=-84.11))
    tablet.store.add(Station(survey=survey.id, code="4"))
    return survey


@pytest.fixture
def receiver(tmp_path, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("Windows has no pseudo-terminals")
    monkeypatch.setattr(serial_lines, "RETRY_AFTER", 0.05)
    receiver = SimulatedReceiver(tmp_path / "gps")
    yield receiver
    receiver.unplug()


@pytest.fixture
def sleep_for(monkeypatch):
    """Moves the uptime on, as a tablet's sleep does."""
    real, slept = uptime.seconds, []
    monkeypatch.setattr(uptime, "seconds", lambda: real() + sum(slept))
    return slept.append


def boat_at(app, latitude):
    """A source whose fix is always new, and then a second for the app to notice."""
    app.app.positions.source = SimpleNamespace(
        latest=lambda: Fix(Position(-84.11, latitude), uptime.seconds()) if latitude else None,
        why_no_fix=lambda: "",
        keep_listening=lambda: None,
        stop=lambda: None,
    )
    app.wait(1.1)


def latitudes_of_sets(tablet, survey):
    return {each.station: each.latitude for each in tablet.store.every(NetSet, survey.id) if not each.planned}


def test_a_replayed_track_sets_a_net_and_an_old_fix_does_not(drive, tablet, survey, receiver, sleep_for):
    def sail_to(north, words):
        def each_moment():
            receiver.report(north)
            app.wait(1.1)

        wait_until(lambda: words in app.words(), each_moment)

    app = drive(tablet)
    app.tap("Long Lake", "Set a net")
    assert "fix" not in app.words() and "boat" not in app.words()
    app.tap("back", "Plan", "position", "Type a receiver's port")
    app.fill(port=str(receiver.port))
    app.tap("save")
    wait_until(lambda: "Nothing is connected" in app.words(), lambda: app.wait(1.1))

    receiver.plug_in()
    app = drive(tablet)  # the choice is remembered
    app.tap("Long Lake", "Set a net")
    assert "No fix" in app.words()
    sail_to("4218.0000", "Nearest: station 1, 0 m away")
    sail_to("4219.5000", "Nearest: station 2, 560 m away")
    sail_to("4220.3700", "Nearest: station 3, 60 m away")
    app.tap("nearest station")
    (made,) = tablet.store.every(NetSet, survey.id)
    assert (made.station, made.latitude, made.longitude) == ("3", 42.3395, -84.11)

    app.tap("Set a net")
    sleep_for(3600)
    app.tap("station 4")
    assert latitudes_of_sets(tablet, survey) == {"3": 42.3395, "4": None}


def test_a_receiver_that_is_unplugged_or_loses_the_sky_has_no_fix_until_it_is_back(tablet, receiver):
    positions = Positions(tablet)
    positions.choose(SourceChoice(RECEIVER, str(receiver.port)))
    receiver.plug_in()
    wait_until(lambda: "try another speed" in positions.state_in_words())
    receiver.send("\xff\xfe noise")
    wait_until(positions.current, lambda: receiver.report("4220.4000"))
    receiver.report("4220.4000", quality=0)
    wait_until(lambda: "looking for satellites" in positions.state_in_words())
    receiver.unplug()
    wait_until(lambda: "Nothing is connected" in positions.state_in_words())
    receiver.plug_in()
    wait_until(positions.current, lambda: receiver.report("4218.0000"))
    assert positions.current().position == pytest.approx((-84.11, 42.3))
    positions.stop()


def test_a_line_that_waited_in_the_port_through_a_sleep_shows_its_age(receiver, sleep_for):
    ages = {}

    def take(line):
        ages[line.text] = uptime.seconds() - line.arrived_after
        if line.text == "before":
            receiver.send("during\r\n")
            sleep_for(3600)
            wait_until(receiver.has_unread_text)

    receiver.plug_in()
    reader = serial_lines.LineReader(str(receiver.port), 4800, take)
    wait_until(lambda: not reader.trouble)
    receiver.send("before\r")
    wait_until(lambda: "during" in ages)
    reader.stop()
    assert ages["before"] < 3600 < ages["during"]


def test_a_set_far_from_its_station_is_asked_about_and_another_days_set_takes_no_fix(drive, tablet, survey):
    today = datetime.now(UTC).date()
    tablet.store.add(NetSet(survey=survey.id, day=today, station="1", planned=True, latitude=42.301, longitude=-84.11))
    app = drive(tablet)
    app.tap("Long Lake")
    boat_at(app, 42.31)
    app.tap("set 1")
    assert "The boat is 1.0 km from station 1" in app.words()
    app.tap("At station 1", "Set a net", "station 2")
    boat_at(app, None)
    app.tap("Here, where the boat is")
    assert "has been lost" in app.words()
    boat_at(app, 42.311)
    app.tap("Cancel", "station 2", "Here, where the boat is", "Set a net", "store position", "station 4")
    assert latitudes_of_sets(tablet, survey) == {"1": 42.301, "2": 42.311, "4": None}

    boat_at(app, 42.3401)
    app.tap("day before", "Set a net", "station 3")
    assert latitudes_of_sets(tablet, survey)["3"] == 42.34


def test_a_move_stores_the_fix_and_a_cancelled_one_pulls_nothing(drive, tablet, survey):
    tablet.store.add(NetSet(survey=survey.id, day=datetime.now(UTC).date(), station="1"))
    app = drive(tablet)
    app.tap("Long Lake", "net 1")
    boat_at(app, 42.30)
    app.tap("Move it", "nearest station")
    assert "2.2 km from station 2" in app.words()
    app.tap("Cancel")
    assert [net.station for net in day_board(tablet.store, survey.id).nets] == ["1"]
    boat_at(app, 42.3203)
    app.tap("station 2")
    assert [(net.station, net.net_set.latitude) for net in day_board(tablet.store, survey.id).nets] == [("2", 42.3203)]


def test_nets_are_ordered_by_where_they_were_set_or_else_by_their_station(tablet, survey):
    today = datetime.now(UTC).date()
    tablet.store.add_all(NetSet(survey=survey.id, day=today, station=code) for code in "234")
    tablet.store.add(NetSet(survey=survey.id, day=today, station="1", latitude=42.33, longitude=-84.11))
    board = day_board(tablet.store, survey.id)
    fix = Fix(Position(-84.11, 42.34), uptime.seconds())
    assert [net.station for net in nearest_first(board.nets, board.plan, fix)] == ["3", "1", "2", "4"]
    assert nearest_first(board.nets, board.plan, None) == board.nets


def test_distances_are_in_feet_and_miles_where_fish_are_in_inches():
    survey = Survey(name="Long Lake")
    assert [distance_in_words(metres, survey) for metres in (30.48, 3218.7)] == ["100 ft", "2.0 mi"]


def test_a_boat_that_is_still_at_the_last_net_does_not_give_its_position_to_the_next(drive, tablet, survey):
    tablet.store.add(Station(survey=survey.id, code="5", latitude=42.301, longitude=-84.11))  # 111 m from station 1
    tablet.store.add(NetSet(survey=survey.id, day=datetime.now(UTC).date(), station="1"))
    app = drive(tablet)
    app.tap("Long Lake", "net 1")
    boat_at(app, 42.30)
    app.tap("Move it", "station 5")
    assert "The boat is 110 m from station 5, and nearer to station 1." in app.words()
    app.tap("At station 5", "net 5", "Move it", "station 4")
    assert "The boat may still be at station 5." in app.words()
    app.tap("At station 4", "Set a net", "station 5")
    assert "nearer to station 1" in app.words()
    app.tap("Cancel", "station 1")
    assert latitudes_of_sets(tablet, survey) == {"1": 42.30, "5": 42.301, "4": None}
