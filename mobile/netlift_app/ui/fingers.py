"""Every finger on a desktop's touch screen, so that a resting thumb blocks no tap.

SDL reports each finger, but Kivy listens only on Android and iOS. Its `wm_touch` is not used, because that reads the
screen beside SDL, and a tap that both report would count two fish.
"""

from typing import Any

from kivy.core.window import Window
from kivy.core.window.window_sdl2 import SDL2MotionEventProvider

_FINGER_EVENTS = ("fingerdown", "fingermotion", "fingerup")


class _PassingFingersOn:
    """Stands between Kivy's window and SDL's, and queues each finger's events as Kivy does on Android."""

    def __init__(self, sdl_window: Any) -> None:
        self._sdl_window = sdl_window

    def __getattr__(self, name: str) -> Any:
        return getattr(self._sdl_window, name)

    def poll(self) -> Any:
        event = self._sdl_window.poll()
        if event and event[0] in _FINGER_EVENTS:
            SDL2MotionEventProvider.q.appendleft(event)
            return None  # to Kivy, an event of no interest
        return event


def hear_every_finger() -> None:
    if not isinstance(Window._win, _PassingFingersOn):
        Window._win = _PassingFingersOn(Window._win)
