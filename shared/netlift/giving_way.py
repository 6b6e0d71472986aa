"""Lets long work in the background stand still while a tap is answered.

Python runs one thread at a time, and a tap would otherwise wait for its turn again after each query and each drawing.
Only the app ever asks for this. Elsewhere `give_way` does nothing.
"""

import threading

LONGEST_WAIT = 0.25  # seconds, since the tap may itself be waiting for the work

_may_go_on = threading.Event()
_may_go_on.set()


def hold_background() -> None:
    _may_go_on.clear()


def release_background() -> None:
    _may_go_on.set()


def give_way() -> None:
    """Long work calls this every few milliseconds."""
    if not _may_go_on.is_set() and threading.current_thread() is not threading.main_thread():
        _may_go_on.wait(LONGEST_WAIT)
        release_background()
