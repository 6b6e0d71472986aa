"""Ages, where fish may have been aged by quota: the key by fine length class, and what follows from it."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from netlift.analysis.plausibility import odd_ages
from netlift.analysis.size_groups import UNDERSIZED, Size
from netlift.analysis.subsamples.fish import Fish, LengthClass, SpeciesFish, mostly_unsized, number_of
from netlift.analysis.subsamples.lengths import catch_by_length, is_within
from netlift.estimators.age_length import AgeComposition, LengthAtAge, lengths_at_age, project_ages
from netlift.estimators.age_survival import Survival, survival_from_ages, survival_slopes
from netlift.estimators.double_sampling import Stratum, variance_of_total

UNKEYED = "all sizes"  # the only class when there is no key
NEAR = 0.15  # a class with no aged fish takes the ages of the next class, or of one within this share of its length
MOST_BORROWED = 0.1  # of the fish; with more in such classes, survival is weak


class Population(NamedTuple):
    """The fish of some sizes. With no `number`, they are as many as were caught."""

    holds: Callable[[Size], bool]
    number: float | None = None
    error: float = 0.0


@dataclass(frozen=True)
class _Class:
    key: LengthClass
    population: int | None  # its index; None for undersized fish, which count only towards length at age
    fish: float
    squares: float
    aged_in: LengthClass | None  # the class whose aged fish stand for it: its own, if it has any


@dataclass(frozen=True)
class Ages:
    composition: AgeComposition
    basis: str  # what the key was projected onto
    aged: Counter[int]
    lengths: tuple[LengthAtAge, ...]
    unit: str
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()  # what makes survival weak
    key: "_Key | None" = None

    def survival(self, method: str, first_age: int | None) -> Survival:
        """The numbers at age are scaled down to the fish that were aged, which is the sample that the methods have."""
        numbers = self.composition.numbers
        scale = min(self.aged.total() / sum(numbers.values()), 1) if numbers else 1
        result = survival_from_ages({age: n * scale for age, n in numbers.items()}, method, first_age)
        if result.survival is None or result.from_age is None:
            return result
        if self.key and result.standard_error is not None:
            slopes = survival_slopes(numbers, method, result.from_age)
            error = self.key.error_of(lambda fish: slopes.get(fish.age or 0, 0), self.key.estimated)
            if method == "catch-curve":  # its own error also shows how unequal the year classes are
                error = max(error, result.standard_error)
            result = replace(result, standard_error=error, z_standard_error=error / (result.survival or 1))
        if self.doubts:
            return replace(result, status="weak", notes=(*result.notes, *self.doubts))
        return result


class _Key:
    def __init__(self, species: SpeciesFish, aged: list[Fish], populations: Sequence[Population]) -> None:
        self._populations = populations
        self.aged_in: dict[LengthClass, list[Fish]] = {}
        for fish in aged:
            self.aged_in.setdefault(species.class_of(fish), []).append(fish)
        catch = catch_by_length(species, aged, spread=False)
        caught, self.cautions = catch.classes, catch.cautions
        # A size group that was tallied and not measured is one class of the key, with the aged fish of its lengths.
        for key, tallied in {species.class_of(fish): fish for fish in species.catch if fish.label}.items():
            if key.step is None and key in caught:
                for fish in aged:
                    if is_within(fish, tallied, species.group_width):
                        self.aged_in.setdefault(key, []).append(fish)
        self.classes: list[_Class] = []

        def add(keys: list[LengthClass], index: int | None, scale: float) -> None:
            for key in sorted(keys, key=lambda each: (each.step is None, each.step or 0, each.label)):
                fish, squares = caught[key].fish * scale, caught[key].squares * scale**2
                self.classes.append(_Class(key, index, fish, squares, self._nearest_aged(key)))

        scales = []
        for index, population in enumerate(populations):
            keys = [key for key in caught if population.holds(key.size)]
            if in_catch := sum(caught[key].fish for key in keys):
                scales.append((population.number or in_catch) / in_catch)
                add(keys, index, scales[-1])
        if scales and not populations[0].holds(UNDERSIZED):
            add([key for key in caught if key.size is UNDERSIZED], None, scales[0])
        self.estimated = [each for each in self.classes if each.population is not None]

    def _nearest_aged(self, key: LengthClass) -> LengthClass | None:
        if key in self.aged_in:
            return key
        if key.step is None:
            return None
        distances = {other: abs(other.step - key.step) for other in self.aged_in if other.step is not None}
        near = [other for other in distances if distances[other] <= max(1, NEAR * key.step)]
        return min(near, key=lambda other: (distances[other], other.size != key.size, other.step), default=None)

    def error_of(self, value_of: Callable[[Fish], float], classes: list[_Class]) -> float:
        """The standard error of the total of a value over these classes. That total must be zero."""
        strata: dict[LengthClass, Stratum] = {}
        totals = [0.0] * len(self._populations)
        for each in classes:
            if each.aged_in is None:
                continue
            values = [(value_of(fish), fish.number) for fish in self.aged_in[each.aged_in]]
            so_far = strata.get(each.aged_in, Stratum(0, 0, values))
            strata[each.aged_in] = Stratum(so_far.fish + each.fish, so_far.squares + each.squares, values)
            mean = sum(value * number for value, number in values) / number_of(self.aged_in[each.aged_in])
            totals[each.population or 0] += each.fish * mean
        variance = variance_of_total(list(strata.values()))
        # If one size group's estimate is too high, so are all its classes.
        for population, total in zip(self._populations, totals, strict=True):
            if population.number:
                variance += (total * population.error / population.number) ** 2
        return math.sqrt(variance)

    def weighted(self, plain: LengthAtAge) -> LengthAtAge:
        """Each aged fish stands for (fish in its class) / (aged fish in its class): Bettoli and Miranda (2001)."""
        classes = [each for each in self.classes if each.aged_in == each.key]
        weighted = [
            (fish, fish.number * each.fish / number_of(self.aged_in[each.key]))
            for each in classes
            for fish in self.aged_in[each.key]
            if fish.age == plain.age and fish.length is not None
        ]
        if not weighted:  # the catch has no fish of the lengths of this age
            return plain
        at_age = sum(stands_for for _, stands_for in weighted)
        mean = math.fsum((fish.length or 0) * stands_for for fish, stands_for in weighted) / at_age

        def deviation(fish: Fish) -> float:
            return (fish.length - mean) / at_age if fish.age == plain.age and fish.length is not None else 0

        if plain.fish == 1:
            return replace(plain, mean=mean)
        # With the few fish of one age that a quota gives, the two-sample error runs low. So it is never taken below
        # that of a plain sample of the same worth, which is Kish's (Σ w)² / Σ w² fish.
        worth = at_age**2 / sum(stands_for**2 / fish.number for fish, stands_for in weighted)
        spread = sum(stands_for * at_age * deviation(fish) ** 2 for fish, stands_for in weighted)
        least = math.sqrt(spread / max(worth - 1, 1))
        return replace(plain, mean=mean, standard_error=max(self.error_of(deviation, classes), least))


def ages_from(species: SpeciesFish, populations: Sequence[Population], basis: str) -> Ages | None:
    """`populations` are in order of length, and `basis` says in words what their numbers are."""
    aged = species.subsample(lambda fish: fish.age is not None)
    if not aged:
        return None
    by_age = Counter[int]()
    for fish in aged:
        by_age[fish.age or 0] += fish.number
    plain = lengths_at_age((fish.age or 0, fish.length, fish.number) for fish in aged if fish.length is not None)
    unit = species.sizing.unit
    key, odd = _Key(species, aged, populations), tuple(odd_ages(by_age))
    if mostly_unsized(aged) or not any(each.aged_in for each in key.estimated):
        composition = project_ages({UNKEYED: by_age.total()}, [(UNKEYED, age, n) for age, n in by_age.items()])
        return Ages(composition, "the aged fish themselves, with no key", by_age, plain, unit, odd, odd)

    def name_of(each: _Class) -> str:
        is_cut = sum(other.key.step == each.key.step for other in key.estimated) > 1 and each.key.step is not None
        return f"{species.name_of(each.key)} ({each.key.size})" if is_cut else species.name_of(each.key)

    numbers, keyed = defaultdict[str, float](float), []
    for each in key.estimated:
        numbers[name_of(each)] += each.fish
        if each.aged_in is not None:
            keyed += [(name_of(each), fish.age or 0, fish.number) for fish in key.aged_in[each.aged_in]]
    composition = project_ages(numbers, keyed)

    notes, doubts = [*odd, *key.cautions], [*odd, *key.cautions]
    borrowing = [each for each in key.estimated if each.aged_in not in (None, each.key)]
    borrowed = sum(each.fish for each in borrowing)
    if borrowing:
        names = ", ".join(map(name_of, borrowing))
        notes.append(f"No aged fish, so given the ages of the nearest class: {names} ({borrowed:,.0f} fish).")
    if borrowed > MOST_BORROWED * sum(numbers.values()):
        doubts.append("Many fish are in length classes with no aged fish, and take the ages of the nearest class.")
    if composition.unaged:
        unaged = ", ".join(f"{name} ({number:,.0f} fish)" for name, number in composition.unaged.items())
        notes.append(f"No aged fish, so left out: {unaged}.")
        doubts.append("Some length classes have no aged fish, and are missing from these ages.")
    in_use = {fish for each in key.estimated if each.aged_in for fish in key.aged_in[each.aged_in]}
    if unused := number_of([fish for fish in aged if fish not in in_use]):
        notes.append(f"{unused:,} aged fish are not in the key: they have no length, or no class in the numbers.")
    return Ages(composition, basis, by_age, tuple(map(key.weighted, plain)), unit, tuple(notes), tuple(doubts), key)
