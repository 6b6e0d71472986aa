"""The one place that turns records into daily tallies, and so the one place that knows the marks at large.

1. Each tagged entry is made a recapture or a new fish by its tag's history (`tagged_fish.py`).
2. Each lift's entries are counted by size (`lift_tallies.py`).
3. The lifts are added up by day, with the marked fish lost outside the nets (`_tally_days`).
4. Unmeasured fish are shared among the sizes (`unmeasured_fish.py`).
5. The days of a size group become the columns C, R, M and f that the estimators take (`_columns`).
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from netlift.analysis.effort import effort_to_catch, main_unit
from netlift.analysis.lift_tallies import Counting, tally_lift, tally_lift_for_subset
from netlift.analysis.named_counts import DayTally, Tally, sum_of
from netlift.analysis.origins import chosen_lifts, homing_of
from netlift.analysis.partial_days import LiftCatch, misleading_days
from netlift.analysis.size_groups import UNDERSIZED, UNMEASURED, Size, Sizing, sizing_of
from netlift.analysis.subsets import Subset, subset_of
from netlift.analysis.tagged_fish import as_counted
from netlift.analysis.unmeasured_fish import first_measured_day, shared_out, sharing_error
from netlift.estimators.capture_history import capture_history, too_many_repeats
from netlift.estimators.counts import ROUNDING, Array, Counts, marks_at_large, running_sum
from netlift.records import Season, Species
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift.records.days import Day, day_order

HISTORIES_NEEDED = 0.9  # the share of recaptures that must be known as first or repeat ones


@dataclass(frozen=True)
class Tallies:
    """One species' daily counts, within its date window and stations."""

    days: list[Day]
    sizing: Sizing
    subset: Subset | None
    groups: dict[str, Counts]  # the size groups that have fish; empty for a pooled estimate
    counts_of: Callable[[tuple[Size, ...]], Counts]  # some of those groups, taken as one
    pooled: Counts
    every_size: Counts  # undersized fish included
    effort_unit: str  # lifts in any other are left out of catch per effort
    before_measuring: int  # days on which no fish had been measured yet

    # The rest is for the notes.
    unmeasured: int
    undersized: int
    foreign: int  # fish with only foreign marks, counted as unmarked
    let_go: int  # unmarked fish put back as they were, before the last day
    homing_dropped: float
    same_day: int  # recaptures left out, as fish that were marked earlier on the same day
    partial_days: list[Day]  # left out of catch per effort
    too_many_repeats_on: Day | None

    @property
    def groups_or_pooled(self) -> list[Counts]:
        return list(self.groups.values()) or [self.pooled]

    @property
    def many_let_go(self) -> bool:
        """Enough to spoil a depletion estimate, which takes every unmarked fish caught to be gone."""
        return bool(self.let_go > 0.1 * self.pooled.unmarked.sum())


@dataclass
class _Netting:
    """Every day from the first lift to the end of the date window."""

    days: list[DayTally]
    effort: list[float]  # of the lifts that count towards catch per effort
    other_effort: list[float]  # of the rest: compromised, at other stations, on a partial day, or in other units
    could_be_same_day: list[float]  # recaptures that marks given in the day's other lifts could explain
    partial_days: list[int]
    effort_unit: str
    lost_before_first_lift: int = 0


def tallies_of(season: Season, species: Species, *, depletion: bool = False) -> Tallies:
    """`depletion` matters only to a station subset: fish taken at other stations are still gone."""
    if not species.stations:
        depletion = False  # so that all methods share one cached result
    return _tallies(as_counted(season), species, depletion)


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

    first_measured = first_measured_day(netting.days)
    sized_days, before_measuring = netting.days, 0
    if first_measured is not None and any(day[UNMEASURED].has_fish for day in netting.days):
        sized_days = shared_out(netting.days, first_measured)
        before_measuring = max(first_measured - start, 0)

    @cache
    def counts_of(sizes: tuple[Size, ...]) -> Counts:
        counts = _columns(_added_up(sized_days, sizes), netting, recaptures_kept)
        return replace(counts, sharing=sharing_error(netting.days, sizes)).window(start)

    all_fish = _added_up(netting.days, sizing.sizes)
    every_size = _columns(all_fish, netting, recaptures_kept).window(start)
    pooled, groups = every_size, {}
    if first_measured is not None:
        pooled = counts_of(tuple(sizing.estimated_sizes))
        labels = [label for label in sizing.labels if any(day[label].has_fish for day in sized_days)]
        groups = {label: counts_of((label,)) for label in labels}

    in_window = sum_of(all_fish[start:])
    before_last_day = sum_of(day[size] for day in netting.days[:-1] for size in day if size != UNDERSIZED)
    impossible = too_many_repeats(_column(all_fish, "recaptures"), _column(all_fish, "repeats"))
    return Tallies(
        days=season.days[start:stop],
        sizing=sizing,
        subset=subset,
        groups=groups,
        counts_of=counts_of,
        pooled=pooled,
        every_size=every_size,
        effort_unit=netting.effort_unit,
        before_measuring=before_measuring,
        unmeasured=int(sum(day[UNMEASURED].caught for day in netting.days[start:])),
        undersized=int(sum(day[UNDERSIZED].caught for day in netting.days[start:])),
        foreign=int(in_window.foreign),
        let_go=int(before_last_day.let_go),
        homing_dropped=in_window.recaptures * (1 - recaptures_kept),
        same_day=round(in_window.recaptures - every_size.recaptures.sum() / max(recaptures_kept, ROUNDING)),
        partial_days=[season.days[index] for index in netting.partial_days if index >= start],
        too_many_repeats_on=None if impossible is None or subset else season.days[impossible],
    )


