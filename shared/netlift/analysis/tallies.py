"""The one place that turns records into daily tallies."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from netlift.analysis.origins import homing_of
from netlift.analysis.size_groups import UNDERSIZED, UNMEASURED, Sizing, sizing_of
from netlift.analysis.subsets import Subset, subset_of
from netlift.analysis.unmeasured_fish import (
    EFFORT_CATCH,
    LOST,
    MARKED,
    RECAPTURES,
    ROWS,
    UNMARKED,
    first_measured_day,
    shared_out,
)
from netlift.estimators.counts import Array, Counts, marks_at_large
from netlift.records import Plan, RecordedLift, Season, Species
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift.records.days import Day, day_order
from netlift.records.netting import RELEASED_MARKED, RELEASED_UNMARKED

# Rows that are tallied only to be mentioned.
_FOREIGN, _LET_GO = len(ROWS), len(ROWS) + 1
_WIDTH = len(ROWS) + 2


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


def tallies_of(season: Season, species: Species, *, depletion: bool = False) -> Tallies:
    """`depletion` matters only to a station subset: fish taken at other stations are still gone."""
    depletion = depletion and bool(species.stations)
    return _tallies(season, species, depletion)


@cached
def _tallies(season: Season, species: Species, depletion: bool) -> Tallies:
    order = [day_order(day) for day in season.days]
    stop = len(order) if species.last_day is None else bisect_right(order, day_order(species.last_day))
    start = 0 if species.first_day is None else min(bisect_left(order, day_order(species.first_day)), stop)
    sizing, subset = sizing_of(season, species), subset_of(season, species)
    tally, effort = _tally_lifts(season, species, sizing, subset, depletion)
    lost_early = _add_losses(tally, season, species, sizing, subset)
    tally, effort = tally[..., :stop], effort[:, :stop]
    kept = homing_of(season, species).kept if species.homing_corrected else 1.0

    def counts(rows: Array) -> Counts:
        at_large = marks_at_large(rows[MARKED], rows[LOST]) - lost_early
        daily = Counts(
            rows[UNMARKED],
            rows[RECAPTURES] * kept,
            rows[MARKED],
            at_large,
            effort[0],
            rows[EFFORT_CATCH],
            effort[1],
        )
        return daily.window(start)

    def fish(rows: Array) -> int:
        return int(rows[..., (UNMARKED, RECAPTURES), start:].sum())

    # The last two groups are the undersized and the unmeasured.
    measured, unmeasured = tally[:UNMEASURED], tally[UNMEASURED]
    any_measured = bool(measured[:, (UNMARKED, RECAPTURES)].any())
    sharing = any_measured and bool(unmeasured.any())
    sized = (shared_out(measured, unmeasured) if sharing else measured)[:-1]
    groups = zip(sizing.labels, sized, strict=False) if any_measured else ()
    pooled = counts(sized.sum(axis=0) if any_measured else tally.sum(axis=0))
    return Tallies(
        days=season.days[start:stop],
        sizing=sizing,
        subset=subset,
        groups={label: counts(rows) for label, rows in groups if rows[: len(ROWS)].any()},
        pooled=pooled,
        every_size=counts(tally.sum(axis=0)),
        before_measuring=max(first_measured_day(measured) - start, 0) if sharing else 0,
        unmeasured=fish(unmeasured),
        undersized=fish(tally[UNDERSIZED]),
        foreign=int(tally[:, _FOREIGN, start:].sum()),
        let_go=int(tally[:UNDERSIZED, _LET_GO, :-1].sum() + unmeasured[_LET_GO, :-1].sum()),
        homing_dropped=float(tally[:, RECAPTURES, start:].sum() * (1 - kept)),
    )


def _tally_lifts(
    season: Season, species: Species, sizing: Sizing, subset: Subset | None, depletion: bool
) -> tuple[Array, Array]:
    """Group × row × day, and the day's effort that does and does not count towards catch per effort."""
    index = {day: i for i, day in enumerate(season.days)}
    name, plan = fold(species.code), season.plan
    tally = np.zeros((len(index), max(len(sizing.labels), 1) + 2, _WIDTH))
    effort = [[0.0] * len(index), [0.0] * len(index)]
    for recorded in season.recorded_lifts:
        day = index[recorded.lift.day]
        inside = subset is None or fold(recorded.lift.station) in subset.stations
        effort[recorded.lift.compromised or not inside][day] += recorded.lift.effort
        if name not in recorded.by_species:
            continue
        rows = _tally_lift(recorded, name, plan, sizing, None if depletion else subset)
        tally[day] += rows
        if not inside:
            tally[day, :, EFFORT_CATCH] -= rows[:, EFFORT_CATCH]
    return np.ascontiguousarray(tally.transpose(1, 2, 0)), np.array(effort)


def _tally_lift(recorded: RecordedLift, species: str, plan: Plan, sizing: Sizing, subset: Subset | None) -> Array:
    groups: defaultdict[int, list[int]] = defaultdict(lambda: [0] * _WIDTH)
    inside = subset is None or fold(recorded.lift.station) in subset.stations
    marks_count = inside or (subset is not None and not subset.traced)
    for catch in recorded.by_species[species]:
        rows, fish = groups[sizing.group(catch.length, catch.size_group, catch.length_unit)], catch.count
        if not plan.mark_rules.is_recapture(catch):
            foreign = bool(catch.mark) and plan.mark_rules.only_foreign(catch.mark)
            newly_marked = plan.mark_rules.is_new_mark(catch)
            rows[UNMARKED] += fish * inside
            rows[MARKED] += fish * (newly_marked and marks_count)
            rows[_FOREIGN] += fish * foreign
            rows[_LET_GO] += fish * (not newly_marked and catch.fate in (RELEASED_MARKED, RELEASED_UNMARKED))
        elif subset is None or subset.owns(catch):
            rows[RECAPTURES] += fish * inside
            rows[LOST] += fish * (catch.fate != RELEASED_MARKED)
        else:  # marked at another station, which to this subset is no mark
            rows[UNMARKED] += fish * inside
    tally = np.zeros((max(len(sizing.labels), 1) + 2, _WIDTH))
    for group, rows in groups.items():
        tally[group] = rows
    tally[:, EFFORT_CATCH] = 0 if recorded.lift.compromised else tally[:, UNMARKED]
    return tally


def _add_losses(tally: Array, season: Season, species: Species, sizing: Sizing, subset: Subset | None) -> int:
    """A loss goes with the last lift day that is not after it. Returns those from before the first."""
    order = [day_order(day) for day in season.days]
    early = 0
    for loss in season.losses:
        ours = fold(loss.species) == fold(species.code) and not season.plan.mark_rules.only_foreign(loss.mark)
        if ours and (subset is None or subset.owns(loss)):
            day = bisect_right(order, day_order(loss.day)) - 1
            if day < 0:
                early += loss.count
            else:
                tally[sizing.group(loss.length, loss.size_group, loss.length_unit), LOST, day] += loss.count
    return early
