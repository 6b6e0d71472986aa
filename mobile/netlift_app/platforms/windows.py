"""Windows tablets and laptops."""

import ctypes
import os
from ctypes import wintypes
from typing import Any

from netlift_app.platforms.interface import Platform

_FRAME = (16, 40)  # what the border and the title bar add to a window's width and height
_UNSCALED_DPI = 96
_SPI_GETWORKAREA, _SM_MAXIMUMTOUCHES, _SM_CONVERTIBLESLATEMODE = 48, 95, 0x2003


class Windows(Platform):
    needs_fingers_passed_on = True

    def configure_window(self, config: Any) -> None:
        super().configure_window(config)
        # Each finger is passed on as a touch, so SDL must not make a click of the first as well.
        os.environ["SDL_TOUCH_MOUSE_EVENTS"] = "0"
        for side, room, frame in zip(("width", "height"), self.work_area(), _FRAME, strict=True):
            if 0 < room - frame < config.getint("graphics", side):
                config.set("graphics", side, str(room - frame))
                config.set("graphics", "window_state", "maximized")  # which also follows a tablet as it is turned

    def work_area(self) -> tuple[int, int]:
        """The screen less its taskbar, in the units of a window's size: 1920 pixels at 150% are 1280."""
        area = wintypes.RECT()
        _user32().SystemParametersInfoW(_SPI_GETWORKAREA, 0, ctypes.byref(area), 0)
        scale = _user32().GetDpiForSystem() / _UNSCALED_DPI
        return int((area.right - area.left) / scale), int((area.bottom - area.top) / scale)

    def needs_screen_keys(self, *, by_finger: bool) -> bool:
        """Windows raises no keyboard for Kivy. A pen counts as a mouse, so a bare tablet always gets one."""
        metric = _user32().GetSystemMetrics
        return by_finger or (metric(_SM_MAXIMUMTOUCHES) > 0 and metric(_SM_CONVERTIBLESLATEMODE) == 0)


def _user32() -> Any:
    return ctypes.WinDLL("user32")  # type: ignore[attr-defined, unused-ignore]
