"""Slowing down the guessing of pairing codes and passwords."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from netlift.errors import NetliftError
from netlift.wording import counted

WINDOW_SECONDS = 300
PER_CALLER, IN_ALL = 10, 100  # failures within the window


class ThrottledError(NetliftError):
    def __init__(self, seconds: int) -> None:
        super().__init__(f"Too many wrong tries, so wait {counted(math.ceil(seconds / 60), 'minute')} and try again.")
        self.seconds = seconds


class Throttle:
    def __init__(self) -> None:
        self._failures: list[tuple[float, str]] = []
        self._lock = threading.Lock()

    @contextmanager
    def attempt(self, caller: str) -> Iterator[None]:
        """An attempt counts as a failure until it has succeeded, so that guesses made in parallel are counted too."""
        now = time.monotonic()
        with self._lock:
            self._failures = [(when, who) for when, who in self._failures if when > now - WINDOW_SECONDS]
            own = [when for when, who in self._failures if who == caller]
            if len(own) >= PER_CALLER or len(self._failures) >= IN_ALL:
                oldest = own[0] if len(own) >= PER_CALLER else self._failures[0][0]
                raise ThrottledError(math.ceil(oldest + WINDOW_SECONDS - now))
            self._failures.append((now, caller))
        yield
        with self._lock:
            if (now, caller) in self._failures:
                self._failures.remove((now, caller))
