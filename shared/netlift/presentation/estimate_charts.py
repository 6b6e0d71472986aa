"""Charts of one species in a survey: its running estimate, its Leslie plot and its lengths."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby

import numpy as np

from netlift.analysis.estimates import Analysis
from netlift.estimators.depletion import leslie_points, running_line
from netlift.estimators.methods import METHODS
from netlift.estimators.result import Estimate
from netlift.presentation.catch_tables import length_frequencies
from netlift.presentation.chart import (
    GREY,
    ORANGE,
    Axis,
    Band,
    Bar,
    Bars,
    Chart,
    Limits,
    Line,
    Mark,
    NoChart,
    Point,
    Points,
    Reading,
    Tick,
    number_axis,
    number_tick,
    whisker,
)
from netlift.presentation.chart_scale import break_positions, charted_beside, day_positions, day_ticks, scale_top
from netlift.presentation.table import interval_in_words
from netlift.records import Species
from netlift.records.days import Day, day_label
from netlift.records.units import effort_name

FEWEST_FISH_ON_AN_AXIS = 4  # a shorter axis would be labelled in parts of a fish


def running_estimate(analysis: Analysis, species: Species) -> Chart | NoChart:
    """The chart of the office's pages, which has the second opinion beside the estimate."""
    second = analysis.second_method()
    beside = analysis.using(second).estimate(species) if second else None
    return convergence(analysis.estimate(species), beside)


def convergence(result: Estimate, beside: Estimate | None = None) -> Chart | NoChart:
    """The running estimate with its interval, and optionally another method's as a dashed line."""
    beside = charted_beside(beside)
    shown = [each for each in (result, beside) if each and any(day.estimate for day in each.days)]
    if not shown:
        return NoChart("No estimate to chart")
    top = scale_top(shown[0].days)
    days = [number if day.day is None else day.day for number, day in enumerate(result.days, 1)]
    positions, breaks = day_positions(days), break_positions(days)
    marks = _with_interval(positions, result, top)
    if beside:
        marks += _dashed(positions, beside)
    marks += [Line([Point(x, 0), Point(x, top)], colour=GREY, dashed=True, width=1) for x in breaks]
    readings = []
    for index, (x, day) in enumerate(zip(positions, days, strict=True)):
        estimates = [each.days[index] for each in shown]
        readings.append(Reading(Point(x, estimates[0].estimate or 0), _day_in_words(day, estimates)))
    return Chart(
        "The running estimate by day, with its interval",
        _day_axis(days),
        Axis("Fish", 0, top, [number_tick(top * quarters / 4) for quarters in range(5)]),
        marks,
        readings,
        note="An upright dashed line is a long gap, drawn short" if breaks else "",
    )


def _stretches(positions: Sequence[float], result: Estimate) -> list[list[tuple[float, Estimate]]]:
    """Each run of days that have an estimate. Nothing is drawn across a day that has none."""
    runs = groupby(zip(positions, result.days, strict=True), key=lambda placed: placed[1].estimate is not None)
    return [list(run) for has_estimate, run in runs if has_estimate]


def _points(days: Sequence[tuple[float, Estimate]]) -> list[Point]:
    return [Point(x, day.estimate) for x, day in days if day.estimate is not None]


def _with_interval(positions: Sequence[float], result: Estimate, top: float) -> list[Mark]:
    """Where the upper limit is missing, the band goes to the top of the chart. What is above the top is cut off."""
    marks: list[Mark] = []
    for days in _stretches(positions, result):
        limits = [Limits(x, day.lower or 0, day.upper or max(top, day.estimate or 0)) for x, day in days]
        marks += [
            Band(limits, f"{result.level * 100:g}% interval"),
            whisker(limits[-1]),
            Line(_points(days), METHODS[result.method].title),
            Points(_points(days)),
        ]
        if weak := [(x, day) for x, day in days if day.status == "weak"]:
            marks.append(Points(_points(weak), "Weak", hollow=True))
    return marks


