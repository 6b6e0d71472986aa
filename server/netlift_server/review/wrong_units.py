"""Lifts whose lengths were all entered in the wrong unit, as one group for every species.

Only the longest of such fish are odd by themselves. Correcting just those would leave the rest wrong, and unlisted.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

import numpy as np

from netlift.analysis.odd_weights import weighing_of
from netlift.analysis.plausibility import odd_length
from netlift.records import Catch, Lift, Season
from netlift.records.codes import fold
from netlift.records.days import day_label
from netlift.records.units import LENGTH_UNITS, convert
from netlift.wording import species_name
from netlift_server.review.items import FEWEST_IN_A_GROUP, Item
from netlift_server.review.measures import ODD_LENGTH, place_of, unit_in_words

SHARE_THAT_MUST_AGREE = 0.8  # of a lift's lengths in one unit

_Slip = tuple[str, str]  # the unit entered, and the unit meant


def with_wrong_units_grouped(season: Season, odd: list[Item]) -> list[Item]:
    """`odd` holds the odd lengths, then the odd weights. An item that joins a group keeps its key."""
    first_items: dict[str, Item] = {}
    for item in odd:
        first_items.setdefault(item.record, item)
    members = []
    for (entered, meant), fish in _fish_by_slip(season, set(first_items)).items():
        if sum(catch.id in first_items for _, catch in fish) < FEWEST_IN_A_GROUP:
            continue
        slip = f"entered in {unit_in_words(entered)}, look like {unit_in_words(meant)}."
        cause = f"lengths {_days_in_words([lift for lift, _ in fish])}, {slip}"
        for lift, catch in fish:
            text = f"{place_of(lift)}: {species_name(catch.species)} of {catch.length:g} {entered}."
            item = first_items.get(catch.id) or Item(ODD_LENGTH, f"{text} This lift's lengths, {slip}", catch.id)
            members.append(replace(item, topic=ODD_LENGTH, cause=cause, fixed_key=item.key, entries=(catch.id,)))
    joined = {member.key for member in members}
    return members + [item for item in odd if item.key not in joined]


def _days_in_words(lifts: list[Lift]) -> str:
    first, last = day_label(lifts[0].day), day_label(lifts[-1].day)
    return f"on {first}" if first == last else f"between {first} and {last}"


def _fish_by_slip(season: Season, odd: set[str]) -> dict[_Slip, list[tuple[Lift, Catch]]]:
    by_slip: dict[_Slip, list[tuple[Lift, Catch]]] = {}
    if len(odd) < FEWEST_IN_A_GROUP:
        return by_slip
    usual_mm = _usual_lengths(season, odd)
    for lift, entered, catches in _measured_together(season):
        if odd.isdisjoint(catch.id for catch in catches):
            continue
        fitting = [unit for unit in LENGTH_UNITS if unit != entered and _most_fit(unit, catches, season, odd, usual_mm)]
        if len(fitting) == 1:  # with two, the unit meant is for a person to say
            meant = fitting[0]
            # A fish that is believable only as it stands was entered rightly, or has been corrected.
            wrong = [catch for catch in catches if _is_believable_in(meant, catch, season)]
            by_slip.setdefault((entered, meant), []).extend((lift, catch) for catch in wrong)
    return by_slip


def _measured_together(season: Season) -> Iterator[tuple[Lift, str, list[Catch]]]:
    """Each lift's measured entries, by their unit."""
    for recorded in season.recorded_lifts:
        for unit in LENGTH_UNITS:
            yield recorded.lift, unit, [each for each in recorded.catches if each.length and each.length_unit == unit]


def _usual_lengths(season: Season, odd: set[str]) -> dict[str, float]:
    """The median millimetres of each folded species, in the lifts where nothing is odd."""
    lengths: dict[str, list[float]] = {}
    for _, unit, catches in _measured_together(season):
        if odd.isdisjoint(catch.id for catch in catches):
            for catch in catches:
                lengths.setdefault(fold(catch.species), []).append(_mm(catch, unit))
    return {species: median(each) for species, each in lengths.items()}


def _most_fit(unit: str, catches: list[Catch], season: Season, odd: set[str], usual: dict[str, float]) -> bool:
    """A fish fits if it is believable in that unit, and as entered is odd or further from its usual length."""
    misfits = 0
    for catch in catches:
        is_doubtful = catch.id in odd
        if not is_doubtful and (usual_mm := usual.get(fold(catch.species))):
            as_entered = abs(math.log(_mm(catch, catch.length_unit) / usual_mm))
            is_doubtful = as_entered > abs(math.log(_mm(catch, unit) / usual_mm))
        if not (is_doubtful and _is_believable_in(unit, catch, season)):
            misfits += 1
            if len(catches) - misfits < SHARE_THAT_MUST_AGREE * len(catches):
                return False
    return True


def _is_believable_in(unit: str, catch: Catch, season: Season) -> bool:
    if odd_length(replace(catch, length_unit=unit)):
        return False
    if not catch.weight:
        return True
    mm = np.array([_mm(catch, unit)])
    least, most = weighing_of(season, catch.species).limits.of(mm, mm)
    return bool(least[0] <= convert(catch.weight, catch.weight_unit or season.survey.weight_unit, "g") <= most[0])


def _mm(catch: Catch, unit: str) -> float:
    return convert(catch.length or 0, unit, "mm")
