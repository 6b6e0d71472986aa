"""What the app asks of a platform. The answers here are those of a plain desktop, and each platform changes some."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

import platformdirs

from netlift_app.platforms.documents import Picker
from netlift_app.position.fix import Source


class Platform:
    # Files

    def home(self) -> Path:
        """The folder of the tablet's records."""
        return platformdirs.user_data_path("Netlift", appauthor=False) / "tablet"

    def picker(self) -> Picker | None:
        """None where files have paths, and the app's own screen chooses them."""
        return None

    # The window and its touches

    def configure_window(self, config: Any) -> None:
        """`config` is Kivy's, before the window is made."""
        # A desktop touch screen reports each tap twice, as a touch and as a click, which would count two fish.
        for provider in config.options("input"):
            config.remove_option("input", provider)
        config.set("input", "mouse", "mouse,disable_multitouch")
        config.set("graphics", "width", "1280")
        config.set("graphics", "height", "800")

    needs_fingers_passed_on = False  # whether Kivy leaves out the touches that SDL reports

    def keep_awake(self, window: Any, *, awake: bool) -> None:
        """On Android, SDL makes this the window's flag to keep the screen on, which needs no permission."""
        window.allow_screensaver = not awake

    # The keyboard

    reads_text_from_keys = False  # if so, the tally never asks the system for text

    def text_of_key(self, key: int, modifiers: Sequence[str]) -> str:
        """What a hardware key types, where text is read from keys. `key` and `modifiers` are Kivy's."""
        return ""

    def needs_screen_keys(self, *, by_finger: bool) -> bool:
        """Whether the app must show its own keyboard for a field that was just tapped or clicked."""
        return False

    # Position

    has_own_gps = False

    def own_gps(self) -> Source | None:
        return None

    def ask_to_use_own_gps(self) -> None:
        """The system may put a question to the crew."""

    # Sound

    def loading_sounds(self) -> AbstractContextManager[None]:
        return nullcontext()

    def vibrate(self, pattern: Sequence[int]) -> None:
        """Milliseconds off, on, off, and so on. A device with no vibrator does without."""

    # Serial ports

    serial_ports_have_speed = True  # False for paired Bluetooth devices, which have no speed and no name to type

    def ask_to_use_serial_ports(self) -> None:
        """The system may put a question to the crew. Call it when they look for a device."""

    def serial_advice(self) -> str:
        """What the crew must do for a device to be among `serial_ports`. Blank if they need only plug it in."""
        return ""

    def serial_ports(self) -> dict[str, str]:
        """The name of each, and what is plugged into it if that is known."""
        from serial.tools.list_ports import comports

        return {port.device: "" if port.description == "n/a" else port.description for port in sorted(comports())}

    def open_serial(self, port: str, baud: int, timeout: float) -> Any:
        """A context manager with pyserial's `in_waiting` and `read`. It raises an error when the link is lost.

        A `NetliftError` is in the crew's words already.
        """
        import serial

        return serial.Serial(port, baud, timeout=timeout, exclusive=True)
