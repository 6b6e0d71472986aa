"""A simulated touch screen, which puts its events in the queue of the SDL that Kivy has loaded."""

import ctypes
import struct
import sysconfig
from pathlib import Path

from tests.support.driver import BETWEEN_TAPS, Window
from tests.support.systems import IS_WINDOWS

_FINGER_DOWN, _FINGER_UP, _EVENT_BYTES = 0x700, 0x701, 56


def sdl():
    if IS_WINDOWS:
        return ctypes.CDLL("SDL2.dll")
    return ctypes.CDLL(str(next(Path(sysconfig.get_path("platlib")).glob("[Kk]ivy.libs/libSDL2-2*"))))


class Finger:
    def __init__(self, app, number):
        self._app, self._number = app, number

    def _send(self, kind):
        x, y = self._place
        event = struct.pack("IIqqfffff", kind, 0, 1, self._number, x / Window.width, 1 - y / Window.height, 0, 0, 1)
        assert sdl().SDL_PushEvent(event.ljust(_EVENT_BYTES, b"\0")) == 1

    def press(self, x, y):
        self._app.wait(BETWEEN_TAPS)
        self._place = x, y
        self._send(_FINGER_DOWN)

    def lift(self):
        self._send(_FINGER_UP)

    def tap(self, widget, *, within_a_frame=False):
        self.press(*self._app.reach(widget))
        if not within_a_frame:
            hear(self._app)
        self.lift()
        hear(self._app)
        self._app.wait(0.25)  # a scrolling page passes the release on a moment later


def hear(app):
    """Let the app take what is in SDL's queue."""
    Window.mainloop()
    app.settle()
