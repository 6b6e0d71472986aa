"""Weights that are hard to believe. The office lists them for review, and a mean weight that uses one is weak.

A weight is odd if no fish of its shape and length could have it, or if it is far from the line through the species'
other fish. One with no length is odd if the species never grows so heavy, or if it is many times any other's,
or if it looks like the weight of a whole batch.
The line is drawn through medians, so that the odd fish do not pull it towards themselves.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netlift.analysis.size_groups import label_span
from netlift.analysis.tagged_fish import as_counted, tagged_entries
from netlift.records import AgedSample, Catch, Lift, RecordedLift, Season
from netlift.records.body_shapes import Shape, shape_of
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift.records.fish_list import look_up
from netlift.records.tags import tag_key
from netlift.records.units import convert

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# How many times heavier or lighter than the line a fish may be. Between these, the species' own scatter decides.
LEAST_FACTOR, MOST_FACTOR = 1.8, 3.0
STANDARD_DEVIATIONS = 5
FEWEST_FOR_SCATTER = 10  # with fewer fish, the line has the usual slope and the factor is the most
USUAL_SLOPE, LEAST_SLOPE, MOST_SLOPE = 3.1, 2.7, 3.5
SLOPE_ERROR = 0.3  # widens the limits for a fish that is longer or shorter than most of the others
SCALE_ERROR_G = 2  # of a field scale, in wind and with a wet fish
HEAVIEST_G = 300_000  # of any species
TIMES_THE_NEXT_HEAVIEST = 10
# What measures are commonly rounded to, coarsest first.
_WEIGHT_STEPS = ((0.5, "lb"), (0.25, "lb"), (0.1, "kg"), (50, "g"), (0.1, "lb"), (1, "oz"), (25, "g"), (0.05, "lb"),
                 (20, "g"), (10, "g"), (5, "g"), (0.01, "lb"))  # fmt: skip
_LENGTH_STEPS = ((1, "in"), (0.5, "in"), (10, "mm"), (5, "mm"), (0.1, "in"))


class _Units(NamedTuple):
    """Of a measure that was stored without one."""

    length: str
    weight: str


class Weighed(NamedTuple):
    record: Catch | AgedSample
    lift: Lift | None
    weight_unit: str
    length_unit: str
    grams: float
    mm: float  # NaN with no length
    shortest_mm: float  # of its length class or size group; from 0 to infinity if it has neither, and no length
    longest_mm: float


@dataclass(frozen=True)
class Line:
    """log grams = intercept + slope × log millimetres"""

    intercept: float
    slope: float
    factor: float
    usual_mm: tuple[float, float]  # between which most of its fish lie

    def grams_at(self, mm: Floats) -> Floats:
        return np.asarray(math.exp(self.intercept) * mm**self.slope)

    def factor_at(self, mm: Floats) -> Floats:
        times_beyond = np.maximum(1, np.maximum(self.usual_mm[0] / mm, mm / self.usual_mm[1]))
        return np.asarray(self.factor * times_beyond**SLOPE_ERROR)


@dataclass(frozen=True)
class Limits:
    """What a species' fish may weigh."""

    shape: Shape
    species_longest_mm: float
    weight_step_g: float  # that weights were rounded to
    length_step_mm: float
    line: Line | None = None

    def of(self, shortest_mm: Floats, longest_mm: Floats) -> tuple[Floats, Floats]:
        """The least and the most grams, for fish whose lengths lie between these."""
        has_no_bound = np.isinf(longest_mm)
        shortest = np.maximum(shortest_mm - self.length_step_mm / 2, 1)
        longest = np.where(has_no_bound, self.species_longest_mm, longest_mm + self.length_step_mm / 2)
        least, most = _grams(self.shape.least_condition, shortest), _grams(self.shape.most_condition, longest)
        # The longest of a species is not also the fattest.
        most = np.where(has_no_bound, most / 2, most)
        if self.line:
            least = np.maximum(least, self.line.grams_at(shortest) / self.line.factor_at(shortest))
            most = np.minimum(most, self.line.grams_at(longest) * self.line.factor_at(longest))
        # A whole step above, because a fish too light for the scale is written down as one step.
        most = np.minimum(most, HEAVIEST_G) + max(SCALE_ERROR_G, self.weight_step_g)
        return least - max(SCALE_ERROR_G, self.weight_step_g / 2), most


