"""Sharing unmeasured fish among the size groups by the lengths of the measured ones.

Only fish measured up to the same day are used, so that a day's estimate does not change as the season goes
on. Recaptures are shared by the measured recaptures, which run larger than unmarked fish.
"""

import numpy as np

from netlift.estimators.counts import ROUNDING, Array, running_sum

# The rows of a tally.
UNMARKED, RECAPTURES, MARKED, LOST, EFFORT_CATCH = ROWS = range(5)


def first_measured_day(measured: Array) -> int:
    return int(np.argmax(measured[:, (UNMARKED, RECAPTURES)].sum(axis=(0, 1)) > 0))


def shared_out(measured: Array, unmeasured: Array) -> Array:
    """`measured` is group × row × day and holds at least one fish; `unmeasured` is row × day."""
    tally = measured.copy()
    so_far = running_sum(measured)
    at_large = np.zeros(len(measured))
    first = first_measured_day(measured)
    for day in range(tally.shape[-1]):
        seen, today, extra = so_far[..., max(day, first)], tally[..., day], unmeasured[:, day]
        new_fish = seen[:, UNMARKED] if seen[:, UNMARKED].any() else seen[:, RECAPTURES]
        for row in (UNMARKED, MARKED, EFFORT_CATCH):
            today[:, row] += extra[row] * new_fish / new_fish.sum()
        recaptured = so_far[:, RECAPTURES, day]
        today[:, RECAPTURES] += _within(extra[RECAPTURES], recaptured, at_large - today[:, RECAPTURES], new_fish)
        at_large += today[:, MARKED]
        today[:, LOST] += _within(extra[LOST], recaptured, at_large - today[:, LOST], new_fish)
        at_large -= today[:, LOST]
    return tally


def _within(fish: float, weights: Array, marks_left: Array, last_resort: Array) -> Array:
    """Share marked fish by `weights`, unless that gives a group more than it has marks."""
    room = np.maximum(marks_left, 0)
    if not weights.any() or (fish * weights / weights.sum() > room + ROUNDING).any():
        weights = room if room.any() else last_resort
    return np.asarray(fish * weights / weights.sum())
