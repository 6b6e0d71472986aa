"""Passes instruments' readings to the screen in view, and tells the crew of those that no screen took."""

from collections.abc import Callable
from typing import Any

from kivy.clock import Clock

from netlift_app import signals
from netlift_app.instruments.devices import Arrival, Devices
from netlift_app.instruments.wedge import QuickKeys
from netlift_app.ui.screens.base import AppInterface
from netlift_app.ui.screens.tally.signaller import Signaller
from netlift_app.ui.widgets.fields import TextField
from netlift_app.ui.widgets.lists import Dialog


class DeviceWatch:
    def __init__(self, app: AppInterface, dialog: Callable[[], Dialog | None]) -> None:
        self._app, self._dialog = app, dialog
        self.devices = Devices(app.tablet, app.positions, app.deliver, self._offer, self._sound_alarm)
        self._quick_keys = QuickKeys()

    def _offer(self, arrival: Arrival) -> bool:
        return not self._dialog() and self._app.screen.on_arrival(arrival)

    def _sound_alarm(self) -> None:
        Signaller(self._app.tablet).give(signals.QUESTION)

    def check(self) -> None:
        """Called every second."""
        screen = self._app.screen
        screen.on_devices()
        if not self._dialog() and (missed := self.devices.take_missed()) and not screen.show_notice(missed):
            Dialog(missed, [("OK", None)], "dead")

    def on_key_down(self, _window: Any, key: int, *_: Any) -> None:
        if self._quick_keys.completes_a_run(key, Clock.time()) and not self._is_typing_taken():
            self.devices.miss("a line that an instrument typed with no tally in view")

    def _is_typing_taken(self) -> bool:
        screen = self._app.screen
        if self._dialog():
            return False
        return screen.takes_typing or any(isinstance(each, TextField) and each.focus for each in screen.walk())
