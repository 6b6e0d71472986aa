"""The GPS and the vibrator of a simulated Android tablet."""

import sys

from netlift_app import platforms
from netlift_app.platforms.android.location import ask_permission
from netlift_app.position.positions import ANDROID, OFF, Positions, SourceChoice
from tests.support.android.bridge import Collection
from tests.support.android.location import COARSE, FINE, ONE, SEVERAL, Location
from tests.support.records import add_survey


def chosen(tablet):
    positions = Positions(tablet)
    positions.choose(SourceChoice(ANDROID))
    return positions


def test_it_waits_for_the_permission_and_for_location_to_be_on(android, tablet):
    android.granted ^= {FINE, COARSE}
    android.location.is_on = False
    positions = chosen(tablet)
    ask_permission()
    assert android.asked == [{FINE, COARSE}] and "may not use the precise location" in positions.state_in_words()
    android.granted.add(FINE)
    assert positions.poll() and "Location is turned off" in positions.state_in_words()
    android.location.is_on = True
    assert positions.poll() and "looking for satellites" in positions.state_in_words()
    android.location.call_listener(ONE, Location(42.34))
    assert positions.poll() and positions.state_in_words() == "The boat is at 42.34000° N, 84.11000° W."
    assert not positions.poll()
    positions.choose(SourceChoice(OFF))
    assert android.location.listeners == [] and positions.current() is None


def test_a_last_known_or_rough_location_is_no_fix(android, tablet):
    positions = chosen(tablet)
    for poor in (Location(42.1, seconds_old=3600), Location(42.2, accuracy=400.0)):
        android.location.call_listener(ONE, poor)
        assert positions.current() is None
    android.location.call_listener(SEVERAL, Collection(Location(42.3, seconds_old=2), Location(42.4)))
    assert positions.current().position == (-84.11, 42.4)


def test_a_tablet_with_no_gps_or_a_failing_service_says_so(android, tablet, monkeypatch):
    android.location.providers.remove("gps")
    assert "no GPS of its own" in chosen(tablet).state_in_words()
    monkeypatch.setitem(sys.modules, "jnius", None)
    assert "location service failed" in chosen(tablet).state_in_words()


def test_the_permission_is_asked_for_only_when_the_tablets_gps_is_chosen(android, drive, tablet, monkeypatch):
    android.granted.clear()
    add_survey(tablet.store)
    app = drive(tablet)
    app.tap("Long Lake", "Plan", "position")
    assert android.asked == []
    app.tap("android")
    assert android.asked == [{FINE, COARSE}] and "Allow it in Android's Settings" in app.words()


def test_a_pattern_reaches_the_vibrator(android):
    platforms.current.vibrate((0, 40, 60, 40))
    assert android.vibrator.felt == [[0, 40, 60, 40]]
