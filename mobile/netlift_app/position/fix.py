"""A position with the moment at which it was measured, and what every source of them offers."""

from dataclasses import dataclass
from typing import Protocol

from netlift.records.outline import Position
from netlift_app import uptime

FRESH_FOR = 10  # seconds. A boat that is setting a net drifts only a few metres in this time


@dataclass(frozen=True)
class Fix:
    position: Position
    taken_at: float  # by `uptime.seconds`

    @property
    def is_fresh(self) -> bool:
        return 0 <= uptime.seconds() - self.taken_at <= FRESH_FOR


class Source(Protocol):
    """It starts listening when it is made."""

    def latest(self) -> Fix | None:
        """It may be old."""

    def why_no_fix(self) -> str:
        """In words for the crew, with what they can do about it."""

    def keep_listening(self) -> None:
        """Called every second, on the thread that draws."""

    def stop(self) -> None:
        """For good."""
