"""android.location, and the clock that it goes by."""

from tests.support.android.bridge import Collection, JavaObject, require, signature

FINE, COARSE = "android.permission.ACCESS_FINE_LOCATION", "android.permission.ACCESS_COARSE_LOCATION"
ONE, SEVERAL = ("onLocationChanged", "(Landroid/location/Location;)V"), ("onLocationChanged", "(Ljava/util/List;)V")
_LOCATION_LISTENER = {
    ONE,
    SEVERAL,
    ("onFlushComplete", "(I)V"),
    ("onProviderEnabled", "(Ljava/lang/String;)V"),
    ("onProviderDisabled", "(Ljava/lang/String;)V"),
    ("onStatusChanged", "(Ljava/lang/String;ILandroid/os/Bundle;)V"),
}
_NOW_NANOS = 7000 * 10**9


class SystemClock(JavaObject):
    @signature("()J")
    def elapsedRealtimeNanos(self):
        return _NOW_NANOS


class Looper(JavaObject):
    java_types = ("android/os/Looper",)

    @signature("()Landroid/os/Looper;")
    def getMainLooper(self):
        return self


class Location(JavaObject):
    def __init__(self, latitude, seconds_old=0, accuracy=5.0):
        self._latitude, self._seconds_old, self._accuracy = latitude, seconds_old, accuracy

    @signature("()D")
    def getLatitude(self):
        return self._latitude

    @signature("()D")
    def getLongitude(self):
        return -84.11

    @signature("()Z")
    def hasAccuracy(self):
        return True

    @signature("()F")
    def getAccuracy(self):
        return self._accuracy

    @signature("()J")
    def getElapsedRealtimeNanos(self):
        return _NOW_NANOS - self._seconds_old * 10**9


class LocationManager(JavaObject):
    def __init__(self, granted):
        self._granted = granted
        self.providers, self.is_on, self.listeners = ["passive", "network", "gps"], True, []

    @signature("()Ljava/util/List;")
    def getAllProviders(self):
        return Collection(*self.providers)

    @signature("(Ljava/lang/String;)Z")
    def isProviderEnabled(self, provider):
        return self.is_on and provider in self.providers

    @signature("(Ljava/lang/String;JFLandroid/location/LocationListener;Landroid/os/Looper;)V")
    def requestLocationUpdates(self, provider, min_time_ms, min_distance_m, listener, looper):
        require(FINE in self._granted and provider in self.providers and looper, "updates cannot be asked for")
        require(set(listener.methods) == _LOCATION_LISTENER, "the listener lacks a method")
        self.listeners.append(listener)

    @signature("(Landroid/location/LocationListener;)V")
    def removeUpdates(self, listener):
        self.listeners.remove(listener)

    def call_listener(self, method, argument):
        (listener,) = self.listeners
        listener.methods[method](argument)
