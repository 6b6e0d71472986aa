"""The stop: does the interval hold the truth on the first day of "reached", and what does the caution cost?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from benchmarks.lakes import MARKING, REMOVAL, UNEVEN, Design, marking_counts, removal_counts
from benchmarks.reporting import print_table
from benchmarks.scoring import TARGET, as_counts, holds_on, share
from netlift.estimators.counts import Counts
from netlift.estimators.methods import METHODS
from netlift.estimators.settings import Settings
from netlift.estimators.stopping import careful_is_wider, days_reached_by, judge_of, total_to_act_on

SURVEYS = 500
MARKING_METHODS = ("likelihood", "schnabel-chapman")
REMOVAL_METHODS = ("leslie", "delury", "carle-strub")
# Long enough for nearly every survey to stop, by the number of fish in the design.
DAYS_ALLOWED = {300: 32, 500: 12, 2000: 40, 14_000: 40, 8000: 24, 1000: 30, 6000: 14}


@dataclass(frozen=True)
class Stopped:
    """One survey, on its first day of "reached"."""

    held: bool  # by the method's own interval
    held_as_reported: bool  # by the interval that the forecast's sentence says to report
    extra_days: int  # since the method's own interval was first within the target


def stops(names: Sequence[str], surveys: Iterable[Counts], fish: int) -> dict[str, list[Stopped]]:
    """By method. They are run together since they share a judge, which is the slow part."""
    methods = [METHODS[name] for name in names]
    found: dict[str, list[Stopped]] = {name: [] for name in names}
    for counts in surveys:
        totals = {each: total_to_act_on(each, [counts], Settings()) for each in {*methods, *map(judge_of, methods)}}
        for method in methods:
            own, careful = totals[method], totals[judge_of(method)]
            reached = days_reached_by(method, [counts], [own, careful], TARGET)
            if not reached.any():
                continue
            day = int(reached.argmax())
            reported = careful if careful_is_wider(method, own, careful)[day] else own
            extra_days = day - int((own.precision <= TARGET).argmax())
            found[method.name].append(Stopped(holds_on(day, own, fish), holds_on(day, reported, fish), extra_days))
    return found


def marking_stops(design: Design, uneven: float, surveys: int) -> dict[str, list[Stopped]]:
    rng, days = np.random.default_rng(6), DAYS_ALLOWED[design.fish]
    seasons = (as_counts(*marking_counts(rng, design.fish, design.p, days, uneven)) for _ in range(surveys))
    return stops(MARKING_METHODS, seasons, design.fish)


def removal_stops(design: Design, swing: float, surveys: int) -> dict[str, list[Stopped]]:
    rng, days = np.random.default_rng(7), DAYS_ALLOWED[design.fish]
    seasons = (as_counts(removal_counts(rng, design.fish, design.p, days, swing)) for _ in range(surveys))
    return stops(REMOVAL_METHODS, seasons, design.fish)


def _cell(method: str, stopped: list[Stopped]) -> str:
    if not stopped:
        return "never"
    words = f"{share(each.held for each in stopped):.1%}"
    if METHODS[method].stop.judged_by is not None:
        words += f" ({share(each.held_as_reported for each in stopped):.1%})"
    words += f", +{median(each.extra_days for each in stopped):g}"
    if len(stopped) < 0.95 * SURVEYS:
        words += f"; {len(stopped) / SURVEYS:.0%} stopped"
    return words


def _row(days: str, stopped: dict[str, list[Stopped]]) -> list[str]:
    return [days, *(_cell(method, each) for method, each in stopped.items())]


def marking() -> None:
    rows = (
        _row(f"{design.fish:,}, {design.p}, {days}", marking_stops(design, uneven, SURVEYS))
        for design in MARKING
        for days, uneven in (("even", 0), ("uneven", UNEVEN))
    )
    print_table("The stop, in marking", ["N, p, days", *MARKING_METHODS], rows)


def removal() -> None:
    rows = (
        _row(f"{design.fish:,}, {design.p}, {swing}", removal_stops(design, swing, SURVEYS))
        for design in REMOVAL
        for swing in (0, 0.15, 0.3)
    )
    print_table("The stop, in removal", ["N, p, sd", *REMOVAL_METHODS], rows)