def _dashed(positions: Sequence[float], result: Estimate) -> list[Mark]:
    label, width = METHODS[result.method].title, 2
    if result.status != "ok":
        label, width = f"{label} (weak)", 1
    return [Line(_points(days), label, ORANGE, dashed=True, width=width) for days in _stretches(positions, result)]


def _day_in_words(day: Day, estimates: Sequence[Estimate]) -> str:
    parts = []
    for each in estimates:
        title = METHODS[each.method].title
        if each.estimate is not None:
            doubt = ", weak" if each.status == "weak" else ""
            interval = interval_in_words(each, survey_closed=True)  # a day that is past gains no interval later
            parts.append(f"{title} {each.estimate:,.0f} ({interval}){doubt}")
    return f"{day_label(day).capitalize()}: {'; '.join(parts) or 'no estimate'}"


def _day_axis(days: Sequence[Day]) -> Axis:
    last = day_positions(days)[-1]
    margin = last / 25 or 1  # so that the first and last points stand clear of the edges
    title = "" if isinstance(days[0], date) else "Day"
    return Axis(title, -margin, last + margin, [Tick(*each) for each in reversed(day_ticks(days, room=7))])


def leslie_plot(analysis: Analysis, species: Species) -> Chart | NoChart:
    """Catch per effort against cumulative catch, with the size groups pooled."""
    leslie = analysis.using(METHODS["leslie"])
    tallies, result = leslie.tallies(species), leslie.estimate(species)
    counts, unit = tallies.pooled, effort_name(tallies.effort_unit)
    with np.errstate(all="ignore"):
        x, y, fished = leslie_points(counts, analysis.settings)
        line = running_line(x, y, fished)
    if not fished.any():
        return NoChart("No lifts to chart")
    readings = []
    for index in np.flatnonzero(fished):
        point = Point(float(x[index] + counts.earlier_catch), float(y[index]))
        words = f"{point.y:,.2f} unmarked fish per {unit}, at a cumulative catch of {point.x:,.10g}"
        readings.append(Reading(point, f"{day_label(tallies.days[index]).capitalize()}: {words}"))
    points = [reading.point for reading in readings]
    marks: list[Mark] = [Points(points, "Days")]
    fitted, note = [], ""
    if result.status != "ok":
        # A line would point at a number of fish that is not to be believed.
        note = "No line: too weak for a Leslie estimate"
    elif fished.sum() > 2 and np.isfinite(slope := line.slope[-1]):
        reaches_zero = line.mean_x[-1] - line.mean_y[-1] / slope if slope < 0 else x.max()
        for end in (0, min(max(reaches_zero, x.max()), 3 * x.max())):
            fitted.append(Point(end + counts.earlier_catch, line.mean_y[-1] + slope * (end - line.mean_x[-1])))
        marks.append(Line(fitted, "Fitted line", ORANGE))
    return Chart(
        "Catch per effort against cumulative catch",
        number_axis("Cumulative unmarked catch", counts.earlier_catch, max(point.x for point in points + fitted)),
        number_axis(f"Unmarked fish per {unit}", 0, max(point.y for point in points + fitted)),
        marks,
        readings,
        note,
    )


def length_histogram(analysis: Analysis, species: Species) -> Chart | NoChart:
    frequencies, unit = length_frequencies(analysis.season, species), analysis.tallies(species).sizing.unit
    if not frequencies.rows:
        return NoChart("No fish measured")
    bars = [Bar(*row) for row in frequencies.rows]
    readings = []
    for bar in bars:
        words = f"{bar.left:,.10g} to under {bar.right:,.10g} {unit}: {bar.height:,.0f} fish"
        readings.append(Reading(Point((bar.left + bar.right) / 2, bar.height), words))
    return Chart(
        "The number of fish in each length class",
        number_axis(f"{species.length_name.capitalize()} ({unit})", bars[0].left, bars[-1].right),
        number_axis("Fish", 0, max(*(bar.height for bar in bars), FEWEST_FISH_ON_AN_AXIS)),
        [Bars(bars)],
        readings,
    )
