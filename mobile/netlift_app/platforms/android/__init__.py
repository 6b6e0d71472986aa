"""Android tablets and phones. This has never been run on a device."""

import logging
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from netlift_app.platforms.android import bluetooth, keys, location
from netlift_app.platforms.android.java import activity
from netlift_app.platforms.android.picker import AndroidPicker
from netlift_app.platforms.interface import Platform
from netlift_app.position.fix import Source

_DO_NOT_REPEAT = -1


class Android(Platform):
    # Files

    def home(self) -> Path:
        """Beside the app's code, not in it: an update replaces that folder."""
        return Path(activity().getFilesDir().getAbsolutePath(), "tablet")

    def picker(self) -> AndroidPicker:
        return self._picker

    @cached_property
    def _picker(self) -> AndroidPicker:
        return AndroidPicker()

    # The window and its touches

    def configure_window(self, config: Any) -> None:
        """Kivy's own settings suit Android."""

    # The keyboard

    reads_text_from_keys = True

    def text_of_key(self, key: int, modifiers: Sequence[str]) -> str:
        return keys.text_of_key(key, modifiers)

    # Position

    has_own_gps = True

    def own_gps(self) -> Source:
        return location.AndroidLocation()

    def ask_to_use_own_gps(self) -> None:
        location.ask_permission()

    # Sound

    def vibrate(self, pattern: Sequence[int]) -> None:
        if self._vibrator:
            self._vibrator.vibrate(list(pattern), _DO_NOT_REPEAT)

    @cached_property
    def _vibrator(self) -> Any:
        try:
            vibrator = activity().getSystemService("vibrator")
            return vibrator if vibrator.hasVibrator() else None
        except Exception:  # Java's exceptions have no class that can be named without jnius
            logging.getLogger(__name__).warning("Vibration is not available", exc_info=True)
            return None

    # Serial ports

    serial_ports_have_speed = False

    def ask_to_use_serial_ports(self) -> None:
        bluetooth.ask_permission()

    def serial_advice(self) -> str:
        return bluetooth.advice()

    def serial_ports(self) -> dict[str, str]:
        return bluetooth.paired_devices()

    def open_serial(self, port: str, baud: int, timeout: float) -> Any:
        return bluetooth.open_link(port, timeout)
