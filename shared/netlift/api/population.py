"""Population size from daily counts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from netlift.api.inputs import numbers, positive, refuse
from netlift.errors import NetliftError
from netlift.estimators.capture_history import capture_history, too_many_repeats
from netlift.estimators.counts import Counts, marks_at_large, running_sum
from netlift.estimators.forecasting import Forecast, forecast_days
from netlift.estimators.methods import Method, Needs, default_method, method_named
from netlift.estimators.result import Estimate
from netlift.estimators.settings import Settings
from netlift.estimators.totals import total_of_groups


def estimate(
    caught: Iterable[float],
    recaptures: Iterable[float] | None = None,
    *,
    marked: Iterable[float] | None = None,
    lost: Iterable[float] | None = None,
    repeat_recaptures: Iterable[float] | None = None,
    effort: Iterable[float] | None = None,
    days: Sequence[date | int] | None = None,
    method: str | None = None,
    level: float = 0.95,
    first_day: date | int | None = None,
    recapture_from: date | int | None = None,
    cumulative: str = "midpoint",
    interval: str = "fieller",
) -> Estimate:
    """Estimate one closed population from counts with one value a day.

    caught: all fish caught, recaptures included.
    recaptures: the marked fish among them. Leave it out for a removal survey.
    marked: new marks released; by default every unmarked fish.
    lost: marked fish known dead or removed that day, in the nets or outside them.
    repeat_recaptures: the recaptures that had been caught on two or more earlier days, for the unequal method.
    effort: net-nights; by default 1 a day.
    days: a label for each day; by default 1, 2, 3 ... `first_day` and `recapture_from` are among these.
    """
    counts = _with_history(_counts(caught, recaptures, marked, lost, effort), repeat_recaptures)
    chosen = _method(method, counts, recaptures is not None)
    labels = list(range(1, len(counts) + 1) if days is None else days)
    if len(labels) != len(counts):
        raise NetliftError(f"days has {len(labels)} values where {len(counts)} are needed.")
    start = _place("first_day", first_day, labels) or 0
    run = _place("recapture_from", recapture_from, labels)
    settings = Settings(level, cumulative, interval, None if run is None else max(run - start, 0))
    chosen.check_effort(counts.window(start))
    return chosen.estimate(counts.window(start), settings, labels[start:])


def total(size_groups: Mapping[str, Estimate]) -> Estimate:
    """Add up estimates of the same days and method, one for each size group, with an interval for the sum."""
    shapes = {(each.method, each.level, tuple(day.day for day in each.days)) for each in size_groups.values()}
    if len(shapes) != 1:
        raise NetliftError("total needs one or more estimates with the same method, level and days.")
    return total_of_groups([replace(each, size_group=label) for label, each in size_groups.items()])


def forecast(
    caught: Iterable[float],
    recaptures: Iterable[float] | None = None,
    *,
    marked: Iterable[float] | None = None,
    lost: Iterable[float] | None = None,
    repeat_recaptures: Iterable[float] | None = None,
    effort: Iterable[float] | None = None,
    method: str | None = None,
    level: float = 0.95,
    target: float = 0.25,
) -> Forecast:
    """How many more netting days until the interval is within ±`target` of the estimate."""
    counts = _with_history(_counts(caught, recaptures, marked, lost, effort), repeat_recaptures)
    chosen = _method(method, counts, recaptures is not None)
    chosen.check_effort(counts)
    return forecast_days(chosen, [counts], Settings(level), positive("target", target))


def _method(name: str | None, counts: Counts, marking: bool) -> Method:
    method = default_method(marking) if name is None else method_named(name)
    if method.uses_marks and not marking:
        raise NetliftError(f"The {name} method needs recaptures.")
    if Needs.CAPTURE_HISTORY in method.needs and counts.history is None:
        raise NetliftError(f"The {name} method needs repeat_recaptures.")
    return method


def _with_history(counts: Counts, repeat_recaptures: Iterable[float] | None) -> Counts:
    """Daily counts do not say which marked fish were lost, and unmarked fish that were not marked count as let go."""
    if repeat_recaptures is None:
        return counts
    repeats = numbers("repeat_recaptures", repeat_recaptures, len(counts))
    refuse(repeats > counts.recaptures, "there are more repeat recaptures than recaptures")
    if (day := too_many_repeats(counts.recaptures, repeats)) is not None:
        raise NetliftError(f"Row {day + 1}: there are more repeat recaptures than fish recaptured on earlier days.")
    none = np.zeros(len(counts))
    return replace(counts, history=capture_history(counts, repeats, dead_unmarked=none, dead_recaptures=none))


def _place(name: str, day: date | int | None, labels: list[date | int]) -> int | None:
    if day is not None and day not in labels:
        raise NetliftError(f"{name} ({day}) is not one of the days.")
    return None if day is None else labels.index(day)


def _counts(
    caught: Iterable[float],
    recaptures: Iterable[float] | None,
    marked: Iterable[float] | None,
    lost: Iterable[float] | None,
    effort: Iterable[float] | None,
) -> Counts:
    c = numbers("caught", caught)
    none = np.zeros(len(c))
    r = none if recaptures is None else numbers("recaptures", recaptures, len(c))
    refuse(r > c, "there are more recaptures than fish caught")
    u = c - r
    new = none if recaptures is None else u
    if marked is not None:
        new = numbers("marked", marked, len(c))
    refuse(new > u, "more fish are marked than were caught unmarked")
    gone = none if lost is None else numbers("lost", lost, len(c))
    f = none + 1 if effort is None else numbers("effort", effort, len(c), whole=False)
    refuse((f == 0) & (c > 0), "fish were caught with no effort")
    m = marks_at_large(new, gone)
    refuse(gone > m + new, "more marked fish are lost than were at large")
    refuse(r > m, "there are more recaptures than marks at large")
    let_go = none if recaptures is None else u - new
    return Counts(
        unmarked=u,
        recaptures=r,
        marked=new,
        at_large=m,
        effort=f,
        effort_catch=u,
        other_effort=none,
        let_go_earlier=running_sum(let_go) - let_go,
    )
