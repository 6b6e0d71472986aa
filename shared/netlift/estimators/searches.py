"""Searches for a whole number of fish, made for every day's row at once."""

from collections.abc import Callable

import numpy as np

from netlift.estimators.counts import Array, Mask

_MOST_SECANTS = 12  # a smooth function needs about five


def first_whole_number(holds: Callable[[Array], Mask], low: Array, high: Array) -> Array:
    """In each row, the first whole number from `low` at which `holds` turns true, or else `high`."""
    while (searching := low < high).any():
        middle = np.maximum(low, np.minimum(np.floor(np.sqrt(low * high)), high - 1))
        found = holds(middle)
        low, high = np.where(searching & ~found, middle + 1, low), np.where(searching & found, middle, high)
    return high


def first_above_zero(rising: Callable[[Array], Array], low: Array, high: Array, guess: Array) -> Array:
    """The same as `first_whole_number` for `rising(n) > 0`, in far fewer steps if it is nearly straight in ln n.

    Each trial is where the line through the last two crosses zero. The guess changes only how long the search takes.
    """
    last_trial = last_value = np.full(len(low), np.nan)
    for step in range(_MOST_SECANTS):
        searching = low < high
        if not searching.any():
            return high
        trial = np.maximum(low, np.fmin(np.ceil(guess), high - 1))
        value = rising(trial)
        found = value > 0
        low, high = np.where(searching & ~found, trial + 1, low), np.where(searching & found, trial, high)
        if step == 0:
            guess = trial * np.where(found, 0.98, 1.02)
        else:
            guess = trial * (last_trial / trial) ** (value / (value - last_value))
        last_trial, last_value = trial, value
    return first_whole_number(lambda n: rising(n) > 0, low, high)
