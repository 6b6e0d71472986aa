"""Tells a new press of a key from the repeats of one that is held down. Kivy reports both alike."""

from dataclasses import dataclass

SHORTEST_DELAY = 0.15  # seconds: no keyboard starts to repeat sooner
LONGEST_DELAY = 2.0  # seconds: a key that is silent for longer was let go, and its release was lost


@dataclass
class _Press:
    last_heard: float
    repeating: bool = False


class HeldKeys:
    def __init__(self) -> None:
        self._down: dict[int, _Press] = {}
        self.is_repeat = False  # of the latest key, and so of the text that follows it

    def press(self, key: int, now: float) -> None:
        earlier = self._down.get(key)
        if earlier is None or now - earlier.last_heard > LONGEST_DELAY:
            self.is_repeat = False
        elif _may_be_in_a_tag(key) and not earlier.repeating:
            # A tag reader can send "00" so fast that the release between the two is not reported.
            self.is_repeat = now - earlier.last_heard >= SHORTEST_DELAY
        else:
            self.is_repeat = True
        self._down[key] = _Press(now, self.is_repeat)

    def release(self, key: int) -> None:
        self._down.pop(key, None)
        self.is_repeat = False


def _may_be_in_a_tag(key: int) -> bool:
    is_keypad_digit = 256 <= key <= 265
    return ord("!") <= key <= ord("~") or is_keypad_digit
