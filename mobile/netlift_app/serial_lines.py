"""Lines of text from a serial port, read on a thread of their own. What they mean is for the caller to say."""

import errno
import math
import re
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from netlift.errors import NetliftError
from netlift_app import platforms, uptime
from netlift_app.instruments.lines import BOARD_MESSAGE

RETRY_AFTER = 1.0  # seconds
_READ_TIMEOUT = 0.1  # seconds
_LONGEST_LINE = 1000  # bytes. At the wrong speed, a port may give noise with no line end
_LINE_END_WITHIN = 2.0  # seconds
_LINE = re.compile(rf"[^\r\n]*?([\r\n]|{BOARD_MESSAGE})".encode())


class Line(NamedTuple):
    text: str
    # By `uptime.seconds`, when the port was last seen empty. So a line that waited there through a sleep shows its age.
    arrived_after: float
    is_whole: bool = True  # False if its start may have been missed, or its end has not come


class LineReader:
    """Calls `on_line` on its own thread until stopped. It opens the port again whenever that fails or is unplugged."""

    def __init__(self, port: str, baud: int, on_line: Callable[[Line], None]) -> None:
        self._port, self._baud, self._on_line = port, baud, on_line
        self.trouble = f"Opening {port}."  # blank while the port is open
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"serial {port}", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join(5 * _READ_TIMEOUT)  # so that the port is usually free to be opened again at once

    def _run(self) -> None:
        while not self._stopping.is_set():
            try:
                with platforms.current.open_serial(self._port, self._baud, _READ_TIMEOUT) as port:
                    self._read(port)
            except Exception as error:  # pyserial passes on errors of several kinds, which differ between systems
                self.trouble = self._in_words(error)
            self._stopping.wait(RETRY_AFTER)

    def _read(self, port: Any) -> None:
        empty_at = line_began_after = uptime.seconds()  # opening a port empties it
        unfinished = port.read(1)
        is_whole = not unfinished  # otherwise the port may have been opened in the middle of a line
        self.trouble = ""
        give_up_at = empty_at + _LINE_END_WITHIN
        while not self._stopping.is_set():
            now = uptime.seconds()
            waiting = port.in_waiting
            if not waiting:
                empty_at = now
            if not unfinished:
                line_began_after, give_up_at = empty_at, now + _LINE_END_WITHIN
            unfinished += port.read(waiting or 1)
            while line := _LINE.match(unfinished):
                if text := line[0].rstrip(b"\r\n"):
                    self._on_line(Line(text.decode("ascii", "replace"), line_began_after, is_whole))
                unfinished, is_whole = unfinished[line.end() :], True
                line_began_after, give_up_at = empty_at, now + _LINE_END_WITHIN
            if unfinished and empty_at > give_up_at:  # it is kept, so that its end cannot pass for a line
                self._on_line(Line(unfinished.decode("ascii", "replace"), line_began_after, is_whole=False))
                give_up_at = math.inf
            unfinished = unfinished[-_LONGEST_LINE:]

    def _in_words(self, error: Exception) -> str:
        if isinstance(error, NetliftError):
            return str(error)
        code = getattr(error, "errno", None)
        if code == errno.EACCES:
            return f"This user may not open {self._port}. On Linux, add the user to the group dialout."
        if code in (errno.EBUSY, errno.EAGAIN):
            return f"Another program is using {self._port}. Close that program."
        if code == errno.ENOENT or not self.trouble:
            return f"Nothing is connected at {self._port}. It will be used as soon as it is plugged in."
        return f"{self._port} cannot be opened as a serial port: {error}"
