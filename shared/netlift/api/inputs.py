"""Checking the numbers that a script passes in."""

import math
from collections.abc import Iterable
from numbers import Real

import numpy as np

from netlift.errors import NetliftError
from netlift.estimators.counts import Array, Mask


def numbers(name: str, values: Iterable[float], length: int | None = None, *, whole: bool = True) -> Array:
    """A column of numbers that are zero or more."""
    try:
        items = values.tolist() if isinstance(values, np.ndarray) else list(values)
    except TypeError:
        raise NetliftError(f"{name} must be a sequence of numbers.") from None
    if length is not None and len(items) != length:
        raise NetliftError(f"{name} has {len(items)} values where {length} are needed.")
    all_sound_integers = set(map(type, items)) == {int} and min(items) >= 0 and max(items) <= 1e12
    if all_sound_integers:  # the usual case, which need not be checked row by row
        return np.array(items, dtype=float)
    for row, value in enumerate(items, 1):
        is_number = type(value) in (int, float) or isinstance(value, Real)
        if not is_number or not 0 <= value <= 1e12 or (whole and value % 1):
            kind = "a whole number" if whole else "a number"
            raise NetliftError(f"Row {row}: {name} must be {kind}, zero or more (it is {value!r}).")
    return np.array(items, dtype=float)


def positive(name: str, value: float, *, or_zero: bool = False) -> float:
    if not isinstance(value, Real) or not math.isfinite(value) or value < 0 or (value == 0 and not or_zero):
        raise NetliftError(f"{name} must be {'zero or more' if or_zero else 'above zero'} (it is {value!r}).")
    return float(value)


def refuse(rows: Mask, fault: str) -> None:
    if rows.any():
        raise NetliftError(f"Row {int(rows.argmax()) + 1}: {fault}.")