def _date_window(season: Season, species: Species) -> tuple[int, int]:
    """The index of the first day to fit, and of the day after the last."""
    start, stop = 0, len(season.days)
    if species.last_day is not None:
        stop = bisect_right(season.days, day_order(species.last_day), key=day_order)
    if species.first_day is not None:
        start = bisect_left(season.days, day_order(species.first_day), key=day_order)
    return min(start, stop), stop


def _added_up(days: list[DayTally], sizes: Sequence[Size]) -> list[Tally]:
    return [sum_of(day[size] for size in sizes) for day in days]


def _column(daily: list[Tally], name: str) -> Array:
    return np.array([getattr(day, name) for day in daily], dtype=float)


def _columns(daily: list[Tally], netting: _Netting, recaptures_kept: float) -> Counts:
    marked = _column(daily, "marked")
    at_large = marks_at_large(marked, _column(daily, "lost")) - netting.lost_before_first_lift

    # Recaptures beyond the morning's marks are fish marked earlier that day, if the day's other lifts can explain them.
    recaptures = _column(daily, "recaptures")
    beyond_the_marks = np.maximum(recaptures - np.maximum(at_large, 0), 0)
    explained = beyond_the_marks <= np.minimum(netting.could_be_same_day, marked) + ROUNDING
    recaptures -= np.where(explained, beyond_the_marks, 0)

    let_go = _column(daily, "let_go")
    counts = Counts(
        unmarked=_column(daily, "unmarked"),
        recaptures=recaptures * recaptures_kept,
        marked=marked,
        at_large=at_large,
        effort=np.array(netting.effort),
        effort_catch=_column(daily, "effort_catch"),
        other_effort=np.array(netting.other_effort),
        let_go_earlier=running_sum(let_go) - let_go,
    )
    with_history = _column(daily, "with_history")
    if not with_history.any() or with_history.sum() < HISTORIES_NEEDED * recaptures.sum() - ROUNDING:
        return counts
    # The few recaptures whose history is unknown are taken to be like the day's others.
    repeats = counts.recaptures * _column(daily, "repeats") / np.maximum(with_history, ROUNDING)
    history = capture_history(counts, repeats, _column(daily, "dead_unmarked"), _column(daily, "dead_recaptures"))
    return replace(counts, history=history)


def _tally_days(
    season: Season, species: Species, sizing: Sizing, subset: Subset | None, depletion: bool, stop: int
) -> _Netting:
    counting = Counting(fold(species.code), season.plan.mark_rules, sizing, species.second_clip)
    index_of = {day: index for index, day in enumerate(season.days[:stop])}
    netting = _Netting(
        days=[{size: Tally() for size in sizing.sizes} for _ in index_of],
        effort=[0.0] * stop,
        other_effort=[0.0] * stop,
        could_be_same_day=[],
        partial_days=[],
        effort_unit=main_unit(chosen_lifts(season, species)),
    )
    caught_in_other_units = [0.0] * stop
    lift_totals: list[list[Tally]] = [[] for _ in index_of]
    lifts_in_effort: list[list[LiftCatch]] = [[] for _ in index_of]
    for recorded in season.recorded_lifts:
        lift = recorded.lift
        if lift.day not in index_of:
            continue
        index = index_of[lift.day]
        if subset is None or depletion:
            by_size = tally_lift(recorded, counting)
        else:
            by_size = tally_lift_for_subset(recorded, counting, subset)
        for size, tally in by_size.items():
            netting.days[index][size].add(tally)
        total = sum_of(by_size.values())
        lift_totals[index].append(total)

        if lift.effort_unit != netting.effort_unit:
            caught_in_other_units[index] += total.unmarked
            continue
        chosen = subset is None or subset.holds(lift)
        if chosen:
            lifts_in_effort[index].append(LiftCatch(lift, total.unmarked))
        if lift.compromised or not chosen:
            netting.other_effort[index] += lift.effort
            continue
        netting.effort[index] += lift.effort
        for size, tally in by_size.items():
            netting.days[index][size].effort_catch += tally.unmarked

    netting.could_be_same_day = [_could_be_same_day(lifts) for lifts in lift_totals]
    netting.partial_days = misleading_days(lifts_in_effort)
    for index in netting.partial_days:
        _leave_out_of_effort(netting, index)
    if any(caught_in_other_units):
        catch = [sum(tally.effort_catch for tally in day.values()) for day in netting.days]
        for index, effort in enumerate(effort_to_catch(caught_in_other_units, catch, netting.effort)):
            netting.other_effort[index] += effort
    _add_losses(netting, season, species, sizing, subset)
    return netting


def _could_be_same_day(lifts: list[Tally]) -> float:
    marked_today = sum(lift.marked for lift in lifts)
    return sum(min(lift.recaptures, marked_today - lift.marked) for lift in lifts)


def _leave_out_of_effort(netting: _Netting, index: int) -> None:
    netting.other_effort[index] += netting.effort[index]
    netting.effort[index] = 0
    for tally in netting.days[index].values():
        tally.effort_catch = 0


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