class OddWeight(NamedTuple):
    fish: Weighed
    too_heavy: bool
    usual_grams: float | None  # of the species' other fish of its length

    def in_words(self) -> str:
        """Such as "850 lb is very heavy for Walleye of 10.5 in"."""
        fish, record = self.fish, self.fish.record
        words = f"{record.weight:g} {fish.weight_unit} is very {'heavy' if self.too_heavy else 'light'}"
        words += f" for {record.species or 'a fish'}"
        if not math.isnan(fish.mm):
            return f"{words} of {convert(fish.mm, 'mm', fish.length_unit):g} {fish.length_unit}"
        if isinstance(record, Catch) and record.size_group:
            return f"{words} of size {record.size_group}"
        return words


@dataclass(frozen=True)
class Weighing:
    """A species' weighed entries, and which of them are odd."""

    fish: list[Weighed]
    limits: Limits
    odd: dict[str, OddWeight]  # by the record's id


@cached
def weighing_of(season: Season, species_code: str) -> Weighing:
    fish, measures = _weighed(as_counted(season), species_code)
    grams, mm, shortest, longest = measures.T
    has_length = mm > 0
    shape, species_longest = shape_of(season.plan.protocol(species_code)), look_up(species_code).longest_mm
    weight_step = _rounded_to(grams, _WEIGHT_STEPS, "g")
    length_step = _rounded_to(mm[has_length], _LENGTH_STEPS, "mm")

    least, most = Limits(shape, species_longest, weight_step, length_step).of(shortest, longest)
    possible = (grams > 0) & (least <= grams) & (grams <= most)
    line = _line_through(mm[possible & has_length], grams[possible & has_length])
    limits = Limits(shape, species_longest, weight_step, length_step, line)
    least, most = limits.of(shortest, longest)
    above_the_rest = _far_above_the_rest(grams, possible) | (
        _like_a_whole_batch(fish, grams, possible) & (shortest == 0)
    )
    too_heavy = (grams > most) | (np.isinf(longest) & above_the_rest)

    odd = {}
    for index in np.flatnonzero(too_heavy | (grams < least)):
        usual = float(line.grams_at(mm[index])) if line and has_length[index] else None
        odd[fish[index].record.id] = OddWeight(fish[index], bool(too_heavy[index]), usual)
    return Weighing(fish, limits, odd)


def _grams(condition: float, mm: Floats) -> Floats:
    return condition * mm**3 / 100_000


def _rounded_to(values: Floats, steps: tuple[tuple[float, str], ...], unit: str) -> float:
    """The coarsest step that nine in ten of the values are multiples of, or 0. One or two may be so by chance."""
    if len(values) < 3:
        return 0
    for step in (convert(size, its_unit, unit) for size, its_unit in steps):
        multiples = values / step
        if np.mean(np.abs(multiples - np.round(multiples)) < 1e-6) >= 0.9:
            return step
    return 0


def _line_through(mm: Floats, grams: Floats) -> Line | None:
    if len(mm) < 2:
        return None
    order = np.lexsort((grams, mm))
    x, y = np.log(mm[order]), np.log(grams[order])
    slope, factor = USUAL_SLOPE, MOST_FACTOR
    if len(x) >= FEWEST_FOR_SCATTER:
        # Tukey's resistant line: through the medians of the shortest third and of the longest third.
        third = len(x) // 3
        run = np.median(x[-third:]) - np.median(x[:third])
        if run > math.log(1.2):  # fish of nearly one length give no slope
            rise = np.median(y[-third:]) - np.median(y[:third])
            slope = float(np.clip(rise / run, LEAST_SLOPE, MOST_SLOPE))
    intercept = float(np.median(y - slope * x))
    if len(x) >= FEWEST_FOR_SCATTER:
        # For normal scatter, the standard deviation is 1.48 times the median distance from the line.
        deviation = 1.48 * float(np.median(np.abs(y - slope * x - intercept)))
        factor = max(LEAST_FACTOR, math.exp(min(STANDARD_DEVIATIONS * deviation, math.log(MOST_FACTOR))))
    shorter, longer = np.quantile(mm, (0.25, 0.75))
    return Line(intercept, slope, factor, (float(shorter), float(longer)))


