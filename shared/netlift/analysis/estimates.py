"""Running estimates for a season's species."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from netlift.analysis.notes import notes_on
from netlift.analysis.tallies import Tallies, tallies_of
from netlift.estimators.counts import running_sum
from netlift.estimators.forecasting import Forecast, forecast_days
from netlift.estimators.methods import METHODS, Method, default_method, method_named
from netlift.estimators.result import Estimate, estimate_json
from netlift.estimators.settings import Settings
from netlift.estimators.totals import total_of_groups
from netlift.records import Season, Species, Survey
from netlift.records.caching import cached
from netlift.records.days import Day, day_order
from netlift.records.plan import MARK_RECAPTURE

USUAL = Settings()


@dataclass(frozen=True, eq=False)
class Analysis:
    """A season under one method. Each species brings its own size groups, date window and stations."""

    season: Season
    method: Method
    settings: Settings = USUAL

    @classmethod
    def of(cls, season: Season, method: str | None = None, settings: Settings = USUAL) -> "Analysis":
        return cls(season, method_named(method) if method else headline_method(season.survey), settings)

    def using(self, method: Method) -> "Analysis":
        return replace(self, method=method)

    def tallies(self, species: Species) -> Tallies:
        return tallies_of(self.season, species, depletion=self.method.uses_depletion)

    def estimate(self, species: Species) -> Estimate:
        return _estimate(self.season, species, self.method, self.settings)

    def estimates(self) -> Iterator[tuple[Species, Estimate]]:
        return ((species, self.estimate(species)) for species in self.season.species)

    def second_method(self) -> Method | None:
        """The second opinion that a chart shows: Leslie beside a marking method, and the reverse."""
        marking = self.season.survey.design == MARK_RECAPTURE
        return default_method(marking=self.method.uses_depletion) if marking else None

    def forecast(self, species: Species) -> Forecast:
        return _forecast(self.season, species, self.method, self.settings)

    def as_json(self, *, with_forecast: bool = True) -> dict[str, Any]:
        entries = [
            estimate_json(result, species.code or None)
            | ({"forecast": vars(self.forecast(species))} if with_forecast else {})
            for species, result in self.estimates()
        ]
        return {"method": self.method.name, "level": self.settings.level, "species": entries}


def _with_run_start(settings: Settings, survey: Survey, days: list[Day]) -> Settings:
    if survey.recapture_from is None:
        return settings
    return replace(settings, run_start=bisect_left(days, day_order(survey.recapture_from), key=day_order))


@cached
def _estimate(season: Season, species: Species, method: Method, settings: Settings) -> Estimate:
    tallies = Analysis(season, method).tallies(species)
    days = tallies.days
    settings = _with_run_start(settings, season.survey, days)
    if tallies.groups and days:
        groups = [
            replace(method.estimate(counts, settings, days), size_group=label)
            for label, counts in tallies.groups.items()
        ]
        seen = np.array([counts.handled + running_sum(counts.recaptures) > 0 for counts in tallies.groups.values()])
        result = total_of_groups(groups, seen)
    else:
        result = method.estimate(tallies.pooled, settings, days)
    series = result.days
    if early := tallies.before_measuring:
        series = method.estimate(tallies.every_size, settings, days).days[:early] + series[early:]
    # Rounding each group's shared-out fish could put their sum a fish off.
    handled = round(float(tallies.pooled.handled[-1])) if days else 0
    notes = notes_on(season, species, method, tallies, result)
    return replace(result, days=series, handled=handled, notes=tuple(notes))


@cached
def _forecast(season: Season, species: Species, method: Method, settings: Settings) -> Forecast:
    analysis = Analysis(season, method, settings)
    tallies = analysis.tallies(species)
    groups = list(tallies.groups.values()) or [tallies.pooled]
    settings = _with_run_start(settings, season.survey, tallies.days)
    return forecast_days(method, analysis.estimate(species), groups, settings, season.survey.target_precision)


def headline_method(survey: Survey) -> Method:
    return METHODS.get(survey.method) or default_method(survey.design == MARK_RECAPTURE)


def methods_for(survey: Survey) -> list[Method]:
    """Those that the survey's design can feed."""
    return [m for m in METHODS.values() if survey.design == MARK_RECAPTURE or m.uses_depletion]


def running_methods(survey: Survey) -> list[Method]:
    """Those that a crew watches, the headline first."""
    watched = [m for m in methods_for(survey) if m.name in ("schnabel-chapman", "schnabel", "leslie")]
    return list(dict.fromkeys([headline_method(survey), *watched]))
