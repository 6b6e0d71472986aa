"""Charts of a species' catch per effort and PSD in one lake over the years."""

from collections.abc import Sequence
from dataclasses import dataclass

from netlift.analysis.catch_rates import catch_rates
from netlift.analysis.description import describe
from netlift.analysis.fishery.lake import year_of
from netlift.presentation.chart import (
    Axis,
    Chart,
    Limits,
    Mark,
    Point,
    Points,
    Reading,
    number_axis,
    whisker,
    whole_axis,
)
from netlift.presentation.size_tables import surveys_naming
from netlift.records import Season
from netlift.records.codes import fold
from netlift.records.units import effort_name


@dataclass(frozen=True)
class _Figure:
    survey: str
    year: int
    value: float
    lower: float | None
    upper: float | None
    warning: str = ""

    @property
    def point(self) -> Point:
        return Point(self.year, self.value)

    def in_words(self, number_format: str) -> str:
        words = f"{self.survey}: {self.value:{number_format}}"
        if self.lower is not None and self.upper is not None:
            words += f" ({self.lower:{number_format}} to {self.upper:{number_format}})"
        return f"{words}. {self.warning}" if self.warning else words


def catch_trends(seasons: Sequence[Season], name: str) -> list[tuple[str, Chart]]:
    """Each chart with its title. Gears and units cannot be compared, so each has its own. One year makes no chart."""
    by_gear: dict[tuple[str, str], list[_Figure]] = {}
    gear_names: dict[str, str] = {}
    psds = []
    for season, species in surveys_naming(seasons, name):
        if (year := year_of(season)) is None:
            continue
        for rate in catch_rates(season, species):
            gear_names[fold(rate.gear)] = rate.gear or "gear not recorded"
            figure = _Figure(season.survey.name, year, rate.per_effort, *rate.limits())
            by_gear.setdefault((fold(rate.gear), effort_name(rate.effort_unit)), []).append(figure)
        sizes = describe(season, species).sizes
        if sizes and "quality" in sizes.psd:
            psds.append(_Figure(season.survey.name, year, *sizes.psd["quality"], " ".join(sizes.psd_warnings)))
    charts = []
    for (gear, unit), figures in by_gear.items():
        if _spans_years(figures):
            title = f"Catch per effort, {gear_names[gear]}"
            axis = number_axis(f"Fish per {unit}", 0, max(each.upper or each.value for each in figures))
            charts.append((title, _chart(title, figures, axis, ",.2f")))
    if _spans_years(psds):
        title = "PSD, all gears"
        charts.append((title, _chart(title, psds, number_axis("PSD", 0, 100), ".0f")))
    return charts


def _spans_years(figures: list[_Figure]) -> bool:
    return len({each.year for each in figures}) > 1


def _chart(title: str, figures: list[_Figure], axis: Axis, number_format: str) -> Chart:
    marks: list[Mark] = [
        whisker(Limits(each.year, each.lower, each.upper))
        for each in figures
        if each.lower is not None and each.upper is not None
    ]
    if sound := [each.point for each in figures if not each.warning]:
        marks.append(Points(sound, "With 95% limits" if marks else ""))
    if weak := [each.point for each in figures if each.warning]:
        marks.append(Points(weak, "Weak", hollow=True))
    years = [each.year for each in figures]
    return Chart(
        f"{title}, by year",
        whole_axis("", min(years) - 1, max(years) + 1),
        axis,
        marks,
        [Reading(each.point, each.in_words(number_format)) for each in figures],
        scattered=len(set(years)) < len(years),
    )
