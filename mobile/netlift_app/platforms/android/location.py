"""Positions from the satellite receiver in an Android tablet."""

from collections.abc import Callable
from functools import cache
from typing import Any

from netlift.records.outline import Position
from netlift_app import uptime
from netlift_app.platforms.android.java import activity, java_class
from netlift_app.position.fix import Fix

PRECISE = "android.permission.ACCESS_FINE_LOCATION"
APPROXIMATE = "android.permission.ACCESS_COARSE_LOCATION"  # from Android 12, the two must be asked for together
PROVIDER = "gps"  # the others guess from masts and Wi-Fi, which would put the boat on the shore
WORST_ACCURACY_M = 50
_EVERY_MS, _EVERY_METRES = 1000, 0.0  # a boat that lies still needs fresh fixes too

_SEARCHING = "The tablet is looking for satellites. It needs a view of the sky."


def ask_permission() -> None:
    """Android shows its own question. `AndroidLocation` finds the answer when it next looks."""
    if not activity().checkCurrentPermission(PRECISE):
        activity().requestPermissions([PRECISE, APPROXIMATE])


@cache  # Java holds only the listener's address, and may call it after it is removed, so it must never be freed
def _listener(on_location: Callable[[Any], None]) -> Any:
    from jnius import PythonJavaClass, java_method

    class Listener(PythonJavaClass):
        """pyjnius does not fall back on an interface's default methods, so every one is here."""

        __javainterfaces__ = ("android/location/LocationListener",)

        @java_method("(Landroid/location/Location;)V", name="onLocationChanged")
        def on_one(self, location: Any) -> None:
            on_location(location)

        @java_method("(Ljava/util/List;)V", name="onLocationChanged")
        def on_several(self, locations: Any) -> None:
            """Android 12 and later call this one, with the oldest first."""
            for index in range(locations.size()):
                on_location(locations.get(index))

        @java_method("(I)V", name="onFlushComplete")
        def on_flushed(self, request_code: int) -> None:
            pass

        @java_method("(Ljava/lang/String;)V", name="onProviderEnabled")
        def on_enabled(self, provider: str) -> None:
            pass

        @java_method("(Ljava/lang/String;)V", name="onProviderDisabled")
        def on_disabled(self, provider: str) -> None:
            pass

        @java_method("(Ljava/lang/String;ILandroid/os/Bundle;)V", name="onStatusChanged")
        def on_status(self, provider: str, status: int, extras: Any) -> None:
            pass

    return Listener()


class AndroidLocation:
    def __init__(self) -> None:
        self._fix: Fix | None = None
        self._manager: Any = None  # Android's LocationManager, once it has our listener
        self._system_clock: Any = None
        self._trouble = ""
        self.keep_listening()

    def latest(self) -> Fix | None:
        return None if self._trouble else self._fix

    def why_no_fix(self) -> str:
        return self._trouble or _SEARCHING

    def keep_listening(self) -> None:
        """The permission may be given, and Location turned on or off, at any time."""
        try:
            self._trouble = self._listen()
        except Exception as error:  # Java's exceptions have no class that can be named without jnius
            self._trouble = f"Android's location service failed: {error}"

    def _listen(self) -> str:
        """Returns what stands in the way, or blank."""
        if not activity().checkCurrentPermission(PRECISE):
            return "Netlift may not use the precise location. Allow it in Android's Settings, under Apps."
        if self._manager is None:
            manager = activity().getSystemService("location")
            if not manager.getAllProviders().contains(PROVIDER):
                return "This tablet has no GPS of its own."
            self._system_clock = java_class("android.os.SystemClock")
            looper = java_class("android.os.Looper").getMainLooper()
            manager.requestLocationUpdates(PROVIDER, _EVERY_MS, _EVERY_METRES, _listener(self._take), looper)
            self._manager = manager
        if not self._manager.isProviderEnabled(PROVIDER):
            return "Location is turned off. Turn it on in Android's Settings."
        return ""

    def _take(self, location: Any) -> None:
        """On Android's main thread. It may hand over its last known location, so the age is read from each one."""
        if location.hasAccuracy() and location.getAccuracy() > WORST_ACCURACY_M:
            return
        now = uptime.seconds()
        age = (self._system_clock.elapsedRealtimeNanos() - location.getElapsedRealtimeNanos()) / 1e9
        self._fix = Fix(Position(location.getLongitude(), location.getLatitude()), now - age)

    def stop(self) -> None:
        if self._manager is not None:
            self._manager.removeUpdates(_listener(self._take))
