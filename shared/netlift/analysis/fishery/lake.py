"""A lake's surveys side by side over the years."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.crop import area_in, crop_units, standing_crop_of
from netlift.analysis.fishery.exploitation import SpeciesYear, TimedHarvest, species_year
from netlift.estimators.age_survival import geometric_mean
from netlift.estimators.biomass import Amount
from netlift.records import Period, Season
from netlift.records.codes import code_order, fold
from netlift.records.units import convert
from netlift.wording import species_name


@dataclass(frozen=True)
class LakeYear:
    year: int | None
    survey: str
    figures: SpeciesYear
    density: float | None
    weight_per_area: float | None
    weight_warning: str = ""

    @property
    def population(self) -> float | None:
        return self.figures.population.value if self.figures.population else None

    @property
    def harvest(self) -> float | None:
        return self.figures.harvest.value if self.figures.harvest else None


@dataclass(frozen=True)
class SpeciesHistory:
    """In the units of the lake's latest survey."""

    species: str
    years: list[LakeYear]
    weight_unit: str
    area_unit: str
    length_unit: str

    def growth(self) -> list[tuple[LakeYear, dict[int, float]]]:
        """The mean length at each age, for the years that have any."""
        growth = []
        for year in self.years:
            ages = year.figures.ages
            if ages and ages.lengths:
                lengths = {each.age: convert(each.mean, ages.unit, self.length_unit) for each in ages.lengths}
                growth.append((year, lengths))
        return growth


@dataclass(frozen=True)
class PeriodMeans:
    """Each mean is over the surveys that have that figure."""

    period: Period | None  # None for all the years together
    surveys: int
    population: float | None
    density: float | None
    harvests: list[TimedHarvest]  # those before the netting and those after it are averaged apart
    survival: float | None  # a geometric mean


def year_of(season: Season) -> int | None:
    return season.survey.year or next((day.year for day in season.days if isinstance(day, date)), None)


def lake_history(
    seasons: Sequence[Season], analyse: Callable[[Season], Analysis] = Analysis.of
) -> list[SpeciesHistory]:
    ordered = sorted(seasons, key=lambda season: (year_of(season) or 0, code_order(season.survey.name)))
    latest = ordered[-1].survey
    weight_unit, area_unit = crop_units(latest)
    histories: dict[str, SpeciesHistory] = {}
    for season in ordered:
        analysis, area = analyse(season), area_in(season, area_unit)
        for species in season.species:
            figures = species_year(analysis, species)
            if not (figures.population or figures.ages or figures.harvest):
                continue
            line = standing_crop_of(analysis, species)[0]
            crop = line.crop
            density = figures.population.value / area if figures.population and area else None
            weight_per_area = None
            if crop and crop.weight and crop.weight.value and area:
                weight_per_area = convert(crop.weight.value, crop_units(season.survey)[0], weight_unit) / area
            blank = SpeciesHistory(species_name(species.code), [], weight_unit, area_unit, latest.length_unit)
            history = histories.setdefault(fold(species.code), blank)
            history.years.append(
                LakeYear(year_of(season), season.survey.name, figures, density, weight_per_area, line.warning)
            )
    return [histories[name] for name in sorted(histories)]


def period_means(history: SpeciesHistory, periods: Sequence[Period]) -> list[PeriodMeans]:
    """For all the years together, then for each period that has a survey."""
    means = [_means(None, history.years)]
    for period in sorted(periods, key=lambda each: (each.first_year, each.last_year)):
        years = [each for each in history.years if period.first_year <= (each.year or 0) <= period.last_year]
        means.append(_means(period, years))
    return [each for each in means if each.surveys]


def _means(period: Period | None, years: Sequence[LakeYear]) -> PeriodMeans:
    return PeriodMeans(
        period=period,
        surveys=len(years),
        population=_mean([each.population for each in years]),
        density=_mean([each.density for each in years]),
        harvests=_mean_harvests(years),
        survival=geometric_mean(each.figures.survival for each in years if each.figures.survival is not None),
    )


def _mean_harvests(years: Sequence[LakeYear]) -> list[TimedHarvest]:
    harvests = [harvest for year in years for harvest in year.figures.harvests]
    means = []
    for after_netting in (False, True):
        if same_side := [each for each in harvests if each.after_netting == after_netting]:
            mean = Amount(value=fmean(each.amount.value for each in same_side))
            means.append(TimedHarvest(mean, after_netting, assumed=any(each.assumed for each in same_side)))
    return means


def _mean(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None
