"""A simulated GPS receiver on a pseudo-terminal."""

import operator
import os
import select
import time
from functools import reduce


def sentence(body):
    return f"${body}*{reduce(operator.xor, body.encode()):02X}\r\n"


def gga(second_of_day, north="4220.4000", quality=1):
    """At 84.11° W. `north` is degrees and minutes, and a minute is 1,853 m."""
    minutes, seconds = divmod(round(second_of_day, 2), 60)
    clock = f"{int(minutes // 60):02}{int(minutes % 60):02}{seconds:05.2f}"
    return sentence(f"GPGGA,{clock},{north},N,08406.6000,W,{quality},09,0.9,290.0,M,-34.0,M,,")


def wait_until(condition, meanwhile=lambda: None):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        meanwhile()
        time.sleep(0.05)


class SimulatedReceiver:
    """`port` keeps its name when it is plugged in again, as a real one does."""

    def __init__(self, port):
        self.port, self._ends = port, ()
        self._switched_on = time.monotonic()

    def plug_in(self):
        self._ends = os.openpty()
        self.port.symlink_to(os.ttyname(self._ends[1]))

    def unplug(self):
        self.port.unlink(missing_ok=True)
        for end in self._ends:
            os.close(end)
        self._ends = ()

    def send(self, text):
        os.write(self._ends[0], text.encode("latin-1"))

    def has_unread_text(self):
        readable, _, _ = select.select([self._ends[1]], [], [], 0)
        return bool(readable)

    def report(self, north, quality=1):
        self.send(gga(time.monotonic() - self._switched_on, north, quality))
