"""What a species' fish were like: their lengths, weights and ages. It needs no estimate."""

from dataclasses import dataclass, replace

from netlift.analysis.fishery.annuli import Annuli, annuli_of
from netlift.analysis.fishery.growth import Growth, growth_of
from netlift.analysis.fishery.year_classes import YearClasses, year_classes_of, year_of_catch
from netlift.analysis.sizes.structure import (
    SizeStructure,
    length_range,
    odd_length_warnings,
    size_structure,
    why_no_structure,
)
from netlift.analysis.subsamples.age_key import UNKEYED, Ages, Population, ages_from
from netlift.analysis.subsamples.fish import SpeciesFish, fish_of, number_of
from netlift.analysis.subsamples.lengths import CatchByLength, catch_by_length
from netlift.analysis.subsamples.weights import Weights
from netlift.records import Season, Species
from netlift.records.caching import cached
from netlift.records.units import convert

LONGEST_SEASON_DAYS = 270


@dataclass(frozen=True)
class AgeClass:
    age: int
    aged: int
    share: float
    mean_length: float | None


@dataclass(frozen=True)
class Description:
    species: str
    fish: int
    measured: int
    length_name: str
    length_unit: str | None
    mean_length: float | None
    weight_unit: str | None
    mean_weight: float | None
    length_range: tuple[float, float] | None
    sizes: SizeStructure | None
    why_no_sizes: str  # for a species that has lengths
    size_warnings: list[str]  # what is known against the lengths and condition
    size_notes: list[str]  # those of `notes` that are about lengths and condition
    ages: list[AgeClass]
    growth: Growth | None
    annuli: Annuli | None
    year_classes: YearClasses | None
    notes: list[str]

    def without_catch_rates(self) -> "Description":
        return replace(self, sizes=replace(self.sizes, rates=[])) if self.sizes else self

    @property
    def has_lengths(self) -> bool:
        """Size groups can give a mean, though no fish was measured."""
        return self.length_range is not None or self.mean_length is not None

    @property
    def relative_weight(self) -> float | None:
        return self.sizes.weights.overall.value if self.sizes and self.sizes.weights.overall else None


@cached
def describe(season: Season, species: Species, class_width: float | None = None) -> Description:
    """Of fish of every size, in the units of the first that was measured and the first that was weighed."""
    catches = [catch for _, catch in season.catches_of(species.code)]
    length_unit = next((each.length_unit for each in catches if each.length is not None or each.size_group), None)
    weight_unit = next((each.weight_unit for each in catches if each.weight), None)
    every_size = replace(species, length_unit=length_unit or "", min_size=None, sizes_pooled=True)
    if species.length_class:
        width, unit = species.class_width(season.survey)
        every_size = replace(every_size, length_class=convert(width, unit, length_unit or season.survey.length_unit))
    fish = fish_of(season, every_size, weight_unit or "g", class_width)

    by_length = catch_by_length(fish)
    lengths, notes = by_length.lengths, _length_notes(species, fish, by_length)
    notes += _several_years(season, species)
    if class_width and class_width != fish.width:
        notes.append(f"Length classes are {fish.width:g} wide, to hold whole classes as they were tallied.")
    mean_length = sum(length * n for length, n in lengths.items()) / sum(lengths.values()) if lengths else None
    if any(key.step is None for key in by_length.classes):
        mean_length = None  # it would leave out a whole size of fish

    sizes, why_no_sizes = None, ""
    if lengths:
        sizes, why_no_sizes = size_structure(season, every_size, fish, weight_unit or "g"), why_no_structure(species)
    size_warnings = sizes.warnings if sizes else odd_length_warnings(season, species)
    notes += size_warnings
    if sizes:
        notes += sizes.notes
    elif why_no_sizes and species.code:
        notes.append(why_no_sizes)
    size_notes = list(dict.fromkeys(notes))

    weight = Weights(fish).mean(lambda size: True)
    if weight_unit is not None and any(each.weight is None for each in fish.catch):
        notes.append(f"Mean weight: {weight.basis}.")
    elif weight.warning:
        notes.append(f"Mean weight: {weight.warning}.")
    if any(each.weight and each.number > 1 and not each.sized for each in fish.catch):
        notes.append("A weight on a row of several fish is taken as that of each fish, and not of them all.")
    ages = ages_from(fish, [Population(lambda size: True)], "the catch")
    if ages:
        notes += ages.notes
        if UNKEYED in ages.composition.key and ages.aged.total() < number_of(fish.catch):
            notes.append("For want of lengths, the aged fish are taken as a fair sample of the catch.")
    return Description(
        species=species.code,
        fish=number_of(fish.catch),
        measured=number_of([each for each in fish.catch if each.length is not None]),
        length_name=species.length_name,
        length_unit=length_unit,
        mean_length=mean_length,
        weight_unit=weight_unit,
        mean_weight=weight.mean,
        length_range=length_range(fish),
        sizes=sizes,
        why_no_sizes=why_no_sizes,
        size_warnings=size_warnings,
        size_notes=size_notes,
        ages=_age_classes(ages) if ages else [],
        growth=growth_of(fish),
        annuli=annuli_of(season, species, fish.sizing.unit),
        year_classes=year_classes_of(ages, species.first_age, year_of_catch(season)) if ages else None,
        notes=list(dict.fromkeys(notes)),
    )


def _length_notes(species: Species, fish: SpeciesFish, by_length: CatchByLength) -> list[str]:
    notes = [*by_length.notes, *by_length.cautions]
    if fish.recaptures:
        notes.insert(0, f"{fish.recaptures:,} recaptures are not counted again.")
    if by_length.lengths and species.fork_length:
        notes.append("Lengths are fork lengths.")
    if any(each.class_width for each in fish.fish):
        notes.append("Fish that were tallied by length class are taken at the middle of their class.")
    return notes


def _several_years(season: Season, species: Species) -> list[str]:
    dates = {lift.day for lift, _ in season.catches_of(species.code) if not isinstance(lift.day, int)}
    if dates and (max(dates) - min(dates)).days > LONGEST_SEASON_DAYS:
        return [f"Fish caught from {min(dates)} to {max(dates)} are taken together."]
    return []


def _age_classes(ages: Ages) -> list[AgeClass]:
    numbers, lengths = ages.composition.numbers, {each.age: each.mean for each in ages.lengths}
    total = sum(numbers.values())
    return [
        AgeClass(age, aged, numbers.get(age, 0) / total, lengths.get(age)) for age, aged in sorted(ages.aged.items())
    ]
