"""A thread for slow work, so that nothing freezes a tap."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

Task = tuple[Callable[[], Any], Callable[[Any], None], Callable[[Exception], None]]


class Worker:
    """Runs one task at a time. A waiting task is dropped when a newer one of the same name comes."""

    def __init__(self, deliver: Callable[[Callable[[], None]], None]) -> None:
        """`deliver` must run its argument on the thread that draws."""
        self.deliver = deliver
        self._waiting: dict[str, Task] = {}
        self._changed = threading.Condition()
        self._running = self._stopped = False
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    @property
    def busy(self) -> bool:
        with self._changed:
            return self._running or bool(self._waiting)

    def submit(
        self, name: str, work: Callable[[], Any], done: Callable[[Any], None], failed: Callable[[Exception], None]
    ) -> None:
        with self._changed:
            self._waiting[name] = (work, done, failed)
            self._changed.notify()

    def stop(self, patience: float = 3.0) -> None:
        with self._changed:
            self._stopped = True
            self._changed.notify()
        self._thread.join(patience)

    def _serve(self) -> None:
        while True:
            with self._changed:
                self._running = False
                self._changed.wait_for(lambda: self._waiting or self._stopped)
                if self._stopped:
                    return
                work, done, failed = self._waiting.pop(next(iter(self._waiting)))
                self._running = True
            try:
                outcome = partial(done, work())
            except Exception as error:
                outcome = partial(failed, error)
            if not self._stopped:
                self.deliver(outcome)
