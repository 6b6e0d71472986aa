"""Review items about lengths and weights, each with the slip that would explain it."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from netlift.analysis.odd_weights import OddWeight, Weighing, weighing_of
from netlift.analysis.plausibility import SHORTEST_MM, odd_length
from netlift.forms.describing import describe
from netlift.records import AgedSample, Catch, Lift, RecordedLift, Season
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift.records.fish_list import look_up
from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS, convert
from netlift.wording import species_name
from netlift_server.review.items import Item

ODD_LENGTH, ODD_WEIGHT = "Odd length", "Odd weight"
NEAR_THE_LINE = 1.4  # a slip explains a weight if mending it brings the fish within this factor of the others


def odd_lengths(season: Season) -> Iterator[Item]:
    for recorded in season.recorded_lifts:
        yield from _odd_lengths_in(recorded)
    for sample in season.of_kind(AgedSample):
        if odd_length(sample):
            yield _length_item(sample, None)


@cached
def _odd_lengths_in(recorded: RecordedLift) -> list[Item]:
    return [_length_item(catch, recorded.lift) for catch in recorded.catches if odd_length(catch)]


def _length_item(record: Catch | AgedSample, lift: Lift | None) -> Item:
    length, unit = record.length or 0, record.length_unit
    size = "short" if convert(length, unit, "mm") < SHORTEST_MM else "long"
    cause = f"lengths of {record.species or 'fish'}, entered in {unit_in_words(unit)}, are very {size}."
    longest = look_up(record.species).longest_mm
    if any(SHORTEST_MM <= convert(length, other, "mm") <= longest for other in LENGTH_UNITS):
        cause += " They may be in another unit."
    text = f"{place_of(lift)}: {odd_length(record)}"
    return Item(ODD_LENGTH, text, record.id, cause=cause, entries=(record.id,) if lift else ())


def unit_in_words(length_unit: str) -> str:
    """To avoid "in in"."""
    return "inches" if length_unit == "in" else length_unit


def place_of(lift: Lift | None) -> str:
    return describe(lift) if lift else "Aged sample"


def weighings(season: Season) -> list[Weighing]:
    """Of each species that has an odd weight. One may be known only from aged samples."""
    names = {fold(sample.species): sample.species for sample in season.of_kind(AgedSample)}
    names |= {fold(species.code): species.code for species in season.species}
    return [weighing for name in names.values() if (weighing := weighing_of(season, name)).odd]


def odd_weights(season: Season) -> Iterator[Item]:
    for weighing in weighings(season):
        slips = _slips_of(weighing)
        # A weight that several slips explain takes the one that explains most others, and so joins their group.
        explained = Counter(slip for possible in slips.values() for slip in possible)
        for record_id, odd in weighing.odd.items():
            yield _weight_item(odd, max(slips[record_id], key=lambda slip: explained[slip], default=""))


def _weight_item(odd: OddWeight, slip: str) -> Item:
    fish, record = odd.fish, odd.fish.record
    text = f"{place_of(fish.lift)}: {odd.in_words()}."
    if odd.usual_grams:
        usual = float(f"{convert(odd.usual_grams, 'g', fish.weight_unit):.2g}")
        text += f" By the other fish, that length weighs about {usual:,.10g} {fish.weight_unit}."
    cause = f"weights of {species_name(record.species)}, entered in {fish.weight_unit}, are very "
    cause += "heavy." if odd.too_heavy else "light."
    if slip:
        text += f" It would fit if {slip}."
        cause += f" Each would fit if {slip}."
    # Not the text, which changes as more fish are weighed.
    version = f"{fold(record.species)} {record.weight} {fish.weight_unit} {record.length} {record.length_unit}"
    return Item(ODD_WEIGHT, text, record.id, version=version, cause=cause, entries=(record.id,) if fish.lift else ())


def _slips_of(weighing: Weighing) -> dict[str, list[str]]:
    """For each odd weight's record, the slips that would explain it, the best first."""
    slips: dict[str, list[str]] = {record_id: [] for record_id in weighing.odd}
    line = weighing.limits.line
    if line is None:
        return slips
    odd = [each.fish for each in weighing.odd.values()]
    grams, mm = np.array([fish.grams for fish in odd]), np.array([fish.mm for fish in odd])
    in_grams = np.array([convert(1, fish.weight_unit, "g") for fish in odd])
    in_mm = np.array([convert(1, fish.length_unit, "mm") for fish in odd])
    mended = {"the weight were that of all its fish together": (grams / [fish.record.count for fish in odd], mm)}
    for unit in WEIGHT_UNITS:
        mended[f"the weight were in {unit}"] = (grams / in_grams * convert(1, unit, "g"), mm)
    for unit in LENGTH_UNITS:
        mended[f"the length were in {unit_in_words(unit)}"] = (grams, mm / in_mm * convert(1, unit, "mm"))
    for factor in (10, 100, 1000):
        mended[f"the weight were divided by {factor:,}"] = (grams / factor, mm)
        mended[f"the weight were multiplied by {factor:,}"] = (grams * factor, mm)

    found = []
    for order, (slip, (new_grams, new_mm)) in enumerate(mended.items()):
        distances = np.abs(np.log(new_grams / line.grams_at(new_mm)))
        fits = (distances < math.log(NEAR_THE_LINE)) & (new_mm <= weighing.limits.species_longest_mm)
        found += [(distances[index], order, odd[index].record.id, slip) for index in np.flatnonzero(fits)]
    for _, _, record_id, slip in sorted(found):
        slips[record_id].append(slip)
    return slips
