"""The daily tallies that every population estimator takes."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

ROUNDING = 1e-9  # shared-out fish are fractions, whose sums are a hair off


def running_sum(daily: NDArray[Any]) -> Array:
    return np.add.accumulate(daily, axis=-1, dtype=float)


@dataclass(frozen=True)
class Counts:
    """One value a day, for one species or size group.

    Days run along the last axis, so the forecast can pass many simulated seasons at once.
    """

    unmarked: Array  # U, alive or dead
    recaptures: Array  # R, alive or dead
    marked: Array  # new marks released
    at_large: Array  # M, at the start of the day
    effort: Array  # f, of the lifts that count towards catch per effort
    effort_catch: Array  # the part of U that those lifts caught
    other_effort: Array  # of the lifts that do not count: compromised, or outside the stations chosen
    earlier_catch: float = 0.0  # U on days before these

    @cached_property
    def caught(self) -> Array:
        """C"""
        return self.unmarked + self.recaptures

    @cached_property
    def handled(self) -> Array:
        """Distinct fish, to the end of each day."""
        return self.earlier_catch + running_sum(self.unmarked)

    def __len__(self) -> int:
        return int(self.unmarked.shape[-1])

    def arrays(self) -> dict[str, Array]:
        return {f.name: getattr(self, f.name) for f in fields(self) if f.name != "earlier_catch"}

    def window(self, start: int, stop: int | None = None) -> "Counts":
        if not start and stop is None:
            return self
        days: dict[str, Any] = {name: values[start:stop] for name, values in self.arrays().items()}
        return replace(self, **days, earlier_catch=self.earlier_catch + float(self.unmarked[:start].sum()))


def marks_at_large(marked: Array, lost: Array) -> Array:
    """M: marks released on earlier days, less marked fish known dead or removed on earlier days."""
    gained = marked - lost
    return running_sum(gained) - gained


def first_impossible_day(counts: Counts) -> int | None:
    """The first day with more recaptures than marks at large."""
    days = np.flatnonzero(counts.recaptures > counts.at_large + ROUNDING)
    return int(days[0]) if days.size else None
