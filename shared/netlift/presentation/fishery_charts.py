"""Charts of the fishery: the catch curve, and a lake's numbers and growth over the years."""

import math
from statistics import fmean

from netlift.analysis.fishery.lake import LakeYear, SpeciesHistory
from netlift.estimators.age_survival import Survival
from netlift.presentation.chart import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PALE_ORANGE,
    RED,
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
    Shape,
    number_axis,
    whisker,
    whole_axis,
)

# The growth chart shows the latest years, one for each of these. No two differ by colour alone.
_YEAR_LOOKS: list[tuple[str, Shape, bool]] = [
    (BLUE, "circle", False),
    (ORANGE, "square", False),
    (GREEN, "diamond", False),
    (RED, "triangle", False),
    ("#6b3fa0", "circle", True),
    (GREY, "square", True),
    ("#00777f", "diamond", True),
    ("#a8327d", "triangle", True),
]


def catch_curve(numbers: dict[int, float], result: Survival) -> Chart | NoChart:
    """The line has the slope of the given survival, and passes through the mean of the ages used."""
    ages = [age for age in sorted(numbers) if numbers[age] > 0]
    if not ages:
        return NoChart("No aged fish")
    used, young, readings = [], [], []
    for age in ages:
        point = Point(age, math.log(numbers[age]))
        words = f"Age {age}: {round(numbers[age], 1):,.10g} fish (ln {point.y:.2f})"
        if age >= (result.from_age or 0):
            used.append(point)
        else:
            young.append(point)
            words += ", not fully caught"
        readings.append(Reading(point, words))
    marks: list[Mark] = [Points(used, "Ages used")]
    if young:
        marks.append(Points(young, "Not fully caught", hollow=True))
    fitted = []
    if result.z is not None and used:
        centre = Point(fmean(point.x for point in used), fmean(point.y for point in used))
        fitted = [Point(end.x, centre.y - result.z * (end.x - centre.x)) for end in (used[0], used[-1])]
        marks.append(Line(fitted, f"Z = {result.z:.2f}", ORANGE))
    heights = [point.y for point in used + young + fitted]
    return Chart(
        "The catch curve: the logarithm of numbers against age",
        whole_axis("Age", ages[0] - 0.5, ages[-1] + 0.5),
        number_axis("ln (number of fish)", min(heights), max(heights)),
        marks,
        readings,
    )


def years_chart(history: SpeciesHistory) -> Chart | NoChart:
    bars, intervals, own, reported, readings = [], [], [], [], []
    for each in history.years:
        population = each.figures.population
        if not each.year or not (population or each.figures.harvest):
            continue
        if each.harvest is not None:
            bars.append(Bar(each.year - 0.3, each.year + 0.3, each.harvest))
        point = Point(each.year, population.value if population else each.harvest or 0)
        if population:
            intervals.append(Limits(each.year, population.lower or point.y, population.upper or point.y))
            if each.figures.reported:
                reported.append(point)
            else:
                own.append(point)
        readings.append(Reading(point, _year_in_words(each)))
    if not readings:
        return NoChart("No estimate or harvest with a year")
    marks: list[Mark] = [Bars(bars, "Angler harvest", PALE_ORANGE)] if bars else []
    marks += map(whisker, intervals)
    if own:
        marks.append(Points(own, "Estimate"))
    if reported:
        marks.append(Points(reported, "Estimate from a report", hollow=True))
    years = [reading.point.x for reading in readings]
    heights = [reading.point.y for reading in readings]
    heights += [bar.height for bar in bars] + [limits.upper for limits in intervals]
    return Chart(
        "Estimates and angler harvest by year",
        whole_axis("", min(years) - 1, max(years) + 1),
        number_axis("Fish", 0, max(heights)),
        marks,
        readings,
        scattered=len(set(years)) < len(years),  # two surveys of one year stand one above the other
    )


def _year_in_words(year: LakeYear) -> str:
    parts = []
    if population := year.figures.population:
        words = f"{population.value:,.0f} fish"
        if population.lower is not None and population.upper is not None:
            words += f" ({population.lower:,.0f} to {population.upper:,.0f})"
        # The source of a survey's own estimate says if it is weak, and gives its warnings.
        parts.append(f"{words}, from a report" if year.figures.reported else f"{words}, by {year.figures.source}")
    if year.harvest is not None:
        parts.append(f"Anglers took {year.harvest:,.0f}")
    return f"{year.survey}: {'. '.join(part.rstrip('.') for part in parts)}"


def growth_chart(history: SpeciesHistory) -> Chart | NoChart:
    latest = history.growth()[-len(_YEAR_LOOKS) :]
    if not latest:
        return NoChart("No aged fish with a length")
    marks: list[Mark] = []
    readings = []
    for (year, lengths), (colour, shape, hollow) in zip(latest, _YEAR_LOOKS, strict=False):
        points = [Point(age, length) for age, length in lengths.items()]
        is_only_survey = sum(other.year == year.year for other, _ in latest) == 1
        label = str(year.year) if year.year and is_only_survey else year.survey
        marks += [Line(points, colour=colour, width=1.5), Points(points, label, colour, shape, hollow)]
        for point in points:
            readings.append(Reading(point, f"{label}, age {point.x}: {point.y:,.1f} {history.length_unit}"))
    ages = [reading.point.x for reading in readings]
    return Chart(
        "Mean length at age, a line for each year",
        whole_axis("Age", min(ages) - 0.5, max(ages) + 0.5),
        number_axis(f"Mean length ({history.length_unit})", 0, max(reading.point.y for reading in readings)),
        marks,
        readings,
        scattered=True,
    )
