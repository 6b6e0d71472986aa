"""A species' ages: the age-length key, the age composition, growth and survival."""

from collections import Counter
from dataclasses import dataclass, replace

from netlift.analysis.estimates import Analysis
from netlift.analysis.size_groups import Sizing, edge_labels
from netlift.estimators.age_length import AgeComposition, LengthAtAge, lengths_at_age, project_ages
from netlift.estimators.age_survival import SURVIVAL_METHODS, Survival, survival_from_ages
from netlift.records import AgedSample, Catch, Species
from netlift.records.units import convert

DEFAULT_SURVIVAL = "chapman-robson"
CLASS_WIDTHS = {"in": 1, "cm": 2, "mm": 20}  # of the key's length classes, where there are no size groups
ALL_SIZES = "all sizes"  # the only size group when there is no age-length key


@dataclass(frozen=True)
class Ages:
    composition: AgeComposition
    basis: str  # what the key was projected onto
    aged: Counter[int]
    lengths: tuple[LengthAtAge, ...]
    unit: str

    def survival(self, method: str, first_age: int | None) -> Survival:
        """The numbers at age are scaled down to the fish that were aged, so that the errors reflect that sample."""
        numbers = self.composition.numbers
        scale = min(self.aged.total() / sum(numbers.values()), 1) if numbers else 1
        result = survival_from_ages({age: n * scale for age, n in numbers.items()}, method, first_age)
        if self.composition.unaged and result.survival is not None:
            note = "Some size groups have no aged fish, and are missing from these ages."
            return replace(result, status="weak", notes=(*result.notes, note))
        return result


def reported_survival(ages: Ages, species: Species) -> Survival:
    known = species.survival_method in SURVIVAL_METHODS
    return ages.survival(species.survival_method if known else DEFAULT_SURVIVAL, species.first_age)


def ages_of(analysis: Analysis, species: Species) -> Ages | None:
    season = analysis.season
    catches = [catch for _, catch in season.catches_of(species.code)]
    samples = season.of_species(AgedSample, species.code)
    fish: list[Catch | AgedSample] = [*catches, *samples]
    aged = [(each.age, each) for each in fish if each.age is not None]
    if not aged:
        return None
    first_captures = [catch for catch in catches if not season.plan.mark_rules.is_recapture(catch)]
    sizing, numbers, basis = _numbers_by_size(analysis, species, first_captures)
    keyed = [(_label(sizing, each), age, each.count) for age, each in aged]
    by_age = Counter[int]()
    for age, each in aged:
        by_age[age] += each.count
    composition = project_ages(numbers, keyed)
    if not composition.numbers:
        composition = project_ages({ALL_SIZES: by_age.total()}, [(ALL_SIZES, age, n) for age, n in by_age.items()])
        basis = "the aged fish themselves, with no key"
    measured = [(age, convert(f.length, f.length_unit, sizing.unit), f.count) for age, f in aged if f.length]
    return Ages(composition, basis, by_age, lengths_at_age(measured), sizing.unit)


def _label(sizing: Sizing, fish: Catch | AgedSample) -> str:
    size = sizing.size_of(fish)
    return size if isinstance(size, str) else ""


def _numbers_by_size(
    analysis: Analysis, species: Species, catches: list[Catch]
) -> tuple[Sizing, dict[str, float], str]:
    """The groups of the key, the fish in each, and what those numbers are."""
    result, sizing = analysis.estimate(species), analysis.tallies(species).sizing
    estimates = {group.size_group or "": group.estimate or 0 for group in result.size_groups}
    if estimates and all(estimates.values()):
        return sizing, estimates, "the estimate of each size group"
    if not sizing.labels:
        width = CLASS_WIDTHS[sizing.unit]
        edges = tuple(float(width * i) for i in range(1, 160))
        sizing = replace(sizing, labels=edge_labels(edges), edges=edges)
    caught = Counter[str]()
    for catch in catches:
        caught[_label(sizing, catch)] += catch.count
    numbers = {label: float(caught[label]) for label in sizing.labels if caught[label]}
    if result.estimate is None or result.size_groups:
        return sizing, numbers, "the catch, for want of a full estimate"
    scaled = {label: n * result.estimate / sum(numbers.values()) for label, n in numbers.items()}
    return sizing, scaled, "the estimate, shared among length classes as the catch is"
