"""A species' catch per effort and sizes in one lake over the years, as charts and tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from netlift.analysis.catch_rates import catch_rates
from netlift.analysis.description import Description, describe
from netlift.analysis.fishery.lake import year_of
from netlift.analysis.sizes.psd import fish_reaching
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
from netlift.presentation.size_tables import NO_PSD, PSD_COLUMNS
from netlift.presentation.table import AS_ENTERED, ONE_PLACE, TEXT, TWO_PLACES, Column, Table
from netlift.records import Season, Species
from netlift.records.codes import code_order, fold
from netlift.records.units import convert, effort_name
from netlift.wording import species_name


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
    for season, species in _surveys_naming(seasons, name):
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


def _in_year_order(seasons: Sequence[Season]) -> list[Season]:
    return sorted(seasons, key=lambda season: (year_of(season) or 0, code_order(season.survey.name)))


def _surveys_naming(seasons: Sequence[Season], name: str) -> Iterator[tuple[Season, Species]]:
    """Earliest first, each with its own record of the species."""
    for season in _in_year_order(seasons):
        if species := next((each for each in season.species if fold(species_name(each.code)) == fold(name)), None):
            yield season, species


def catch_over_the_years(seasons: Sequence[Season], name: str) -> list[Table]:
    """A species' catch per effort and sizes in each survey that names it. Neither needs an estimate."""
    unit = _in_year_order(seasons)[-1].survey.length_unit
    rates: list[tuple[Any, ...]] = []
    sizes, warnings = [], []
    for season, species in _surveys_naming(seasons, name):
        survey = (year_of(season), season.survey.name)
        for rate in catch_rates(season, species):
            gear = (rate.gear or "not recorded", effort_name(rate.effort_unit), rate.effort)
            rates.append((*survey, *gear, rate.per_effort, *rate.limits()))
        description = describe(season, species)
        if description.has_lengths:
            sizes.append((*survey, *_year_of_sizes(description, unit)))
            warnings += [f"{season.survey.name}: {doubt}" for doubt in description.size_warnings]
            if species.fork_length:
                warnings.append(f"{season.survey.name}: These are fork lengths, which give no PSD or relative weight.")
            elif description.why_no_sizes:
                warnings.append(description.why_no_sizes)
    survey_columns = (Column("Year", "d"), Column("Survey", TEXT))
    rate_columns = (
        *survey_columns,
        Column("Gear", TEXT),
        Column("Per", TEXT),
        Column("Effort", AS_ENTERED),
        Column("Catch per effort", TWO_PLACES),
        Column("Lower 95%", TWO_PLACES),
        Column("Upper 95%", TWO_PLACES),
    )
    size_columns = (
        *survey_columns,
        Column("Measured"),
        Column(f"Mean length ({unit})", ONE_PLACE),
        Column("Stock-length fish"),
        *PSD_COLUMNS,
        Column("PSD-P"),
        Column("Relative weight"),
    )
    rate_note = "Compare only like gear at a like time of year. A survey that does not name the species is left out."
    size_note = " ".join(["All gears together. PSD-P is for preferred length.", *dict.fromkeys(warnings)])
    tables = [
        Table(f"{name}: catch per effort", rate_columns, rates, rate_note),
        Table(f"{name}: sizes", size_columns, sizes, size_note),
    ]
    return [table for table in tables if table.rows]


def _year_of_sizes(description: Description, unit: str) -> tuple[Any, ...]:
    mean, sizes = description.mean_length, description.sizes
    if mean is not None:
        mean = convert(mean, description.length_unit or unit, unit)
    psd = sizes.psd if sizes else {}
    stock = fish_reaching(sizes.catch, "stock") if sizes and psd else None
    preferred = psd["preferred"].value if "preferred" in psd else None
    return description.measured, mean, stock, *psd.get("quality", NO_PSD), preferred, description.relative_weight
