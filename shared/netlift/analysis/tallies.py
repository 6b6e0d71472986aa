"""The one place that turns records into daily tallies, and so the one place that knows the marks at large.

1. Each lift's entries are counted by size (`_tally_lift`).
2. The lifts are added up by day, with the marked fish lost outside the nets (`_tally_days`).
3. Unmeasured fish are shared among the sizes (`unmeasured_fish.py`).
4. Each size group's days become the columns C, R, M and f that the estimators take (`_columns`).
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from netlift.analysis.named_counts import DayTally, Tally, sum_of
from netlift.analysis.origins import homing_of
from netlift.analysis.size_groups import UNDERSIZED, UNMEASURED, Size, Sizing, sizing_of
from netlift.analysis.subsets import Subset, subset_of
from netlift.analysis.unmeasured_fish import first_measured_day, shared_out
from netlift.estimators.counts import Counts, marks_at_large
from netlift.records import Catch, RecordedLift, Season, Species
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift.records.days import Day, day_order
from netlift.records.mark_rules import MarkRules
from netlift.records.netting import RELEASED_MARKED, RELEASED_UNMARKED


@dataclass(frozen=True)
class Tallies:
    """One species' daily counts, within its date window and stations."""

    days: list[Day]
    sizing: Sizing
    subset: Subset | None
    groups: dict[str, Counts]  # the size groups that have fish; empty for a pooled estimate
    pooled: Counts
    every_size: Counts  # undersized fish included
    before_measuring: int  # days on which no fish had been measured yet
    unmeasured: int
    undersized: int
    foreign: int  # fish with only foreign marks, counted as unmarked
    let_go: int  # unmarked fish put back as they were, before the last day
    homing_dropped: float


@dataclass
class _Netting:
    """Every day from the first lift to the end of the date window."""

    days: list[DayTally]
    effort: list[float]  # of the lifts that count towards catch per effort
    other_effort: list[float]  # of those that are compromised, or outside the stations chosen
    lost_before_first_lift: int = 0


def tallies_of(season: Season, species: Species, *, depletion: bool = False) -> Tallies:
    """`depletion` matters only to a station subset: fish taken at other stations are still gone."""
    return _tallies(season, species, depletion and bool(species.stations))


def marks_on_morning_of(season: Season, species_code: str, day: Day) -> int:
    """M, of every size and station. `day` must be one on which a net was lifted."""
    tallies = tallies_of(season, Species(code=species_code))
    return int(tallies.every_size.at_large[tallies.days.index(day)])


@cached
def _tallies(season: Season, species: Species, depletion: bool) -> Tallies:
    start, stop = _date_window(season, species)
    sizing = sizing_of(season, species)
    subset = subset_of(season, species)
    netting = _tally_days(season, species, sizing, subset, depletion, stop)
    recaptures_kept = homing_of(season, species).kept if species.homing_corrected else 1.0

    def columns(days: list[DayTally], sizes: list[Size]) -> Counts:
        daily = [sum_of(day[size] for size in sizes) for day in days]
        return _columns(daily, netting, recaptures_kept).window(start)

    every_size = columns(netting.days, sizing.sizes)
    pooled = every_size
    groups = {}
    before_measuring = 0
    first_measured = first_measured_day(netting.days)
    if first_measured is not None:
        sized_days = netting.days
        if any(day[UNMEASURED].has_fish for day in netting.days):
            sized_days = shared_out(netting.days, first_measured)
            before_measuring = max(first_measured - start, 0)
        pooled = columns(sized_days, sizing.estimated_sizes)
        for label in sizing.labels:
            if any(day[label].has_fish for day in sized_days):
                groups[label] = columns(sized_days, [label])

    in_window = {size: sum_of(day[size] for day in netting.days[start:]) for size in sizing.sizes}
    whole_window = sum_of(in_window.values())
    before_last_day = sum_of(day[size] for day in netting.days[:-1] for size in day if size != UNDERSIZED)
    return Tallies(
        days=season.days[start:stop],
        sizing=sizing,
        subset=subset,
        groups=groups,
        pooled=pooled,
        every_size=every_size,
        before_measuring=before_measuring,
        unmeasured=int(in_window[UNMEASURED].caught),
        undersized=int(in_window[UNDERSIZED].caught),
        foreign=int(whole_window.foreign),
        let_go=int(before_last_day.let_go),
        homing_dropped=whole_window.recaptures * (1 - recaptures_kept),
    )


