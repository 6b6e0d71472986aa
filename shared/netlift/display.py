"""Whether a window can be opened, found out without importing Kivy."""

import os
import sys


def has_display() -> bool:
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER"))
    return named or sys.platform in ("win32", "darwin")
