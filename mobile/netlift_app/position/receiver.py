"""Positions from a GPS receiver that sends NMEA to a serial port."""

import math

from netlift_app import uptime
from netlift_app.position.fix import FRESH_FOR, Fix
from netlift_app.position.nmea import NoFix, read_sentence
from netlift_app.position.receiver_clock import ReceiverClock
from netlift_app.serial_lines import Line, LineReader

BAUDS = (4800, 9600, 38400, 115200)  # the first is NMEA's standard


class Receiver:
    def __init__(self, port: str, baud: int) -> None:
        self._port = port
        self._clock = ReceiverClock()
        self._fix: Fix | None = None
        self._is_searching = False
        self._understood_at = -math.inf
        self._reader = LineReader(port, baud, self._take)

    def _take(self, line: Line) -> None:
        """On the reader's thread."""
        report = read_sentence(line.text)
        if report is None:
            return
        self._understood_at = line.arrived_after
        self._is_searching = isinstance(report, NoFix)
        if isinstance(report, NoFix):
            self._fix = None
        elif (taken_at := self._clock.taken_at(report.second_of_day, line.arrived_after)) is not None:
            self._fix = Fix(report.position, taken_at)

    def latest(self) -> Fix | None:
        return None if self._reader.trouble else self._fix

    def why_no_fix(self) -> str:
        if trouble := self._reader.trouble:
            return trouble
        if uptime.seconds() - self._understood_at > FRESH_FOR:
            return f"No position is coming from {self._port}. Check that the receiver is on, or try another speed."
        if self._is_searching:
            return "The receiver is looking for satellites. It needs a view of the sky."
        return "Waiting for the receiver to send a new position. If this lasts over a minute, turn it off and on."

    def keep_listening(self) -> None:
        """The reader reconnects by itself."""

    def stop(self) -> None:
        self._reader.stop()