def _far_above_the_rest(grams: Floats, possible: Flags) -> Flags:
    """Those above a wide gap among the heaviest tenth."""
    ordered = np.sort(grams[possible])
    if len(ordered) >= FEWEST_FOR_SCATTER:
        heaviest = ordered[-(len(ordered) // 10 + 1) :]
        below_a_gap = heaviest[:-1][heaviest[1:] > TIMES_THE_NEXT_HEAVIEST * heaviest[:-1]]
        if len(below_a_gap):
            return np.asarray(grams > below_a_gap[0])
    return np.zeros(len(grams), dtype=bool)


def _like_a_whole_batch(fish: list[Weighed], grams: Floats, possible: Flags) -> Flags:
    """Entries of several fish that are each heavier than any fish weighed alone, but are not once it is shared out."""
    counts = np.array([each.record.count for each in fish])
    alone = grams[possible & (counts == 1)]
    if not len(alone):
        return np.zeros(len(grams), dtype=bool)
    return np.asarray((grams > alone.max()) & (grams <= counts * alone.max()))


def _weighed(counted: Season, species_code: str) -> tuple[list[Weighed], Floats]:
    """The entries, and a row of `_measures` for each."""
    survey = counted.survey
    units = _Units(counted.plan.protocol(species_code).length_unit or survey.length_unit, survey.weight_unit)
    fish = [_as_weighed(each, None, units) for each in counted.of_species(AgedSample, species_code) if each.weight]
    tables = [_measures(fish)]
    for recorded in counted.recorded_lifts:
        if recorded.of(species_code):
            of_lift, table = _weighed_in(recorded, species_code, units)
            fish += of_lift
            tables.append(table)
    measures = np.concatenate(tables)

    # A tagged fish that was weighed at first and only measured later is one fish in the mean weight.
    tagged = {}
    for index in np.flatnonzero(np.isnan(measures[:, 1])):
        record = fish[index].record
        if isinstance(record, Catch) and record.tag:
            tagged[index] = tag_key(record.tag)
    lengths = _first_length_of_each_tag(counted, species_code, units) if tagged else {}
    for index, tag in tagged.items():
        if mm := lengths.get(tag):
            fish[index] = fish[index]._replace(mm=mm, shortest_mm=mm, longest_mm=mm)
            measures[index] = _measures([fish[index]])
    return fish, measures


def _first_length_of_each_tag(counted: Season, species_code: str, units: _Units) -> dict[str, float]:
    lengths: dict[str, float] = {}
    for recorded in counted.recorded_lifts:
        for key, catch in tagged_entries(recorded):
            if catch.length and catch.recaptured and fold(catch.species) == fold(species_code):
                lengths.setdefault(key, convert(catch.length, catch.length_unit or units.length, "mm"))
    return lengths


@cached
def _weighed_in(recorded: RecordedLift, species_code: str, units: _Units) -> tuple[list[Weighed], Floats]:
    fish = [_as_weighed(catch, recorded.lift, units) for catch in recorded.of(species_code) if catch.weight]
    return fish, _measures(fish)


def _measures(fish: list[Weighed]) -> Floats:
    return np.array([(each.grams, each.mm, each.shortest_mm, each.longest_mm) for each in fish]).reshape(-1, 4)


def _as_weighed(record: Catch | AgedSample, lift: Lift | None, units: _Units) -> Weighed:
    weight_unit, length_unit = record.weight_unit or units.weight, record.length_unit or units.length
    mm_in_a_unit = convert(1, length_unit, "mm")
    length, shortest, longest = math.nan, 0.0, math.inf
    if record.length:
        half_a_class = (record.length_class or 0) / 2 if isinstance(record, Catch) else 0
        length, shortest, longest = record.length, record.length - half_a_class, record.length + half_a_class
    elif isinstance(record, Catch) and (span := label_span(record.size_group.casefold())):
        shortest, longest = span
    grams = convert(record.weight or 0, weight_unit, "g")
    return Weighed(
        record,
        lift,
        weight_unit,
        length_unit,
        grams,
        length * mm_in_a_unit,
        shortest * mm_in_a_unit,
        longest * mm_in_a_unit,
    )
