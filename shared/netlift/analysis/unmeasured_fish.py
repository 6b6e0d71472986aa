"""Sharing unmeasured fish among the sizes by the lengths of the measured ones.

Only fish measured up to the same day are used, so that a day's estimate does not change as the season goes
on. Recaptures are shared by the measured recaptures, which run larger than unmarked fish. Clipped recaptures are shared
by the clipped ones alone, since crews often tag only the large fish, and a tag tells a length that nobody took.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from netlift.analysis.named_counts import DayTally, Tally
from netlift.analysis.size_groups import UNMEASURED, Size
from netlift.estimators.counts import ROUNDING, Array, Sharing, running_sum

BySize = dict[Size, float]


def first_measured_day(days: list[DayTally]) -> int | None:
    """Its index, or None when no fish was measured."""
    for index, day in enumerate(days):
        if any(tally.caught for size, tally in day.items() if size != UNMEASURED):
            return index
    return None


def shared_out(days: list[DayTally], first_measured: int) -> list[DayTally]:
    """The same days, with their unmeasured fish added to the other sizes."""
    sizes = [size for size in days[0] if size != UNMEASURED]
    measured_so_far = {size: Tally() for size in sizes}
    at_large = dict.fromkeys(sizes, 0.0)
    shared_days = []
    for index, day in enumerate(days):
        today = {size: replace(day[size]) for size in sizes}
        unmeasured = day[UNMEASURED]
        for size in sizes:
            measured_so_far[size].add(day[size])

        # Days before any fish was measured borrow the lengths of the first day on which some were.
        sample = measured_so_far if index >= first_measured else days[first_measured]
        new_fish = {size: sample[size].unmarked for size in sizes}
        if not any(new_fish.values()):
            new_fish = {size: sample[size].recaptures for size in sizes}
        for size in sizes:
            today[size].unmarked += _share(unmeasured.unmarked, new_fish, size)
            today[size].marked += _share(unmeasured.marked, new_fish, size)
            today[size].effort_catch += _share(unmeasured.effort_catch, new_fish, size)
            today[size].let_go += _share(unmeasured.let_go, new_fish, size)
            today[size].dead_unmarked += _share(unmeasured.dead_unmarked, new_fish, size)

        sample_of = "untagged_recaptures" if unmeasured.untagged_recaptures else "recaptures"
        recaptured = {size: getattr(measured_so_far[size], sample_of) for size in sizes}
        marks_left = {size: at_large[size] - today[size].recaptures for size in sizes}
        weights = _weights_for_marked_fish(unmeasured.recaptures, recaptured, marks_left, new_fish)
        for size in sizes:
            today[size].recaptures += _share(unmeasured.recaptures, weights, size)
            today[size].with_history += _share(unmeasured.with_history, weights, size)
            today[size].repeats += _share(unmeasured.repeats, weights, size)
            at_large[size] += today[size].marked

        marks_left = {size: at_large[size] - today[size].lost for size in sizes}
        weights = _weights_for_marked_fish(unmeasured.lost, recaptured, marks_left, new_fish)
        for size in sizes:
            today[size].lost += _share(unmeasured.lost, weights, size)
            today[size].dead_recaptures += _share(unmeasured.dead_recaptures, weights, size)
            at_large[size] -= today[size].lost
        shared_days.append(today)
    return shared_days


def sharing_error(days: list[DayTally], sizes: tuple[Size, ...]) -> Sharing | None:
    """For these sizes taken as one, from the days as they were before sharing. None if nothing was in doubt."""
    measured_sizes = {size for day in days for size, tally in day.items() if size != UNMEASURED and tally.caught}
    if len(measured_sizes) < 2 or not any(day[UNMEASURED].caught for day in days):
        return None

    def so_far(name: str, among: Iterable[Size]) -> Array:
        return running_sum(np.array([sum(getattr(day[size], name) for size in among) for day in days]))

    def variance(name: str, whole: str) -> Array:
        """Of the logarithm of the sizes' `whole` count, of which the part `name` was shared out.

        Their share s of that part rests on n measured fish out of N, so Var(ln s) = (1 - s) / s × (1/n - 1/N).
        """
        if measured_sizes <= set(sizes):
            return np.zeros(len(days))
        own, measured = so_far(name, sizes), so_far(name, measured_sizes)
        unmeasured = so_far(name, [UNMEASURED])
        # Half a fish on each side keeps a share that rests on few fish, or none, from looking certain.
        share = (own + 0.5) / (measured + 1)
        of_the_part = (1 - share) / share * (1 / (measured + 1) - 1 / (measured + unmeasured + 1))
        part = share * (measured + unmeasured + 1)
        certain = so_far(whole, sizes) - own
        return np.asarray(of_the_part * (part / (part + certain)) ** 2)

    any_clipped = any(day[UNMEASURED].untagged_recaptures for day in days)
    return Sharing(
        measured_recaptures=so_far("recaptures", sizes),
        unmeasured_recaptures=so_far("recaptures", [UNMEASURED]),
        catch_variance=variance("unmarked", "unmarked"),
        recapture_variance=variance("untagged_recaptures" if any_clipped else "recaptures", "recaptures"),
    )


def _share(fish: float, weights: BySize, size: Size) -> float:
    return fish * weights[size] / sum(weights.values())


def _weights_for_marked_fish(fish: float, recaptured: BySize, marks_left: BySize, new_fish: BySize) -> BySize:
    """The measured recaptures, unless they would give a size more marked fish than it has marks."""
    room = {size: max(marks, 0) for size, marks in marks_left.items()}
    if any(recaptured.values()) and all(_share(fish, recaptured, size) <= room[size] + ROUNDING for size in room):
        return recaptured
    return room if any(room.values()) else new_fish
