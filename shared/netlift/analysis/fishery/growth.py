"""A species' growth curve, and what makes it weak."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import median

from netlift.analysis.plausibility import odd_ages
from netlift.analysis.subsamples.fish import Fish, SpeciesFish, number_of
from netlift.estimators.von_bertalanffy import AgedLength, GrowthCurve, NoCurve, fit_growth

FEWEST_FISH = 30
FEWEST_AT_AN_END = 5  # young fish, and old ones
YOUNG = 2  # years, at most
NEARLY_GROWN = 0.8  # of L∞
WIDEST_ERROR = 0.25  # of L∞ or K
FAR_FROM_ITS_AGE = 2  # times the median length of its age, or that many times less
MOST_NAMED = 5
UNLIKE_THE_CATCH = 0.15  # the share of the aged fish that would have to change length class to be like the catch


@dataclass(frozen=True)
class Growth:
    sample: list[AgedLength]
    unit: str
    curve: GrowthCurve | None
    notes: tuple[str, ...]  # why there is no curve, or why it is weak

    @property
    def fish(self) -> int:
        return sum(each.fish for each in self.sample)

    @property
    def status(self) -> str:
        if self.curve is None:
            return "none"
        return "weak" if self.notes else "ok"


def growth_of(species: SpeciesFish) -> Growth | None:
    """None when no fish has both an age and a length."""
    aged = species.subsample(lambda fish: fish.age is not None and fish.length is not None)
    if not aged:
        return None
    alike = Counter[tuple[int, float]]()
    for fish in aged:
        alike[fish.age or 0, fish.length or 0] += fish.number
    sample = [AgedLength(age, length, number) for (age, length), number in sorted(alike.items())]
    curve = fit_growth(sample)
    slips = [*odd_ages([each.age for each in sample]), *_odd_for_their_age(sample, species.sizing.unit)]
    if isinstance(curve, NoCurve):
        return Growth(sample, species.sizing.unit, None, (f"No growth curve: {curve.reason}.", *slips))
    notes = [*slips, *_doubts(sample, curve)]
    if _aged_by_quota(species, aged):
        notes.append(
            "The aged fish are not like the catch in length, as when ages are taken by quota. That biases the curve, "
            "which counts each aged fish once. The mean lengths at age allow for it."
        )
    return Growth(sample, species.sizing.unit, curve, tuple(notes))


def _doubts(sample: list[AgedLength], curve: GrowthCurve) -> list[str]:
    doubts = []
    if (fish := sum(each.fish for each in sample)) < FEWEST_FISH:
        doubts.append(f"The curve rests on only {fish} fish.")
    if len({each.age for each in sample}) == 3:
        doubts.append("With only three ages, the curve passes through their means whatever the true shape of growth.")
    young = sum(each.fish for each in sample if each.age <= YOUNG)
    if young < FEWEST_AT_AN_END:
        doubts.append(f"Too few young fish to fix K and t0: {young} of age {YOUNG} or less.")
    old = sum(each.fish for each in sample if curve.length_at(each.age) >= NEARLY_GROWN * curve.linf)
    if old < FEWEST_AT_AN_END:
        doubts.append(f"Too few old fish to fix L∞: {old} of an age that reaches {NEARLY_GROWN:.0%} of it.")
    if (curve.linf_error or 0) > WIDEST_ERROR * curve.linf or (curve.k_error or 0) > WIDEST_ERROR * curve.k:
        doubts.append(f"The standard error of L∞ or K is over {WIDEST_ERROR:.0%} of its value.")
    return doubts


def _odd_for_their_age(sample: list[AgedLength], unit: str) -> list[str]:
    """Judged by medians, since one slip can bend the curve to itself. Fish in their first summer differ too much."""
    lengths = defaultdict[int, list[float]](list)
    for each in sample:
        lengths[each.age].append(each.length)
    usual = {age: median(of_age) for age, of_age in lengths.items()}
    odd = [
        f"{each.length:g} {unit} at age {each.age}"
        for each in sample
        if each.age and not usual[each.age] / FAR_FROM_ITS_AGE <= each.length <= usual[each.age] * FAR_FROM_ITS_AGE
    ]
    if not odd:
        return []
    named = ", ".join(odd[:MOST_NAMED]) + (", and others" if len(odd) > MOST_NAMED else "")
    return [f"Far from the other fish of their age, and counted as recorded: {named}. Check their lengths and ages."]


def _aged_by_quota(species: SpeciesFish, aged: list[Fish]) -> bool:
    measured = [fish for fish in species.catch if fish.length is not None]
    if all(fish.age is not None for fish in measured):
        return False
    in_catch, in_sample = _shares_by_class(species, measured), _shares_by_class(species, aged)
    overlap = sum(min(share, in_catch.get(step, 0)) for step, share in in_sample.items())
    return 1 - overlap > UNLIKE_THE_CATCH


def _shares_by_class(species: SpeciesFish, fish: list[Fish]) -> dict[int | None, float]:
    numbers = Counter[int | None]()
    for each in fish:
        numbers[species.class_of(each).step] += each.number
    total = number_of(fish)
    return {step: number / total for step, number in numbers.items()}
