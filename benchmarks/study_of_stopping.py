"""The stop: does the interval hold the truth on the first day of "reached", and what does the caution cost?"""

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median

import numpy as np

from benchmarks.lakes import MARKING, REMOVAL, UNEVEN, Design, marking_counts, removal_counts
from benchmarks.reporting import print_table
from benchmarks.scoring import TARGET, as_counts, holds_on, share
from netlift.estimators.counts import Counts
from netlift.estimators.methods import METHODS
from netlift.estimators.settings import Settings
from netlift.estimators.stopping import careful_is_wider, days_reached, judge_of

MARKING_SURVEYS, REMOVAL_SURVEYS = 500, 500
# Long enough for nearly every survey to stop, by the number of fish in the design.
DAYS_ALLOWED = {300: 32, 500: 12, 2000: 40, 14_000: 40, 8000: 24, 1000: 30, 6000: 14}


@dataclass(frozen=True)
class Stopped:
    """One survey, on its first day of "reached"."""

    held: bool  # by the method's own interval
    held_as_reported: bool  # by the interval that the forecast's sentence says to report
    extra_days: int  # since the method's own interval was first within the target


def stops(name: str, surveys: Iterable[Counts], fish: int) -> list[Stopped]:
    method, found = METHODS[name], []
    for counts in surveys:
        reached = days_reached(method, [counts], Settings(), TARGET)
        if not reached.any():
            continue
        day = int(reached.argmax())
        own = method.run(counts, Settings(last_wanted=day))
        careful = own
        if judge_of(method) != method:
            careful = judge_of(method).run(counts, Settings(first_wanted=day, last_wanted=day))
        reported = careful if careful_is_wider(method, own, careful)[day] else own
        first_narrow = int((own.precision <= TARGET).argmax())
        found.append(Stopped(holds_on(day, own, fish), holds_on(day, reported, fish), day - first_narrow))
    return found


def marking_stops(method: str, design: Design, uneven: float, surveys: int) -> list[Stopped]:
    rng, days = np.random.default_rng(6), DAYS_ALLOWED[design.fish]
    seasons = (as_counts(*marking_counts(rng, design.fish, design.p, days, uneven)) for _ in range(surveys))
    return stops(method, seasons, design.fish)


def removal_stops(method: str, design: Design, swing: float, surveys: int) -> list[Stopped]:
    rng, days = np.random.default_rng(7), DAYS_ALLOWED[design.fish]
    seasons = (as_counts(removal_counts(rng, design.fish, design.p, days, swing)) for _ in range(surveys))
    return stops(method, seasons, design.fish)


def _cell(method: str, stopped: list[Stopped], surveys: int) -> str:
    if not stopped:
        return "never"
    words = f"{share(each.held for each in stopped):.1%}"
    if METHODS[method].stop.judged_by is not None:
        words += f" ({share(each.held_as_reported for each in stopped):.1%})"
    words += f", +{median(each.extra_days for each in stopped):g}"
    if len(stopped) < 0.95 * surveys:
        words += f"; {len(stopped) / surveys:.0%} stopped"
    return words


def marking() -> None:
    rows = []
    for method in ("likelihood", "schnabel-chapman"):
        for days, uneven in (("even", 0), ("uneven", UNEVEN)):
            cells = [_cell(method, marking_stops(method, d, uneven, MARKING_SURVEYS), MARKING_SURVEYS) for d in MARKING]
            rows.append([f"{method}, {days}", *cells])
    print_table("The stop, in marking", ["N, p", *(f"{d.fish:,}, {d.p}" for d in MARKING)], rows)


def removal() -> None:
    cases = [(design, swing) for design in REMOVAL for swing in (0, 0.15, 0.3)]
    rows = (
        [method, *(_cell(method, removal_stops(method, *case, REMOVAL_SURVEYS), REMOVAL_SURVEYS) for case in cases)]
        for method in ("leslie", "delury", "carle-strub")
    )
    print_table("The stop, in removal", ["N, p, sd", *(f"{d.fish:,}, {d.p}, {swing}" for d, swing in cases)], rows)
