"""The instruments that this tablet listens to, what they have lately sent, and what could not be recorded."""

import math
import os
from collections import deque
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import NamedTuple

from netlift.errors import RecordError
from netlift.records.tags import tag_key
from netlift_app import uptime
from netlift_app.instruments.instrument import Instrument
from netlift_app.instruments.readings import Length, Nothing, Place, Reading, Refused, Tag, Weight
from netlift_app.position.positions import RECEIVER, Positions
from netlift_app.serial_lines import Line, LineReader
from netlift_app.tablet import Tablet

BAUDS = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
USUAL_BAUD = 9600
STALE_AFTER = 5  # seconds. By then another fish may be in hand
SAME_READ_WITHIN = 3  # seconds. A reader repeats a tag for as long as it is near
REFUSALS_TOLD_EVERY = 2  # seconds. At the wrong speed there may be many in a second
_ARRIVALS_KEPT = 12
_MISSED_NAMED = 3
_PORTS, _HABITS = "instrument_ports", "instrument_habits"


@dataclass(frozen=True)
class Habits:
    board_records: bool = False  # a length saves the fish, with no tap
    scale_types: bool = False  # a space from the keyboard may begin a scale's line


class Arrival(NamedTuple):
    source: str
    line: str
    reading: Reading
    remark: str = ""


class Device:
    def __init__(self, port: str, baud: int, name: str, on_line: Callable[["Device", Line], None]) -> None:
        self.port, self.baud, self.name = port, baud, name
        self.instrument = Instrument()
        self.tags_heard_at: dict[str, float] = {}  # by key
        self.refusal_told_at = -math.inf
        self.reader = LineReader(port, baud, partial(on_line, self))


class Devices:
    """Only the thread that draws may use it. `deliver` runs an action there.

    `offer` is given each arrival that concerns the crew, and returns whether the screen in view took it.
    """

    def __init__(
        self,
        tablet: Tablet,
        positions: Positions,
        deliver: Callable[[Callable[[], None]], None],
        offer: Callable[[Arrival], bool],
        on_missed: Callable[[], None],
    ) -> None:
        self._tablet, self._positions = tablet, positions
        self._deliver, self._offer, self._on_missed = deliver, offer, on_missed
        self.habits = Habits()
        self.by_port: dict[str, Device] = {}
        self.arrivals: deque[Arrival] = deque(maxlen=_ARRIVALS_KEPT)  # the latest first
        self._missed: list[str] = []

    def start(self) -> None:
        """With those that were last chosen on this tablet."""
        self.stop()
        self.habits = Habits(**self._tablet.database.setting(_HABITS, {}))
        for chosen in self._tablet.database.setting(_PORTS, []):
            self._open(**chosen)

    def stop(self) -> None:
        while self.by_port:
            self.by_port.popitem()[1].reader.stop()

    def use(self, port: str, baud: int = USUAL_BAUD, name: str = "") -> None:
        """Add a device, or change its speed."""
        receiver = self._positions.choice
        if receiver.kind == RECEIVER and _is_same_port(receiver.port, port):
            raise RecordError(f"The GPS receiver has {port}. To use it here, first turn Position by GPS off.", "port")
        if port in self.by_port:
            self.by_port[port].reader.stop()
        else:
            self.check_free(port)
        self._open(port, baud, name or port)
        self._save_ports()

    def remove(self, port: str) -> None:
        self.by_port.pop(port).reader.stop()
        self._save_ports()

    def check_free(self, port: str) -> None:
        """Two readers of one port would each get some of its lines."""
        if any(_is_same_port(port, taken) for taken in self.by_port):
            raise RecordError(f"An instrument has {port}. To use it here, first remove it under Devices.", "port")

    def change_habits(self, **changes: bool) -> None:
        habits = replace(self.habits, **changes)
        self._tablet.database.set_setting(_HABITS, asdict(habits))
        self.habits = habits

    def lost_in_words(self) -> str:
        """Blank while every device is connected."""
        lost = [device.name for device in self.by_port.values() if device.reader.trouble]
        if not lost:
            return ""
        return f"{lost[0]} is not connected" if len(lost) == 1 else f"{len(lost)} devices are not connected"

    def state_in_brief(self) -> str:
        if not self.by_port:
            return "Tag reader, measuring board or scale"
        return self.lost_in_words() or f"{len(self.by_port)} connected"

    def note(self, arrival: Arrival) -> None:
        """A stream that says nothing new takes one place, so that the other devices' lines stay in view."""
        if isinstance(arrival.reading, Nothing | Place):
            last = next((each for each in self.arrivals if each.source == arrival.source), None)
            if last and isinstance(last.reading, Nothing | Place):
                self.arrivals.remove(last)
        self.arrivals.appendleft(arrival)

    def miss(self, what: str) -> None:
        if what not in self._missed:
            self._missed.append(what)
            self._on_missed()

    def take_missed(self) -> str:
        """Words for the crew on what was not recorded since the last call. Blank if there is nothing."""
        missed, self._missed = self._missed, []
        if not missed:
            return ""
        more = f", and {len(missed) - _MISSED_NAMED} more" if len(missed) > _MISSED_NAMED else ""
        return f"NOT RECORDED: {'; '.join(missed[:_MISSED_NAMED])}{more}. Send it again from the tally."

    def _open(self, port: str, baud: int, name: str) -> None:
        def on_line(device: Device, line: Line) -> None:
            self._deliver(partial(self._take, device, line))

        self.by_port[port] = Device(port, baud, name, on_line)

    def _save_ports(self) -> None:
        chosen = [{"port": each.port, "baud": each.baud, "name": each.name} for each in self.by_port.values()]
        self._tablet.database.set_setting(_PORTS, chosen)

    def _take(self, device: Device, line: Line) -> None:
        reading = _reading_of(device, line)
        arrival = Arrival(device.name, line.text, reading)
        if isinstance(reading, Tag | Length | Weight):
            is_stale = uptime.seconds() - line.arrived_after > STALE_AFTER
            if is_stale or not self._offer(arrival):
                why = "came late" if is_stale else "came with no tally in view"
                arrival = arrival._replace(remark=f"not recorded, as it {why}")
                device.tags_heard_at.clear()  # so that it can be read again at once
                self.miss(f"{reading} {why}")
        elif isinstance(reading, Refused) and line.arrived_after - device.refusal_told_at >= REFUSALS_TOLD_EVERY:
            device.refusal_told_at = line.arrived_after
            if not self._offer(arrival):
                self.miss(f"a line from {device.name} was {reading}")
        self.note(arrival)


def _reading_of(device: Device, line: Line) -> Reading:
    if not line.is_whole:  # the end of 192.21 g is a weight too
        return Refused("only part of a line")
    reading = device.instrument.read(line.text, line.arrived_after)
    if isinstance(reading, Tag):
        key = tag_key(reading.number)
        since_last = line.arrived_after - device.tags_heard_at.get(key, -math.inf)
        device.tags_heard_at[key] = line.arrived_after
        if since_last < SAME_READ_WITHIN:
            return Nothing("the same tag again")
    return reading


def _is_same_port(one: str, other: str) -> bool:
    """Linux has several names for a port, and Windows ignores case. Windows would open a port to resolve its name."""
    names = {os.path.realpath(port) if port.startswith("/") else port.casefold() for port in (one, other)}
    return len(names) == 1
