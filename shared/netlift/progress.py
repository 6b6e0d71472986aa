"""How long work says how far it has got, and how a command shows that."""

import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

# Told what is being done, how much of it is done, and of how much (0 when that is unknown).
Progress = Callable[[str, int, int], None]
PROGRESS_EVERY = 20_000  # rows or records
REDRAW_SECONDS = 1.0  # work that ends sooner shows nothing


def no_progress(stage: str, done: int, total: int) -> None:
    """For callers with nobody to tell."""


@contextmanager
def terminal_progress(stage: str) -> Iterator[Progress]:
    """Keep a line such as "Reading rows: 40,000 of 90,000 (3 s)" on standard error, if that is a terminal.

    The seconds run on even if the work reports nothing. The line is wiped at the end, so print only after that.
    """
    if sys.stderr is None or not sys.stderr.isatty():
        yield no_progress
        return
    line = _Line(stage)
    drawing = threading.Thread(target=line.draw_until_finished, daemon=True)
    drawing.start()
    try:
        yield line.report
    finally:
        line.finished.set()
        drawing.join()


class _Line:
    def __init__(self, stage: str) -> None:
        self.finished = threading.Event()
        self._words = stage

    def report(self, stage: str, done: int, total: int) -> None:
        if total:
            self._words = f"{stage}: {done:,} of {total:,}"
        else:
            self._words = f"{stage}: {done:,}" if done else stage

    def draw_until_finished(self) -> None:
        started, width = time.monotonic(), 0
        with suppress(OSError):  # the terminal was closed, and the work goes on
            while not self.finished.wait(REDRAW_SECONDS):
                text = f"{self._words} ({time.monotonic() - started:.0f} s)"
                text = text[: shutil.get_terminal_size().columns - 1]  # a line that wraps cannot be drawn over
                print("\r" + text.ljust(width), end="", file=sys.stderr, flush=True)
                width = len(text)
            if width:
                print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)
