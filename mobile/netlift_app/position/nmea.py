"""The two sentences of NMEA 0183 that give a position: GGA and RMC."""

import re
from typing import NamedTuple

from netlift.records.outline import Position

_SENTENCE = re.compile(r"\$(?P<body>[^$*]+)\*(?P<checksum>[0-9A-Fa-f]{2})\s*$")
# After any talker's two letters. A sentence that starts with P is a maker's own, such as Garmin's PGRMC.
_ADDRESS = re.compile(r"[A-OQ-Z][A-Z0-9](?P<kind>GGA|RMC)")
_TIME = re.compile(r"(?P<hours>[01]\d|2[0-3])(?P<minutes>[0-5]\d)(?P<seconds>[0-6]\d(\.\d+)?)")
_ANGLE = re.compile(r"(?P<degrees>\d{1,3})(?P<minutes>[0-5]\d(\.\d+)?)")

# The other qualities are 0 for no fix, 6 for dead reckoning, 7 for a typed position and 8 for a simulated one.
_MEASURED_QUALITIES = ("1", "2", "3", "4", "5", "9")
_UNMEASURED_MODES = ("N", "E", "M", "S")  # the same four, as RMC gives them
_RMC_MODE_FIELD = 12  # older receivers do not send it


class Report(NamedTuple):
    position: Position
    second_of_day: float  # in UTC, by the receiver's clock


class NoFix:
    """The receiver says that it does not know where it is."""


def read_sentence(line: str) -> Report | NoFix | None:
    """None for a damaged line, and for any other kind of line."""
    fields = checked_fields(line)
    address = _ADDRESS.fullmatch(fields[0]) if fields else None
    if address is None or len(fields) < 7:
        return None
    if address["kind"] == "GGA":
        _, time, latitude, north_or_south, longitude, east_or_west, quality, *_ = fields
        has_fix = quality in _MEASURED_QUALITIES
    else:
        _, time, status, latitude, north_or_south, longitude, east_or_west, *_ = fields
        mode = fields[_RMC_MODE_FIELD] if len(fields) > _RMC_MODE_FIELD else ""
        has_fix = status == "A" and mode not in _UNMEASURED_MODES
    if not has_fix:
        return NoFix()
    try:
        north = _degrees(latitude, north_or_south, {"N": 1, "S": -1}, 90)
        east = _degrees(longitude, east_or_west, {"E": 1, "W": -1}, 180)
        return Report(Position(east, north), _second_of_day(time))
    except ValueError:
        return None


def checked_fields(line: str) -> list[str]:
    """Empty unless the checksum is right. That is the exclusive-or of the characters between $ and *."""
    sentence = _SENTENCE.search(line)
    if sentence is None:
        return []
    checksum = 0
    for character in sentence["body"]:
        checksum ^= ord(character)
    return sentence["body"].split(",") if checksum == int(sentence["checksum"], 16) else []


def _degrees(text: str, hemisphere: str, signs: dict[str, int], most: int) -> float:
    """Degrees and minutes are run together: 4220.4 is 42° 20.4′."""
    angle = _ANGLE.fullmatch(text)
    if angle is None or hemisphere not in signs:
        raise ValueError(f"{text},{hemisphere} is not an angle")
    degrees = int(angle["degrees"]) + float(angle["minutes"]) / 60
    if degrees > most:
        raise ValueError(f"{text} is more than {most} degrees")
    return signs[hemisphere] * degrees


def _second_of_day(text: str) -> float:
    time = _TIME.fullmatch(text)
    if time is None:
        raise ValueError(f"{text} is not a time")
    return int(time["hours"]) * 3600 + int(time["minutes"]) * 60 + float(time["seconds"])