def _date_window(season: Season, species: Species) -> tuple[int, int]:
    """The index of the first day to fit, and of the day after the last."""
    start, stop = 0, len(season.days)
    if species.last_day is not None:
        stop = bisect_right(season.days, day_order(species.last_day), key=day_order)
    if species.first_day is not None:
        start = bisect_left(season.days, day_order(species.first_day), key=day_order)
    return min(start, stop), stop


def _columns(daily: list[Tally], netting: _Netting, recaptures_kept: float) -> Counts:
    marked = np.array([day.marked for day in daily], dtype=float)
    lost = np.array([day.lost for day in daily], dtype=float)
    return Counts(
        unmarked=np.array([day.unmarked for day in daily], dtype=float),
        recaptures=np.array([day.recaptures for day in daily], dtype=float) * recaptures_kept,
        marked=marked,
        at_large=marks_at_large(marked, lost) - netting.lost_before_first_lift,
        effort=np.array(netting.effort),
        effort_catch=np.array([day.effort_catch for day in daily], dtype=float),
        other_effort=np.array(netting.other_effort),
    )


def _tally_days(
    season: Season, species: Species, sizing: Sizing, subset: Subset | None, depletion: bool, stop: int
) -> _Netting:
    index_of = {day: index for index, day in enumerate(season.days[:stop])}
    netting = _Netting(
        days=[{size: Tally() for size in sizing.sizes} for _ in index_of],
        effort=[0.0] * stop,
        other_effort=[0.0] * stop,
    )
    rules = season.plan.mark_rules
    for recorded in season.recorded_lifts:
        lift = recorded.lift
        if lift.day not in index_of:
            continue
        index = index_of[lift.day]
        counts_as_effort = not lift.compromised and (subset is None or subset.holds(lift))
        if counts_as_effort:
            netting.effort[index] += lift.effort
        else:
            netting.other_effort[index] += lift.effort
        if subset is None or depletion:
            by_size = _tally_lift(recorded, fold(species.code), rules, sizing)
        else:
            by_size = _tally_lift_for_subset(recorded, species.code, rules, sizing, subset)
        for size, tally in by_size.items():
            netting.days[index][size].add(tally)
            if counts_as_effort:
                netting.days[index][size].effort_catch += tally.unmarked
    _add_losses(netting, season, species, sizing, subset)
    return netting


@cached
def _tally_lift(recorded: RecordedLift, species: str, rules: MarkRules, sizing: Sizing) -> dict[Size, Tally]:
    by_size = defaultdict[Size, Tally](Tally)
    for catch in recorded.of(species):
        _count(catch, rules, by_size[sizing.size_of(catch)])
    return by_size


def _count(catch: Catch, rules: MarkRules, tally: Tally) -> None:
    """What one entry adds to a tally."""
    fish = catch.count
    if rules.is_recapture(catch):
        tally.recaptures += fish
        if catch.fate != RELEASED_MARKED:
            tally.lost += fish
        return
    tally.unmarked += fish
    if rules.only_foreign(catch.mark):
        tally.foreign += fish
    if rules.is_new_mark(catch):
        tally.marked += fish
    elif catch.fate in (RELEASED_MARKED, RELEASED_UNMARKED):
        tally.let_go += fish


def _tally_lift_for_subset(
    recorded: RecordedLift, species: str, rules: MarkRules, sizing: Sizing, subset: Subset
) -> dict[Size, Tally]:
    """A subset counts only the fish that were both marked and recaptured at its stations."""
    by_size = defaultdict[Size, Tally](Tally)
    for catch in recorded.of(species):
        tally = by_size[sizing.size_of(catch)]
        if rules.is_recapture(catch) and not subset.owns(catch):
            tally.unmarked += catch.count  # marked at another station, which to this subset is no mark
        else:
            _count(catch, rules, tally)
    if not subset.holds(recorded.lift):
        # Another station's catch is not the subset's. The subset's marks can still die there.
        for tally in by_size.values():
            tally.unmarked = tally.recaptures = 0
            if subset.traced:
                tally.marked = 0
    return by_size


def _add_losses(netting: _Netting, season: Season, species: Species, sizing: Sizing, subset: Subset | None) -> None:
    """A loss goes with the last lift day that is not after it."""
    for loss in season.losses:
        if fold(loss.species) != fold(species.code) or season.plan.mark_rules.only_foreign(loss.mark):
            continue
        if subset is not None and not subset.owns(loss):
            continue
        lift_days_so_far = bisect_right(season.days, day_order(loss.day), key=day_order)
        if lift_days_so_far == 0:
            netting.lost_before_first_lift += loss.count
        elif lift_days_so_far <= len(netting.days):
            netting.days[lift_days_so_far - 1][sizing.size_of(loss)].lost += loss.count
