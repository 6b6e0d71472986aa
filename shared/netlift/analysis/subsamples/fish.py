"""A species' fish, each of them once, in one unit of length and one of weight."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from netlift.analysis.length_classes import tallied_classes, whole_classes
from netlift.analysis.odd_weights import weighing_of
from netlift.analysis.plausibility import odd_length
from netlift.analysis.size_groups import Size, Sizing, label_span, sizing_of
from netlift.analysis.tagged_fish import as_counted, could_be_one_fish
from netlift.errors import NetliftError
from netlift.records import AgedSample, Catch, Lift, Season, Species
from netlift.records.caching import cached
from netlift.records.days import nights_between
from netlift.records.tags import tag_key
from netlift.records.units import class_step, convert

NARROWEST_CLASS, WIDEST_CLASS = 0.01, 10_000
FEWEST_EVEN_GAPS = 2  # between size groups such as 300, 325 and 350, to show their width


class Source(Enum):
    FIRST_CAPTURE = "a fish of the catch"
    RECAPTURE = "a recapture that no tag ties to its first capture"
    AGED_SAMPLE = "an aged fish that is not among the catches"


class Fish(NamedTuple):
    """`number` fish that are alike."""

    number: int
    source: Source
    size: Size
    length: float | None
    label: str  # the size group that it was tallied under, if any
    span: tuple[float, float] | None  # the lengths that the label stands for
    weight: float | None
    age: int | None
    lift: Lift | None
    doubt: str = ""  # why its length or weight is hard to believe, if its species has a mean weight for it to spoil
    measured_in: str = ""  # the unit that its length was entered in
    class_width: float | None = None  # of the class that it was tallied in, whose middle is its length

    @property
    def sized(self) -> bool:
        return self.length is not None or bool(self.label)


class LengthClass(NamedTuple):
    """A fine length class, cut in two where a size group starts within it. Fish with no length have no `step`."""

    size: Size
    step: int | None  # the class starts at step × width
    label: str = ""


@dataclass(frozen=True, eq=False)
class SpeciesFish:
    fish: list[Fish]
    sizing: Sizing
    width: float  # of a length class
    recaptures: int

    @property
    def catch(self) -> list[Fish]:
        return [each for each in self.fish if each.source is Source.FIRST_CAPTURE]

    @property
    def measured(self) -> list[Fish]:
        """In the nets, recaptures too."""
        return [each for each in self.fish if each.length is not None and each.source is not Source.AGED_SAMPLE]

    @cached_property
    def group_width(self) -> float:
        """Of a size group that is named by its start alone. Inch groups with gaps are sparse, and not wider."""
        starts = sorted({each.span[0] for each in self.fish if each.span and each.span[0] == each.span[1]})
        gaps = [round(later - earlier, 6) for earlier, later in pairwise(starts)]
        if self.sizing.unit != "in" and gaps and gaps.count(min(gaps)) >= FEWEST_EVEN_GAPS:
            return min(gaps)
        return self.width

    def class_at(self, size: Size, length: float) -> LengthClass:
        return LengthClass(size, class_step(length, self.width))

    def class_of(self, fish: Fish) -> LengthClass:
        if fish.length is None:
            return LengthClass(fish.size, None, fish.label)
        return self.class_at(fish.size, fish.length)

    def name_of(self, length_class: LengthClass) -> str:
        """Worded so that a spreadsheet does not take it for a date."""
        if length_class.step is None:
            return length_class.label or "no length"
        return f"{length_class.step * self.width:g} to <{(length_class.step + 1) * self.width:g}"

    def subsample(self, has_value: Callable[[Fish], bool]) -> list[Fish]:
        """The fish that were weighed, say, or aged.

        A recapture with no tag may be a fish that was sampled before. So that none counts twice, each class takes its
        first captures or its recaptures, whichever are more.
        """
        sampled = [each for each in self.fish if has_value(each)]
        numbers = Counter[tuple[LengthClass, Source]]()
        for each in sampled:
            numbers[self.class_of(each), each.source] += each.number

        def passed_over(length_class: LengthClass) -> Source:
            if numbers[length_class, Source.RECAPTURE] > numbers[length_class, Source.FIRST_CAPTURE]:
                return Source.FIRST_CAPTURE
            return Source.RECAPTURE

        return [each for each in sampled if each.source is not passed_over(self.class_of(each))]


def number_of(fish: list[Fish]) -> int:
    return sum(each.number for each in fish)


def mostly_unsized(fish: list[Fish]) -> bool:
    return 2 * number_of([each for each in fish if not each.sized]) > number_of(fish)


@cached
def fish_of(
    season: Season, species: Species, weight_unit: str = "g", width: float | None = None, *, every_capture: bool = False
) -> SpeciesFish:
    """With `every_capture`, a recapture is one more fish of the catch, as it is in catch per effort."""
    if width is not None and not NARROWEST_CLASS <= width <= WIDEST_CLASS:
        raise NetliftError(f"A length class must be from {NARROWEST_CLASS} to {WIDEST_CLASS:,} wide (it is {width:g}).")
    weighing = weighing_of(season, species.code)
    odd_weights = {_fish_and_weight(odd.fish.record): odd.in_words() for odd in weighing.odd.values()}
    season = as_counted(season)
    sizing, rules = sizing_of(season, species), season.plan.mark_rules

    def as_fish(record: Catch | AgedSample, source: Source, lift: Lift | None) -> Fish:
        length = weight = span = None
        label = record.size_group.casefold() if isinstance(record, Catch) else ""
        if record.length is not None:
            length = convert(record.length, record.length_unit, sizing.unit)
        elif ends := label_span(label):
            low, high = (convert(end, record.length_unit, sizing.unit) for end in ends)
            span = (low, high)
        if record.weight:
            weight = convert(record.weight, record.weight_unit or season.survey.weight_unit, weight_unit)
        doubt = odd_length(record).removesuffix(".") if weighing.fish else ""
        if weight and odd_weights:
            doubt = odd_weights.get(_fish_and_weight(record), doubt)
        return Fish(
            number=record.count,
            source=source,
            size=sizing.size_of(record),
            length=length,
            label=label,
            span=span,
            weight=weight,
            age=record.age,
            lift=lift,
            doubt=doubt,
            measured_in=record.length_unit if length is not None else "",
            class_width=_class_width(record, sizing.unit),
        )

    if every_capture:
        fish = [as_fish(catch, Source.FIRST_CAPTURE, lift) for lift, catch in season.catches_of(species.code)]
    else:
        fish = [
            as_fish(catch, Source.RECAPTURE if rules.is_recapture(catch) else Source.FIRST_CAPTURE, lift)
            for lift, catch in _each_tag_once(season, species)
        ]
    fish += [as_fish(sample, Source.AGED_SAMPLE, None) for sample in season.of_species(AgedSample, species.code)]
    recaptures = sum(catch.count for _, catch in season.catches_of(species.code) if rules.is_recapture(catch))
    asked_width = width or species.class_width(season.survey)[0]
    classes = tallied_classes(season, species.code, sizing.unit)
    return SpeciesFish(fish, sizing, whole_classes(asked_width, classes), recaptures)


def _class_width(record: Catch | AgedSample, unit: str) -> float | None:
    if isinstance(record, Catch) and record.length_class and record.class_start is not None:
        return convert(record.length_class, record.length_unit, unit)
    return None


def _fish_and_weight(record: Catch | AgedSample) -> tuple[str, float | None]:
    """A tagged fish is known by its tag, since its weight may come from a later entry than its first."""
    tag = tag_key(record.tag) if isinstance(record, Catch) and record.tag else ""
    return tag or record.id, record.weight


def _each_tag_once(counted: Season, species: Species) -> list[tuple[Lift, Catch]]:
    """A tagged fish's recaptures only fill in what its first entry left blank."""
    entries: list[tuple[Lift, Catch]] = []
    place_of_tag: dict[str, int] = {}
    for lift, catch in counted.catches_of(species.code):
        tag = tag_key(catch.tag) if catch.tag else ""
        if tag in place_of_tag and counted.plan.mark_rules.is_recapture(catch):
            first_lift, first = entries[place_of_tag[tag]]
            if could_be_one_fish(first, catch, nights_between(first_lift.day, lift.day)):
                entries[place_of_tag[tag]] = (first_lift, _filled_in(first, catch))
                continue
        elif tag:
            place_of_tag[tag] = len(entries)
        entries.append((lift, catch))
    return entries


def _filled_in(first: Catch, later: Catch) -> Catch:
    if first.length is None and later.length is not None:
        first = replace(first, length=later.length, length_unit=later.length_unit, length_class=later.length_class)
    if first.weight is None and later.weight is not None:
        first = replace(first, weight=later.weight, weight_unit=later.weight_unit)
    if first.age is None and later.age is not None:
        first = replace(first, age=later.age)
    return first
