"""The daily tallies that every population estimator takes."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

ROUNDING = 1e-9  # shared-out fish are fractions, whose sums are a hair off


def running_sum(daily: NDArray[Any]) -> Array:
    return np.add.accumulate(daily, axis=-1, dtype=float)


@dataclass(frozen=True)
class CaptureHistory:
    """What tags or a second clip add to the daily counts. Each is as of the start of the day."""

    repeats: Array  # n2: the day's recaptures that had been caught on two or more earlier days
    twice_at_large: Array  # M2: the marks at large that have been caught on two or more days
    captures_each: Array  # J: the mean number of days on which those have been caught
    no_longer_unmarked: Array  # N - M0: fish marked, or dead at their first capture


@dataclass(frozen=True)
class Sharing:
    """How far a size group's counts rest on unmeasured fish that were shared out to it, to the end of each day."""

    measured_recaptures: Array
    unmeasured_recaptures: Array  # of the whole species
    catch_variance: Array  # that sharing adds to the logarithm of the group's unmarked catch
    recapture_variance: Array  # and to that of its recaptures


Extra = TypeVar("Extra", CaptureHistory, Sharing)


def _from_day(extra: Extra | None, start: int) -> Extra | None:
    return extra and replace(extra, **{name: daily[start:] for name, daily in vars(extra).items()})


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
    let_go_earlier: Array  # fish that went back unmarked on earlier days, and may be among U again
    earlier_catch: float = 0.0  # U on days before these
    history: CaptureHistory | None = None  # None when repeat recaptures cannot be told from first ones
    sharing: Sharing | None = None  # None when no fish were shared out

    @cached_property
    def caught(self) -> Array:
        """C"""
        return self.unmarked + self.recaptures

    @cached_property
    def handled(self) -> Array:
        """Fish caught unmarked, to the end of each day. They are distinct unless some went back unmarked."""
        return self.earlier_catch + running_sum(self.unmarked)

    @property
    def fewest_fish(self) -> Array:
        """That the lake can hold, given what had been handled by the end of each day."""
        return np.maximum.accumulate(self.handled - self.let_go_earlier, axis=-1)

    @property
    def seen(self) -> Mask:
        """Whether any fish had been caught by the end of each day."""
        return self.handled + running_sum(self.recaptures) > 0

    def __len__(self) -> int:
        return int(self.unmarked.shape[-1])

    def arrays(self) -> dict[str, Array]:
        return {f.name: value for f in fields(self) if isinstance(value := getattr(self, f.name), np.ndarray)}

    def window(self, start: int) -> "Counts":
        """The days from this index on."""
        if not start:
            return self
        days: dict[str, Any] = {name: values[start:] for name, values in self.arrays().items()}
        return replace(
            self,
            **days,
            earlier_catch=self.earlier_catch + float(self.unmarked[:start].sum()),
            history=_from_day(self.history, start),
            sharing=_from_day(self.sharing, start),
        )


def marks_at_large(marked: Array, lost: Array) -> Array:
    """M: marks released on earlier days, less marked fish known dead or removed on earlier days."""
    gained = marked - lost
    return running_sum(gained) - gained


def first_impossible_day(counts: Counts) -> int | None:
    """The first day with more recaptures than marks at large."""
    days = np.flatnonzero(counts.recaptures > counts.at_large + ROUNDING)
    return int(days[0]) if days.size else None
