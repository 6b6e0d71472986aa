"""Relative weight: 100 × weight / standard weight. To allow for quotas, each length class counts by its catch."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from netlift.analysis.sizes.categories import SortedCatch, category_at
from netlift.analysis.sizes.standards import Standard
from netlift.analysis.subsamples.fish import Fish, LengthClass, Source, SpeciesFish, number_of
from netlift.records.units import convert
from netlift.wording import counted

FEWEST_WEIGHED = 10
MOST_UNREPRESENTED = 0.1  # of the catch, in length classes with no weighed fish
LEAST_LIKELY, MOST_LIKELY = 60, 140  # for a mean


class _Weighed(NamedTuple):
    fish: Fish
    relative_weight: float
    stands_for: float  # fish of the catch


class MeanRelativeWeight(NamedTuple):
    value: float
    weighed: int


@dataclass(frozen=True)
class RelativeWeights:
    overall: MeanRelativeWeight | None
    by_category: dict[str, MeanRelativeWeight]
    notes: list[str]
    warnings: list[str]


def relative_weights(species: SpeciesFish, weight_unit: str, standard: Standard, catch: SortedCatch) -> RelativeWeights:
    unit = species.sizing.unit
    shortest = convert(standard.shortest_mm, "mm", unit)
    # An aged sample may be of another season of the year.
    sample = species.subsample(lambda fish: bool(fish.weight and fish.length) and fish.source is not Source.AGED_SAMPLE)
    in_class = Counter[LengthClass]()
    for fish in sample:
        in_class[species.class_of(fish)] += fish.number

    by_category = defaultdict[str, list[_Weighed]](list)
    for fish in sample:
        if fish.length and fish.weight and fish.length >= shortest:
            key = species.class_of(fish)
            caught = catch.by_length.classes[key].fish if key in catch.by_length.classes else in_class[key]
            value = 100 * convert(fish.weight, weight_unit, "g") / standard.grams_at(convert(fish.length, unit, "mm"))
            category = category_at(fish.length, standard.starts(fish.measured_in or unit, unit))
            by_category[category].append(_Weighed(fish, value, fish.number * caught / in_class[key]))
    weighed = [each for members in by_category.values() for each in members]

    notes = []
    if too_short := number_of(sample) - number_of([each.fish for each in weighed]):
        fish_words = counted(too_short, "weighed fish", "weighed fish")
        notes.append(f"Relative weight leaves out {fish_words} under {standard.shortest_mm:g} mm, its shortest length.")
    if not weighed:
        return RelativeWeights(None, {}, notes, [])
    if any(each.stands_for != each.fish.number for each in weighed):
        notes.append("For relative weight, each weighed fish stands for its share of its length class.")
    warnings = _warnings(weighed)
    if (missed := _share_unrepresented(catch, in_class, shortest)) > MOST_UNREPRESENTED:
        warnings.append(f"Relative weight says nothing of the {missed:.0%} of fish in length classes with no weights.")
    means = {name: _mean(members) for name, members in by_category.items()}
    return RelativeWeights(_mean(weighed), means, notes, warnings)


def _mean(weighed: list[_Weighed]) -> MeanRelativeWeight:
    value = fmean([each.relative_weight for each in weighed], [each.stands_for for each in weighed])
    return MeanRelativeWeight(value, number_of([each.fish for each in weighed]))


def _share_unrepresented(catch: SortedCatch, weighed_in: Counter[LengthClass], shortest: float) -> float:
    long_enough = missed = catch.unplaced
    for key, in_class in catch.by_length.classes.items():
        fish = sum(number for length, number in in_class.lengths.items() if length >= shortest)
        long_enough += fish
        if not weighed_in[key]:
            missed += fish
    return missed / long_enough if long_enough else 0


def _warnings(weighed: list[_Weighed]) -> list[str]:
    """Odd fish count as they were recorded, as they do in the mean weight."""
    mean, warnings = _mean(weighed), []
    if odd := [each.fish for each in weighed if each.fish.doubt]:
        words = f"Relative weight rests on {number_of(odd):,} fish whose size is hard to believe ({odd[0].doubt})."
        if others := [each for each in weighed if not each.fish.doubt]:
            words += f" Without such fish it is {_mean(others).value:,.0f}."
        warnings.append(words)
    elif not LEAST_LIKELY <= mean.value <= MOST_LIKELY:
        warnings.append(f"A relative weight of {mean.value:,.0f} is hard to believe. Check the units and the species.")
    if mean.weighed < FEWEST_WEIGHED:
        warnings.append(f"Relative weight rests on only {mean.weighed} fish.")
    if any(each.fish.class_width for each in weighed):
        warnings.append("Relative weight is rough: fish tallied by class have the standard weight of its middle.")
    return warnings
