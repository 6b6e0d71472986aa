"""What one lift's entries add to a species' counts."""

from collections import defaultdict
from dataclasses import dataclass, replace

from netlift.analysis.named_counts import Tally
from netlift.analysis.origins import Stations, recaptures_in
from netlift.analysis.size_groups import Size, Sizing
from netlift.analysis.subsets import Subset, marked_within
from netlift.records import Catch, RecordedLift
from netlift.records.caching import cached
from netlift.records.codes import fold, split_marks
from netlift.records.mark_rules import MarkRules
from netlift.records.netting import DEAD, REMOVED
from netlift.records.tags import tag_key


@dataclass(frozen=True)
class Counting:
    """All that decides how a species' entries count."""

    species: str
    rules: MarkRules
    sizing: Sizing
    second_clip: str


@cached
def tally_lift(recorded: RecordedLift, counting: Counting) -> dict[Size, Tally]:
    by_size = defaultdict[Size, Tally](Tally)
    for catch in recorded.of(counting.species):
        tally = by_size[counting.sizing.size_of(catch)]
        if counting.rules.is_recapture(catch):
            _count_recaptures(catch, catch.count, counting, tally)
        else:
            _count_unmarked(catch, counting.rules, tally)
    return dict(by_size)


def _count_unmarked(catch: Catch, rules: MarkRules, tally: Tally) -> None:
    tally.unmarked += catch.count
    if rules.only_foreign(catch.mark):
        tally.foreign += catch.count
    if rules.is_new_mark(catch):
        tally.marked += catch.count
    elif catch.fate in (DEAD, REMOVED):
        tally.dead_unmarked += catch.count
    else:
        tally.let_go += catch.count


def _count_recaptures(catch: Catch, fish: int, counting: Counting, tally: Tally) -> None:
    """One that goes back alive still has its mark, whatever its fate is called."""
    tally.recaptures += fish
    if catch.fate in (DEAD, REMOVED):
        tally.lost += fish
        tally.dead_recaptures += fish
    if catch.tag and tag_key(catch.tag):
        tally.tagged_recaptures += fish
    caught_before = catch.caught_before
    if counting.second_clip and catch.mark and caught_before is None:
        has_second_clip = fold(counting.second_clip) in map(fold, split_marks(catch.mark))
        caught_before = 2 if has_second_clip else 1
    if caught_before is not None:
        tally.with_history += fish
        if caught_before > 1:
            tally.repeats += fish


def tally_lift_for_subset(recorded: RecordedLift, counting: Counting, subset: Subset) -> dict[Size, Tally]:
    """A subset of stations counts only the fish that were both marked and recaptured in it."""
    return _tally_for_stations(recorded, counting, subset.stations, subset.origins_by_lift[recorded], subset.traced)


@cached
def _tally_for_stations(
    recorded: RecordedLift, counting: Counting, stations: Stations, origins: tuple[Stations, ...], traced: bool
) -> dict[Size, Tally]:
    """It takes only what concerns this lift, so that its result outlasts changes to other lifts."""
    by_size = {size: replace(tally) for size, tally in tally_lift(recorded, counting).items()}
    for catch, origin in zip(recaptures_in(recorded, counting.species, counting.rules), origins, strict=True):
        if traced and not marked_within(stations, origin):
            # Marked at another station, which to this subset is no mark: take the recapture back.
            tally = by_size[counting.sizing.size_of(catch)]
            _count_recaptures(catch, -catch.count, counting, tally)
            tally.unmarked += catch.count
    if fold(recorded.lift.station) in stations:
        return by_size
    # Another station's catch is not the subset's. The subset's marks can still die there.
    kept = {size: Tally(lost=each.lost, marked=0 if traced else each.marked) for size, each in by_size.items()}
    return {size: tally for size, tally in kept.items() if tally.has_fish}
