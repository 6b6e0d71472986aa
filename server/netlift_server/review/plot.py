"""A species' odd fish among its others, by length and weight."""

import math
from collections.abc import Callable, Collection

import numpy as np

from netlift.analysis.odd_weights import Weighed, Weighing
from netlift.presentation.chart import GREY, RED, Axis, Chart, Line, Mark, Point, Points, Reading, Tick
from netlift.records import Survey
from netlift.records.units import convert
from netlift_server.review.measures import place_of

MOST_ODD_DRAWN = 200
CELLS = 70  # along each axis. Other fish that share a cell are drawn as one point


def length_weight_plot(
    weighing: Weighing, listed: Collection[str], survey: Survey, link_to: Callable[[str], str]
) -> Chart | None:
    """`listed` holds the ids of the records that await review. None if no such fish has both measures.

    The scales are logarithmic, so that sound fish lie on a straight line and a slip of any size stays in the picture.
    """
    measured = [fish for fish in weighing.fish if fish.mm > 0 and fish.grams > 0]
    all_odd = [fish for fish in measured if fish.record.id in listed]
    others = [fish for fish in measured if fish.record.id not in listed]
    if not all_odd:
        return None
    mm_in_a_unit, grams_in_a_unit = convert(1, survey.length_unit, "mm"), convert(1, survey.weight_unit, "g")

    def point(mm: float, grams: float) -> Point:
        return Point(math.log10(mm / mm_in_a_unit), math.log10(grams / grams_in_a_unit))

    odd = {point(fish.mm, fish.grams): fish for fish in all_odd[:MOST_ODD_DRAWN]}
    sound = {point(fish.mm, fish.grams): fish for fish in others}
    x = _log_axis(f"Length ({survey.length_unit})", [each.x for each in (*odd, *sound)])
    y = _log_axis(f"Weight ({survey.weight_unit})", [each.y for each in (*odd, *sound)])
    drawn = {(int(CELLS * x.share(each.x)), int(CELLS * y.share(each.y))): each for each in sound}.values()

    marks: list[Mark] = [Points(list(drawn), "Other fish", radius=2.5)] if sound else []
    if line := weighing.limits.line:
        ends = np.array([10**x.low, 10**x.high]) * mm_in_a_unit
        usual = [point(mm, grams) for mm, grams in zip(ends, line.grams_at(ends), strict=True)]
        marks.insert(0, Line(usual, "Usual weight", GREY, dashed=True, width=1))
    marks.append(Points(list(odd), "To review", RED, "diamond", radius=5))
    readings = [Reading(each, f"To review: {_words(odd[each])}", link_to(odd[each].record.id)) for each in sorted(odd)]
    readings += [Reading(each, _words(sound[each]), link_to(sound[each].record.id)) for each in sorted(drawn)]

    note = "Both scales are logarithmic."
    if len(drawn) < len(others):
        note += " Fish that overlap are drawn as one."
    if len(all_odd) > MOST_ODD_DRAWN:
        note += f" These are the first {MOST_ODD_DRAWN} of {len(all_odd):,} to review."
    description = f"Weight against length, with {len(all_odd):,} to review among {len(measured):,} entries"
    return Chart(description, x, y, marks, readings, note, scattered=True)


def _words(fish: Weighed) -> str:
    length = f"{convert(fish.mm, 'mm', fish.length_unit):g} {fish.length_unit}"
    return f"{length}, {fish.record.weight:g} {fish.weight_unit}. {place_of(fish.lift)}"


def _log_axis(title: str, logarithms: list[float]) -> Axis:
    """Labelled at 1, 2, 5, 10, 20 and so on, or over a wide range only at powers of ten."""
    lowest, highest = min(logarithms) - 0.02, max(logarithms) + 0.02
    multiples = (1, 2, 5) if highest - lowest < 2.5 else (1,)
    powers = range(math.floor(lowest), math.ceil(highest) + 1)
    values = [multiple * 10.0**power for power in powers for multiple in multiples]
    ticks = [Tick(math.log10(value), f"{value:,.10g}") for value in values]
    low = max(tick.position for tick in ticks if tick.position <= lowest + 1e-9)
    high = min(tick.position for tick in ticks if tick.position >= highest - 1e-9)
    return Axis(title, low, high, [tick for tick in ticks if low <= tick.position <= high])
