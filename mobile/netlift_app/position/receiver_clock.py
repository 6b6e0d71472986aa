"""When a receiver's sentence was really measured.

A sentence that has just arrived may be old: a receiver can repeat its last one, and a Bluetooth link can hold many
back. The tablet's date is no help, since it may be wrong. But while sentences are live, the time in them advances in
step with the tablet's uptime, so the *offset* between the two is steady. A greater offset than that means a late one.
"""

JITTER = 0.5  # seconds by which the offset of live sentences may vary
STEADY_TO_BELIEVE = 2  # seconds
STEADY_TO_START_AGAIN = 60  # seconds. A receiver may put its clock back, as when it learns of leap seconds
_DAY = 86_400


def _difference(offset: float, other: float) -> float:
    """The receiver's time starts again at midnight."""
    return (offset - other + _DAY / 2) % _DAY - _DAY / 2


class ReceiverClock:
    def __init__(self) -> None:
        self._live_offset: float | None = None
        self._steady_offset: float | None = None
        self._steady_since = 0.0

    def taken_at(self, second_of_day: float, arrived: float) -> float | None:
        """The uptime at which a sentence was measured. None until the receiver's clock has been seen to run."""
        offset = arrived - second_of_day
        if self._steady_offset is None or abs(_difference(offset, self._steady_offset)) > JITTER:
            self._steady_offset, self._steady_since = offset, arrived
        steady_for = arrived - self._steady_since

        is_promptest = self._live_offset is None or _difference(offset, self._live_offset) < 0
        if steady_for >= (STEADY_TO_BELIEVE if is_promptest else STEADY_TO_START_AGAIN):
            self._live_offset = offset
        if self._live_offset is None:
            return None
        late_by = max(_difference(offset, self._live_offset), 0)
        return arrived - late_by
