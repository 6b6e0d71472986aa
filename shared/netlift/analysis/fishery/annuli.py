"""Length at each annulus, worked back from scales and averaged by year class (Workman 1971, tables 5, 8 and 10)."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple

from netlift.analysis.fishery.year_classes import year_of_catch
from netlift.analysis.plausibility import odd_length
from netlift.records import AgedSample, Catch, Season, Species
from netlift.records.tags import tag_key
from netlift.records.units import convert

FAR_FROM_THE_OTHERS = 3  # times the median length at an annulus, or that many times less
MOST_NAMED = 10


class _Scale(NamedTuple):
    record: Catch | AgedSample
    fish: int
    length: float
    intercept: float
    at_annulus: list[float]


@dataclass(frozen=True)
class AgeGroup:
    year_class: int | None
    age: int
    fish: int
    mean_length: float  # when caught
    lengths: list[float]  # the mean at each annulus


@dataclass(frozen=True)
class AnnulusMean:
    """Over all year classes, each weighted by its number of fish."""

    annulus: int
    fish: int
    mean_length: float


@dataclass(frozen=True)
class Annuli:
    unit: str
    age_groups: list[AgeGroup]
    weighted_means: list[AnnulusMean]
    left_out: list[str]  # each names a fish, and says what is wrong with its scale
    notes: list[str]


def length_at_annulus(length: float, radius: float, annulus: float, intercept: float) -> float:
    """Lᵢ = a + (L - a) Sᵢ / S, from the length L, the scale's radius S, the annulus's Sᵢ and the intercept a."""
    return intercept + (length - intercept) * annulus / radius


def annuli_of(season: Season, species: Species, unit: str) -> Annuli | None:
    """None when no scale was measured."""
    records = _with_scales(season, species)
    if not records:
        return None
    groups: dict[tuple[int, int | None], list[_Scale]] = {}
    left_out, tagged, repeats = [], set(), 0
    for record, year in records:
        length = convert(record.length or 0, record.length_unit or unit, unit)
        intercept = convert(record.scale_intercept or 0, record.intercept_unit or season.survey.length_unit, unit)
        if fault := _fault(record, length, intercept):
            left_out.append(f"{_name(record)}: {fault}")
            continue
        age, radius = record.age or 0, record.scale_radius or 0
        if isinstance(record, Catch) and (tag := tag_key(record.tag)):
            if tag in tagged:
                repeats += 1
                continue
            tagged.add(tag)
        lengths = [length_at_annulus(length, radius, annulus, intercept) for annulus in record.annulus_radii]
        year_class = None if year is None else year - age
        groups.setdefault((age, year_class), []).append(_Scale(record, record.count, length, intercept, lengths))

    scales = [scale for group in groups.values() for scale in group]
    notes = [*_doubts(scales, unit), *_intercept_notes(scales, unit)]
    if any(record.age for record, _ in records) and not any(record.annulus_radii for record, _ in records):
        notes.append("No scale has annuli. In a sheet, head their columns annulus 1, annulus 2 and so on.")
    if repeats:
        notes.append(f"A tagged fish counts once, so later scales are not used ({repeats:,}).")
    in_order = sorted(groups, key=lambda key: (key[0], -(key[1] or 0)))
    age_groups = [_age_group(year_class, age, groups[age, year_class]) for age, year_class in in_order]
    return Annuli(unit, age_groups, _weighted_means(scales), left_out, notes)


def _with_scales(season: Season, species: Species) -> list[tuple[Catch | AgedSample, int | None]]:
    """Each with the year in which it was caught."""
    usual_year = year_of_catch(season)
    records: list[tuple[Catch | AgedSample, int | None]] = [
        (catch, usual_year if isinstance(lift.day, int) else lift.day.year)
        for lift, catch in season.catches_of(species.code)
        if catch.scale_radius or catch.annulus_radii
    ]
    samples = season.of_species(AgedSample, species.code)
    return records + [(sample, usual_year) for sample in samples if sample.scale_radius or sample.annulus_radii]


def _fault(record: Catch | AgedSample, length: float, intercept: float) -> str:
    radii = record.annulus_radii
    if record.length is None:
        return "it has no length"
    if record.age is None:
        return "it has no age"
    if record.scale_radius is None:
        return "its scale has no radius"
    if 0 in radii:
        return f"annulus {radii.index(0) + 1} is missing"
    for number, (inner, outer) in enumerate(pairwise(radii), start=2):
        if outer <= inner:
            return f"its annuli do not rise (annulus {number} is {outer:g}, after {inner:g})"
    if radii and radii[-1] > record.scale_radius:
        return f"annulus {len(radii)} ({radii[-1]:g}) passes the scale's radius ({record.scale_radius:g})"
    if len(radii) != record.age:
        return f"its age is {record.age}, but the annuli number {len(radii)}"
    if intercept >= length:
        return "the intercept is not below its length"
    if radii and length_at_annulus(length, record.scale_radius, radii[0], intercept) <= 0:
        return "the intercept leaves it no length at annulus 1"
    return ""


def _doubts(scales: list[_Scale], unit: str) -> list[str]:
    """A slipped point in a length, a radius or a first annulus leaves the annuli in order, so it is no `_fault`."""
    annuli = range(max((len(scale.at_annulus) for scale in scales), default=0))
    usual = [median(scale.at_annulus[i] for scale in scales if len(scale.at_annulus) > i) for i in annuli]
    odd = []
    for scale in scales:
        far = (
            f"{length:,.1f} {unit} at annulus {number}, where {middle:,.1f} is usual"
            for number, (length, middle) in enumerate(zip(scale.at_annulus, usual, strict=False), start=1)
            if not middle / FAR_FROM_THE_OTHERS <= length <= middle * FAR_FROM_THE_OTHERS
        )
        if doubt := odd_length(scale.record).removesuffix(".") or next(far, ""):
            odd.append(f"{_name(scale.record)} ({doubt})")
    if len(odd) > MOST_NAMED:
        odd[MOST_NAMED:] = [f"and {len(odd) - MOST_NAMED:,} more"]
    return [f"Hard to believe, but counted: {'; '.join(odd)}."] if odd else []


def _name(record: Catch | AgedSample) -> str:
    if isinstance(record, Catch) and record.envelope:
        return f"envelope {record.envelope}"
    if isinstance(record, Catch) and record.tag:
        return f"tag {record.tag}"
    name = "a fish" if record.count == 1 else f"{record.count:,} fish"
    if record.length is not None:
        name += f" of {record.length:g} {record.length_unit}".rstrip()
    return name if record.age is None else f"{name} aged {record.age}"


def _intercept_notes(scales: list[_Scale], unit: str) -> list[str]:
    fish_with = Counter[float]()
    for scale in scales:
        fish_with[round(scale.intercept, 3)] += scale.fish
    if len(fish_with) > 1:
        each = ", ".join(f"{intercept:g} {unit} for {fish:,} fish" for intercept, fish in sorted(fish_with.items()))
        return [f"The intercepts differ, which makes the means hard to compare: {each}."]
    return [f"The intercept is {intercept:g} {unit}." for intercept in fish_with]


def _age_group(year_class: int | None, age: int, scales: list[_Scale]) -> AgeGroup:
    fish = [scale.fish for scale in scales]
    mean_length = fmean([scale.length for scale in scales], fish)
    return AgeGroup(year_class, age, sum(fish), mean_length, [each.mean_length for each in _weighted_means(scales)])


def _weighted_means(scales: list[_Scale]) -> list[AnnulusMean]:
    means = []
    for index in range(max((len(scale.at_annulus) for scale in scales), default=0)):
        reached = [scale for scale in scales if len(scale.at_annulus) > index]
        fish = [scale.fish for scale in reached]
        means.append(AnnulusMean(index + 1, sum(fish), fmean([scale.at_annulus[index] for scale in reached], fish)))
    return means
