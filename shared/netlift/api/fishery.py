"""From estimates to the fishery: weight, ages, survival and the causes of death."""

from collections.abc import Iterable, Mapping, Sequence

from netlift.api.inputs import numbers, positive, refuse
from netlift.errors import NetliftError
from netlift.estimators.age_length import AgeComposition, LengthAtAge, lengths_at_age, project_ages
from netlift.estimators.age_survival import MAX_AGE, Survival, survival_from_ages
from netlift.estimators.biomass import StandingCrop, crop_of, total_of, weight_of
from netlift.estimators.mortality import ReconstructedYear, reconstruct
from netlift.estimators.result import Estimate


def survival(
    ages: Iterable[int],
    counts: Iterable[float],
    *,
    method: str = "chapman-robson",
    from_age: int | None = None,
) -> Survival:
    """Annual survival from the number of fish at each age. `from_age` defaults to the most numerous age."""
    years = _ages(ages)
    at_age = dict.fromkeys(years, 0.0)
    for age, count in zip(years, numbers("counts", counts, len(years)).tolist(), strict=True):
        at_age[age] += count
    return survival_from_ages(at_age, method, from_age)


def standing_crop(
    population: Estimate,
    mean_weights: Sequence[float],
    *,
    standard_errors: Sequence[float] | None = None,
    area: float | None = None,
) -> StandingCrop:
    """Numbers and weight, from one mean weight for each size group (or one, for an estimate with none)."""
    groups = population.size_groups or (population,)
    means = numbers("mean_weights", mean_weights, len(groups), whole=False).tolist()
    errors = [0] * len(groups) if standard_errors is None else standard_errors
    spreads = numbers("standard_errors", errors, len(groups), whole=False).tolist()
    weights = [weight for weight in map(weight_of, groups, means, spreads) if weight]
    crop = crop_of(population, total_of(weights), None if area is None else positive("area", area))
    if crop is None or len(weights) < len(groups):
        raise NetliftError("A standing crop needs an estimate for every size group.")
    return crop


def age_composition(
    numbers_by_group: Mapping[str, float], size_groups: Sequence[str], ages: Iterable[int]
) -> AgeComposition:
    """Project aged fish, each with its size group and age, onto the numbers in each size group."""
    numbers("numbers_by_group", numbers_by_group.values(), whole=False)
    years = _ages(ages, len(size_groups))
    return project_ages(numbers_by_group, [(g, age, 1) for g, age in zip(size_groups, years, strict=True)])


def length_at_age(ages: Iterable[int], lengths: Iterable[float]) -> tuple[LengthAtAge, ...]:
    """The mean length at each age, from one age and one length for each fish."""
    years = _ages(ages)
    measured = numbers("lengths", lengths, len(years), whole=False).tolist()
    return lengths_at_age((age, length, 1) for age, length in zip(years, measured, strict=True))


def reconstruct_year(
    estimate: float, survival: float, harvest: float, *, harvest_after_netting: bool = False
) -> ReconstructedYear:
    """A year's population at its start and end, and its deaths by cause.

    The estimate is of the year's end. With `harvest_after_netting` it is of the year's start.
    """
    if harvest_after_netting not in (True, False):
        raise NetliftError("harvest_after_netting must be True or False.")
    taken = positive("harvest", harvest, or_zero=True)
    return reconstruct(
        positive("estimate", estimate), positive("survival", survival), taken, after_netting=harvest_after_netting
    )


def _ages(ages: Iterable[int], length: int | None = None) -> list[int]:
    years = numbers("ages", ages, length)
    refuse(years > MAX_AGE, f"an age must be at most {MAX_AGE}")
    return [int(age) for age in years]
