"""How many of the marks at large have been caught once, and how many twice or more."""

import numpy as np

from netlift.estimators.counts import ROUNDING, Array, CaptureHistory, Counts, running_sum


def capture_history(counts: Counts, repeats: Array, dead_unmarked: Array, dead_recaptures: Array) -> CaptureHistory:
    """`repeats` are the recaptures that had been caught on two or more earlier days.

    The dead include the removed. Any other fall in the marks at large is a loss outside the nets, which is taken
    from the fish caught once and the others in proportion.
    """
    days = len(counts)
    n2, twice_at_large, captures_each = np.zeros(days), np.zeros(days), np.full(days, 2.0)
    twice = 0.0  # M2
    captures = 0.0  # that those fish have had between them
    marks_last_night = 0.0
    for day in range(days):
        marks, recaptures = max(counts.at_large[day], 0), counts.recaptures[day]
        if marks < marks_last_night:
            twice *= marks / marks_last_night
            captures *= marks / marks_last_night
        if twice > ROUNDING:
            captures_each[day] = captures / twice
        # Shares of lost fish, and fish that grow into another size group, can leave M1 or M2 short of the day's catch.
        n2[day] = min(repeats[day], recaptures)
        n1 = recaptures - n2[day]
        twice = max(min(twice, marks - n1), n2[day])
        twice_at_large[day] = twice

        captures = twice * captures_each[day] + 2 * n1 + n2[day]
        twice += n1
        if recaptures:
            # A recapture that dies in the net has by then been caught at least twice.
            dead = min(dead_recaptures[day], recaptures)
            twice -= dead
            captures -= dead * (2 * n1 + (captures_each[day] + 1) * n2[day]) / recaptures
        marks_last_night = marks + counts.marked[day] - dead_recaptures[day]

    # A fish that goes back unmarked cannot be told from one never caught, so it stays among the unmarked.
    leaving = counts.marked + dead_unmarked
    return CaptureHistory(
        repeats=n2,
        twice_at_large=twice_at_large,
        captures_each=captures_each,
        no_longer_unmarked=running_sum(leaving) - leaving,
    )


def too_many_repeats(recaptures: Array, repeats: Array) -> int | None:
    """The first day with more repeat recaptures than there were fish recaptured on earlier days."""
    first_recaptures = recaptures - repeats
    days = np.flatnonzero(repeats > running_sum(first_recaptures) - first_recaptures + ROUNDING)
    return int(days[0]) if days.size else None
