"""Review items about lifts, nets and marks."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import TypeVar

from netlift.analysis.net_warnings import lifts_inside_another, nets_in_two_places, overdue_warnings, two_places_warning
from netlift.analysis.nets import nets_out_in, same_gear
from netlift.analysis.notes import impossible_count
from netlift.analysis.plausibility import FAR_DAYS, far_day, known_marks, same_net
from netlift.analysis.tallies import tallies_of
from netlift.estimators.counts import first_impossible_day
from netlift.forms.describing import describe
from netlift.records import Catch, Lift, NetSet, RecordedLift, Season
from netlift.records.caching import cached
from netlift.records.codes import fold, split_marks
from netlift.records.days import Day, day_label, nights_between
from netlift.records.effort import effort_in_words
from netlift.wording import species_name
from netlift_server.review.doubled_losses import doubled_losses
from netlift_server.review.items import Item

NET_LEFT_OUT, PROBABLE_DUPLICATE = "Net left out", "Probable duplicate"
MOST_PAIRED = 10

T = TypeVar("T")


def netting_items(season: Season) -> list[Item]:
    return [
        *_duplicate_lifts(season),
        *doubled_losses(season),
        *_duplicate_sets(season),
        *_effort_counted_twice(season),
        *_impossible(season),
        *_odd_days(season),
    ]


@cached
def nets_left_out(season: Season, today: Day) -> list[Item]:
    """An accepted item stays away as the nights mount up, and comes back if the net is lifted and left again."""
    return [
        Item(NET_LEFT_OUT, words, (net.net_set or net.latest).id, version=net.latest.id)
        for words, net in overdue_warnings(nets_out_in(season, today), season.plan, today)
    ]


@cached
def nets_doubled(season: Season, today: Day) -> list[Item]:
    return [
        Item("Net in two places", two_places_warning(one, other), other.id, version=one.id)
        for one, other in nets_in_two_places(nets_out_in(season, today))
    ]


def _duplicate_lifts(season: Season) -> Iterator[Item]:
    places: dict[tuple[Day, str], list[RecordedLift]] = {}
    for recorded in season.recorded_lifts:
        places.setdefault((recorded.lift.day, fold(recorded.lift.station)), []).append(recorded)
    for recorded_lifts in places.values():
        for first, second in _pairs(recorded_lifts, lambda one, other: same_net(one.lift, other.lift)):
            text = f"{describe(second.lift)} counts twice, with {first.fish:,} and {second.fish:,} fish."
            cause = "pairs of lifts are of one net on one day, and both of each pair count."
            yield Item(PROBABLE_DUPLICATE, text, second.lift.id, version=first.lift.id, cause=cause)


def _duplicate_sets(season: Season) -> Iterator[Item]:
    places: dict[tuple[Day, str], list[NetSet]] = {}
    for net_set in season.of_kind(NetSet):
        if not net_set.planned and net_set.pulled_on != net_set.day:
            places.setdefault((net_set.day, fold(net_set.station)), []).append(net_set)
    lifted = {(each.lift.day, fold(each.lift.station)) for each in season.recorded_lifts}
    for place, sets in places.items():
        for _, second in _pairs(sets, lambda one, other: same_gear(one.gear, other.gear)):
            if place not in lifted:
                text = f"{describe(second)}, is recorded twice, and is taken for one net. Void one of the two."
                yield Item("Set twice", f"{text} If there were two nets, say so in the other.", second.id)


def _effort_counted_twice(season: Season) -> Iterator[Item]:
    for lift, previous in lifts_inside_another(each.lift for each in season.recorded_lifts):
        effort = effort_in_words(lift.effort, lift.effort_unit)
        text = f"{describe(lift)} has {effort}, but the net was also lifted on {day_label(previous.day)}."
        cause = "lifts have effort that runs back past another lift of their net."
        yield Item("Effort counted twice", text, lift.id, cause=cause)


def _impossible(season: Season) -> Iterator[Item]:
    for species in season.species:
        tallies = tallies_of(season, species)
        if fault := impossible_count(tallies.pooled, tallies.days):
            day = tallies.days[first_impossible_day(tallies.pooled) or 0]
            lifts = (lift.id for lift, catch in season.catches_of(species.code) if catch.recaptured and lift.day == day)
            yield Item("Too many recaptures", f"{species_name(species.code)}. {fault}", next(lifts, ""))


def _odd_days(season: Season) -> Iterator[Item]:
    """The season is the run of days with the most lifts. Any lift far from that run is odd."""
    runs: list[list[Lift]] = []
    for lift in (recorded.lift for recorded in season.recorded_lifts):
        if not runs or nights_between(runs[-1][-1].day, lift.day) > FAR_DAYS:
            runs.append([])
        runs[-1].append(lift)
    main = max(runs, key=len, default=[])
    outside = [lift for run in runs if run is not main for lift in run]
    for lift in outside:
        if doubt := far_day(lift.day, {main[0].day, main[-1].day}, None):
            cause = "lifts are dated far from the survey's other lifts."
            yield Item("Odd date", f"{describe(lift)}: {doubt}", lift.id, version=str(lift.day), cause=cause)


def _pairs(records: list[T], match: Callable[[T, T], bool]) -> Iterator[tuple[T, T]]:
    """Every matching pair among the first few. Each later record is paired once, to keep the list short."""
    yield from (pair for pair in combinations(records[:MOST_PAIRED], 2) if match(*pair))
    for place in range(MOST_PAIRED, len(records)):
        for earlier in records[:place]:
            if match(earlier, records[place]):
                yield earlier, records[place]
                break


def marks_never_applied(season: Season) -> Iterator[Item]:
    known = known_marks(season)
    # A sheet that never says which mark was applied gives nothing to compare with.
    if all(season.plan.mark_rules.only_foreign(code) for code in known):
        return
    for recorded in season.recorded_lifts:
        for code, catches in _marks_seen(recorded).items():
            if fold(code) not in known:
                fish = sum(catch.count for catch in catches)
                text = f"{describe(recorded.lift)}: mark {code} was seen on {fish:,} fish, but never applied."
                record = catches[0].id if len(catches) == 1 else recorded.lift.id
                cause = f"lifts have fish with mark {code}, which was never applied."
                yield Item("Mark never applied", text, record, cause=cause, entries=tuple(each.id for each in catches))


@cached
def _marks_seen(recorded: RecordedLift) -> dict[str, list[Catch]]:
    by_mark: dict[str, list[Catch]] = {}
    for catch in recorded.catches:
        if catch.mark:
            for code in split_marks(catch.mark):
                by_mark.setdefault(code, []).append(catch)
    return by_mark
