"""A clock for judging age: nobody can set it, and it runs on while the tablet sleeps."""

import time


def seconds() -> float:
    """From an arbitrary start. On Linux and Android `time.monotonic` will not do, as it stops during sleep."""
    if hasattr(time, "CLOCK_BOOTTIME"):  # Linux and Android
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    if hasattr(time, "CLOCK_MONOTONIC"):  # macOS, where this one counts sleep
        return time.clock_gettime(time.CLOCK_MONOTONIC)
    return time.monotonic()  # Windows
