"""What the rest of the season means for one lift. Working it out can be slow, so it is done in the background."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from netlift.analysis.catch_totals import lift_totals
from netlift.analysis.plausibility import known_marks
from netlift.analysis.quotas import Quota, quota_of
from netlift.analysis.tagged_fish import EarlierMarks, as_counted, marks_before
from netlift.analysis.tallies import marks_on_morning_of
from netlift.records import Lift, RecordedLift, Season
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift.records.units import convert
from netlift_app.envelopes import highest_envelopes


@dataclass(frozen=True)
class Expectations:
    """Species are keyed by their folded names."""

    marks: set[str]
    marks_left: Counter[str]  # at large that morning, plus the other lifts' new marks, less their recaptures
    earlier_marks: EarlierMarks
    quotas: dict[str, Quota]  # as the other lifts, of every boat, have filled them
    highest_envelopes: dict[str, int]
    lengths: dict[str, Counter[int]]  # the fish of the other lifts, by whole millimetres


def expectations_for(season: Season, lift: Lift) -> Expectations:
    return Expectations(
        known_marks(season),
        _marks_left(season, lift),
        marks_before(season, lift.day),
        _quotas_without(season, lift),
        highest_envelopes(season),
        _lengths_without(season, lift),
    )


def _marks_left(season: Season, lift: Lift) -> Counter[str]:
    marks_left = Counter[str]()
    if lift.day in season.days:  # another boat may have voided the day's only lift
        for species in season.species:
            marks_left[fold(species.code)] = marks_on_morning_of(season, species.code, lift.day)
    for recorded in as_counted(season).recorded_lifts:
        if recorded.lift.day == lift.day and recorded.lift.id != lift.id:
            for name, totals in lift_totals(recorded, season.plan.mark_rules).items():
                marks_left[name] += totals.marked - totals.recaptured
    return marks_left


def _lengths_without(season: Season, lift: Lift) -> dict[str, Counter[int]]:
    lengths: dict[str, Counter[int]] = defaultdict(Counter)
    for recorded in season.recorded_lifts:
        if recorded.lift.id != lift.id:
            for species, fish in _lengths_in(recorded).items():
                lengths[species].update(fish)
    return dict(lengths)


@cached
def _lengths_in(recorded: RecordedLift) -> dict[str, Counter[int]]:
    lengths: dict[str, Counter[int]] = defaultdict(Counter)
    for catch in recorded.catches:
        if catch.length:
            lengths[fold(catch.species)][round(convert(catch.length, catch.length_unit, "mm"))] += catch.count
    return lengths


def _quotas_without(season: Season, lift: Lift) -> dict[str, Quota]:
    others = replace(season, recorded_lifts=tuple(each for each in season.recorded_lifts if each.lift.id != lift.id))
    return {fold(species.code): quota for species in season.plan.species if (quota := quota_of(others, species))}
