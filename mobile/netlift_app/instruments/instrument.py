"""One instrument's lines in order. What a line means can depend on those before it."""

import math

from netlift_app.instruments.lines import STYLUS_DOWN, SWIPE_RIGHT, read_line
from netlift_app.instruments.readings import Length, Nothing, Reading, Refused, Weight

QUICKEST_FISH = 0.6  # seconds. A length that follows another sooner is a bounce of the stylus
STREAMING_WITHIN = 1.5  # seconds. Three lines with less between them are a stream, and not the Print key
STEADY_FOR = 0.5  # seconds
STEADY_WITHIN = 0.01  # as a share of the weight
TOO_SOON = Refused("too soon after the last length")


class Instrument:
    def __init__(self) -> None:
        self._has_swiped = False
        self._length_at = -math.inf
        self._scale = _Scale()

    def read(self, line: str, now: float) -> Reading:
        """`now` is when it arrived, in seconds."""
        reading = read_line(line)
        if reading in (SWIPE_RIGHT, STYLUS_DOWN):
            self._has_swiped = reading == SWIPE_RIGHT
        elif isinstance(reading, Length):
            return self._length(reading, now)
        elif isinstance(reading, Weight):
            return self._scale.read(reading, now)
        return reading

    def _length(self, length: Length, now: float) -> Reading:
        if self._has_swiped:
            self._has_swiped = False
            return Nothing("the place of a swipe, and not a fish")
        since_last, self._length_at = now - self._length_at, now
        return length if since_last >= QUICKEST_FISH else TOO_SOON


class _Scale:
    """Of a stream it gives one weight for each load, so that a fish left lying there is not also the next fish."""

    def __init__(self) -> None:
        self._heard_at, self._lines_in_a_row = -math.inf, 0
        self._printed = 0.0  # the weight given before the lines were known to be a stream
        self._level, self._level_since = 0.0, math.inf
        self._empty = 0.0  # what it shows with no fish, which water and slime raise
        self._load = 0.0  # the weight given for the fish that is on it

    def read(self, weight: Weight, now: float) -> Reading:
        self._lines_in_a_row = self._lines_in_a_row + 1 if now - self._heard_at < STREAMING_WITHIN else 1
        is_streaming, self._heard_at = self._lines_in_a_row >= 3, now
        if not weight.is_settled:
            self._level_since = math.inf
            return Nothing("not settled") if is_streaming else Refused("not settled")
        if is_streaming:
            return self._from_stream(weight, now)
        self._level, self._level_since = weight.value, now
        self._load, self._printed = 0.0, weight.value
        return weight if weight.value > 0 else Nothing("an empty scale")

    def _from_stream(self, weight: Weight, now: float) -> Reading:
        if now < self._level_since or not math.isclose(weight.value, self._level, rel_tol=STEADY_WITHIN):
            self._level, self._level_since = weight.value, now
        if now - self._level_since < STEADY_FOR:
            return Nothing("not settled")
        printed, self._printed = self._printed, 0.0
        if printed > 0 and math.isclose(weight.value, printed, rel_tol=STEADY_WITHIN):
            self._load = printed
        if self._load and weight.value > self._load / 2:
            return Nothing("the same fish, still on the scale")
        if self._load or weight.value <= 2 * self._empty:
            self._load, self._empty = 0.0, max(weight.value, 0.0)
            return Nothing("an empty scale")
        self._load = weight.value
        return weight
