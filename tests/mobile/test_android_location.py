"""Android's location service, against a stand-in that has only the real methods and checks their arguments."""

import sys
from types import SimpleNamespace

import pytest

from netlift_app import platforms
from netlift_app.platforms.android import Android as AndroidPlatform
from netlift_app.platforms.android.location import ask_permission
from netlift_app.position.positions import ANDROID, OFF, Positions, SourceChoice
from tests.support.records import add_survey

FINE, COARSE = "android.permission.ACCESS_FINE_LOCATION", "android.permission.ACCESS_COARSE_LOCATION"
ONE, SEVERAL = ("onLocationChanged", "(Landroid/location/Location;)V"), ("onLocationChanged", "(Ljava/util/List;)V")
LOCATION_LISTENER = {
    ONE,
    SEVERAL,
    ("onFlushComplete", "(I)V"),
    ("onProviderEnabled", "(Ljava/lang/String;)V"),
    ("onProviderDisabled", "(Ljava/lang/String;)V"),
    ("onStatusChanged", "(Ljava/lang/String;ILandroid/os/Bundle;)V"),
}
NOW_NANOS = 7000 * 10**9


def java_method(signature, name=None):
    def mark(method):
        method.java = (name or method.__name__, signature)
        return method

    return mark


class PythonJavaClass:
    def __init__(self):
        members = [getattr(self, name) for name in dir(self)]
        self.methods = {member.java: member for member in members if hasattr(member, "java")}


def java_list(*items):
    return SimpleNamespace(size=lambda: len(items), get=items.__getitem__, contains=items.__contains__)


def location(latitude, seconds_old=0, accuracy=5.0):
    return SimpleNamespace(
        getLatitude=lambda: latitude,
        getLongitude=lambda: -84.11,
        hasAccuracy=lambda: True,
        getAccuracy=lambda: accuracy,
        getElapsedRealtimeNanos=lambda: NOW_NANOS - seconds_old * 10**9,
    )


class Android:
    """Both the activity and its LocationManager."""

    def __init__(self):
        self.granted, self.asked, self.listeners = {FINE}, [], []
        self.providers, self.is_on = ["passive", "network", "gps"], True

    def checkCurrentPermission(self, permission, /):
        return permission in self.granted

    def requestPermissions(self, permissions, /):
        self.asked.append(set(permissions))

    def getSystemService(self, name, /):
        return self if name == "location" else None

    def getAllProviders(self):
        return java_list(*self.providers)

    def isProviderEnabled(self, provider, /):
        return self.is_on and provider in self.providers

    def requestLocationUpdates(self, provider, min_time_ms, min_distance_m, listener, looper, /):
        assert FINE in self.granted and provider in self.providers and looper == "main looper"
        assert (type(min_time_ms), type(min_distance_m)) == (int, float)
        assert list(listener.__javainterfaces__) == ["android/location/LocationListener"]
        assert set(listener.methods) == LOCATION_LISTENER
        self.listeners.append(listener)

    def removeUpdates(self, listener, /):
        self.listeners.remove(listener)

    def call(self, method, argument):
        (listener,) = self.listeners
        listener.methods[method](argument)


@pytest.fixture
def android(monkeypatch):
    android = Android()
    classes = {
        "org.kivy.android.PythonActivity": SimpleNamespace(mActivity=android),
        "android.os.Looper": SimpleNamespace(getMainLooper=lambda: "main looper"),
        "android.os.SystemClock": SimpleNamespace(elapsedRealtimeNanos=lambda: NOW_NANOS),
    }
    jnius = SimpleNamespace(autoclass=classes.__getitem__, PythonJavaClass=PythonJavaClass, java_method=java_method)
    monkeypatch.setitem(sys.modules, "jnius", jnius)
    monkeypatch.setattr(platforms, "current", AndroidPlatform())
    return android


def chosen(tablet):
    positions = Positions(tablet)
    positions.choose(SourceChoice(ANDROID))
    return positions


def test_it_waits_for_the_permission_and_for_location_to_be_on(android, tablet):
    android.granted, android.is_on = {COARSE}, False
    positions = chosen(tablet)
    ask_permission()
    assert android.asked == [{FINE, COARSE}] and "may not use the precise location" in positions.state_in_words()
    android.granted.add(FINE)
    assert positions.poll() and "Location is turned off" in positions.state_in_words()
    android.is_on = True
    assert positions.poll() and "looking for satellites" in positions.state_in_words()
    android.call(ONE, location(42.34))
    assert positions.poll() and positions.state_in_words() == "The boat is at 42.34000° N, 84.11000° W."
    assert not positions.poll()
    positions.choose(SourceChoice(OFF))
    assert android.listeners == [] and positions.current() is None


def test_a_last_known_or_rough_location_is_no_fix(android, tablet):
    positions = chosen(tablet)
    for poor in (location(42.1, seconds_old=3600), location(42.2, accuracy=400.0)):
        android.call(ONE, poor)
        assert positions.current() is None
    android.call(SEVERAL, java_list(location(42.3, seconds_old=2), location(42.4)))
    assert positions.current().position == (-84.11, 42.4)


def test_a_tablet_with_no_gps_or_a_failing_service_says_so(android, tablet, monkeypatch):
    android.providers.remove("gps")
    assert "no GPS of its own" in chosen(tablet).state_in_words()
    monkeypatch.setitem(sys.modules, "jnius", None)
    assert "location service failed" in chosen(tablet).state_in_words()


def test_the_permission_is_asked_for_only_when_the_tablets_gps_is_chosen(android, drive, tablet, monkeypatch):
    android.granted = set()
    add_survey(tablet.store)
    app = drive(tablet)
    app.tap("Long Lake", "Plan", "position")
    assert android.asked == []
    app.tap("android")
    assert android.asked == [{FINE, COARSE}] and "Allow it in Android's Settings" in app.words()
