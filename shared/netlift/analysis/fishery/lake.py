"""A lake's surveys side by side over the years."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.crop import amount_cells, area_in, crop_units, standing_crop_of
from netlift.analysis.fishery.exploitation import YEAR_COLUMNS, SpeciesYear, species_year, year_cells
from netlift.estimators.age_survival import geometric_mean
from netlift.presentation.table import ONE_PLACE, TEXT, TWO_PLACES, Column, Table
from netlift.records import Period, Season
from netlift.records.codes import code_order, derived_id, fold
from netlift.records.units import convert
from netlift.wording import species_name


def lake_id(lake: str) -> str:
    return derived_id("lake", fold(lake))


@dataclass(frozen=True)
class LakeYear:
    year: int | None
    survey: str
    figures: SpeciesYear
    density: float | None
    weight_per_area: float | None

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
        return [
            (y, {at.age: convert(at.mean, ages.unit, self.length_unit) for at in ages.lengths})
            for y in self.years
            if (ages := y.figures.ages) and ages.lengths
        ]


def year_of(season: Season) -> int | None:
    return season.survey.year or next((day.year for day in season.days if isinstance(day, date)), None)


def lake_history(seasons: Sequence[Season]) -> list[SpeciesHistory]:
    ordered = sorted(seasons, key=lambda season: (year_of(season) or 0, code_order(season.survey.name)))
    latest = ordered[-1].survey
    weight_unit, area_unit = crop_units(latest)
    histories: dict[str, SpeciesHistory] = {}
    for season in ordered:
        analysis, area = Analysis.of(season), area_in(season.survey, area_unit)
        for species in season.species:
            figures = species_year(analysis, species)
            if not (figures.population or figures.ages or figures.harvest):
                continue
            crop = standing_crop_of(analysis, species)[0].crop
            weight = crop and crop.weight and convert(crop.weight.value, crop_units(season.survey)[0], weight_unit)
            density = figures.population.value / area if figures.population and area else None
            blank = SpeciesHistory(species_name(species.code), [], weight_unit, area_unit, latest.length_unit)
            histories.setdefault(fold(species.code), blank).years.append(
                LakeYear(
                    year_of(season),
                    season.survey.name,
                    figures,
                    density,
                    weight / area if weight and area else None,
                )
            )
    return [histories[name] for name in sorted(histories)]


def history_tables(history: SpeciesHistory, periods: Sequence[Period]) -> list[Table]:
    tables = [_years_table(history), _means_table(history, periods), _growth_table(history)]
    return [table for table in tables if table.rows]


def _years_table(history: SpeciesHistory) -> Table:
    columns = (
        *(Column("Year", "d"), Column("Survey", TEXT), Column("Estimate"), Column("Lower"), Column("Upper")),
        Column(f"Fish per {history.area_unit}", ONE_PLACE),
        Column(f"{history.weight_unit} per {history.area_unit}", ONE_PLACE),
        *(Column("Survival", TWO_PLACES), Column("Harvest"), Column("Harvest to estimate", TWO_PLACES)),
        Column("Source", TEXT),
    )
    rows = [
        (
            *(y.year, y.survey, *amount_cells(y.figures.population), y.density, y.weight_per_area),
            *(
                y.figures.survival,
                y.harvest,
                y.harvest / y.population if y.harvest is not None and y.population else None,
            ),
            y.figures.source,
        )
        for y in history.years
    ]
    return Table(f"{history.species}: year by year", columns, rows)


def _mean(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _means_table(history: SpeciesHistory, periods: Sequence[Period]) -> Table:
    spans = [("All years", history.years)] + [
        (
            f"{p.name} ({p.first_year}–{p.last_year})",
            [y for y in history.years if p.first_year <= (y.year or 0) <= p.last_year],
        )
        for p in sorted(periods, key=lambda period: (period.first_year, period.last_year))
    ]
    rows = []
    for name, years in spans:
        if years:
            population, harvest = _mean([y.population for y in years]), _mean([y.harvest for y in years])
            survival = geometric_mean(y.figures.survival for y in years if y.figures.survival is not None)
            density = _mean([y.density for y in years])
            rows.append((name, len(years), population, density, harvest, *year_cells(population, survival, harvest)))
    columns = (
        *(Column("Period", TEXT), Column("Surveys"), Column("Estimate")),
        *(Column(f"Fish per {history.area_unit}", ONE_PLACE), Column("Harvest"), *YEAR_COLUMNS),
    )
    note = "Each mean is over the surveys that have that figure. Survival is a geometric mean."
    return Table(f"{history.species}: means, and the average year", columns, rows, note)


def _growth_table(history: SpeciesHistory) -> Table:
    growth = history.growth()
    all_ages = sorted({age for _, lengths in growth for age in lengths})
    columns = (
        Column("Year", "d"),
        Column("Survey", TEXT),
        *(Column(f"Age {age}", ONE_PLACE) for age in all_ages),
    )
    rows = [(y.year, y.survey, *map(lengths.get, all_ages)) for y, lengths in growth]
    return Table(f"{history.species}: mean length at age ({history.length_unit})", columns, rows)
