"""Running estimates for a season's species, each with its one verdict."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from netlift.analysis.checks import Check, checks_of
from netlift.analysis.fitting import Part, fit_of
from netlift.analysis.notes import ONLY_COUNTED, cautions_on
from netlift.analysis.tagged_fish import as_counted
from netlift.analysis.tallies import Tallies, tallies_of
from netlift.estimators.forecasting import Forecast, forecast_days
from netlift.estimators.methods import METHODS, Method, Needs, default_method, method_named
from netlift.estimators.result import Estimate, estimate_json
from netlift.estimators.settings import Settings
from netlift.records import Season, Species, Survey
from netlift.records.caching import cached
from netlift.records.plan import MARK_RECAPTURE

USUAL = Settings()


@dataclass(frozen=True, eq=False)
class Analysis:
    """A season under one method. Each species brings its own size groups, date window and stations."""

    season: Season  # as it was entered
    method: Method
    settings: Settings = USUAL
    missing: tuple[str, ...] = ()  # warnings of records that may not have arrived, which the season cannot know of

    @classmethod
    def of(cls, season: Season, method: str | None = None, settings: Settings = USUAL) -> "Analysis":
        return cls(season, method_named(method) if method else headline_method(season.survey), settings)

    def using(self, method: Method) -> "Analysis":
        return replace(self, method=method)

    @property
    def counted(self) -> Season:
        """The season with each tagged fish counted by its history. Whatever counts fish reads this one."""
        return as_counted(self.season)

    def tallies(self, species: Species) -> Tallies:
        return tallies_of(self.season, species, depletion=self.method.uses_depletion)

    def estimate(self, species: Species) -> Estimate:
        result = _with_verdict(self.season, species, self.method, self.settings)
        return (
            replace(result, warnings=(*self.missing, *result.warnings))
            if self.missing and not species.count_only
            else result
        )

    def estimates(self) -> Iterator[tuple[Species, Estimate]]:
        return ((species, self.estimate(species)) for species in self.season.species)

    def parts(self, species: Species) -> list[Part]:
        """What the estimate is the sum of. They are its size groups, unless a sparse one was joined to another."""
        return fit_of(self.season, species, self.method, self.settings).parts

    def checks(self, species: Species) -> list[Check]:
        return checks_of(self.season, species, self.method, self.settings)

    def second_method(self) -> Method | None:
        """The second opinion that a chart shows: Leslie beside a marking method, and the reverse."""
        marking = self.season.survey.design == MARK_RECAPTURE
        return default_method(marking=self.method.uses_depletion) if marking else None

    def unequal_beside(self, species: Species) -> Estimate | None:
        """The `unequal` estimate, to show beside the headline once its check can run. It is of the last day alone."""
        unequal = METHODS["unequal"]
        tested = any(check.method == unequal.name and check.p_value is not None for check in self.checks(species))
        if not tested or self.method == unequal:
            return None
        last_day = len(self.using(unequal).tallies(species).days) - 1
        return fit_of(self.season, species, unequal, replace(self.settings, first_wanted=last_day)).result

    def methods_side_by_side(self, species: Species) -> list[Method]:
        """One that needs more than this species' records hold stays out of sight, unless it is the one chosen."""
        if species.count_only:
            return []
        counts = self.tallies(species).pooled
        return [each for each in methods_for(self.season.survey) if each == self.method or each.suits(counts)]

    def methods_that_suit(self, species: Species) -> list[Method]:
        """Of those side by side, the ones made for the way that this survey was netted. The chosen one is first."""
        survey = self.season.survey
        is_one_run = survey.recapture_from is not None or len(self.tallies(species).days) == 2

        def suits(method: Method) -> bool:
            if survey.design != MARK_RECAPTURE or method == headline_method(survey):
                return True
            if method.uses_depletion:
                # Marking makes the unmarked catch fall only once a good share of the fish are marked.
                return self.using(method).estimate(species).status == "ok"
            if Needs.RECAPTURE_RUN in method.needs:
                return is_one_run
            return not is_one_run

        others = [each for each in self.methods_side_by_side(species) if each != self.method and suits(each)]
        return [self.method, *others]

    def forecast(self, species: Species) -> Forecast:
        if species.count_only:
            return Forecast(status="none", target=self.season.survey.target_precision, sentence=ONLY_COUNTED)
        forecast = _forecast(self.season, species, self.method, self.settings)
        if forecast.status == "reached" and self.estimate(species).warnings:
            next_step = "use the estimate" if self.season.survey.closed else "stop"
            return replace(forecast, sentence=f"{forecast.sentence} Read the warnings before you {next_step}.")
        return forecast

    def as_json(self, *, with_forecast: bool = True) -> dict[str, Any]:
        entries = []
        for species, result in self.estimates():
            entry = estimate_json(result, species.code or None)
            if with_forecast:
                entry["forecast"] = vars(self.forecast(species))
            entries.append(entry)
        return {"method": self.method.name, "level": self.settings.level, "species": entries}


@cached
def _with_verdict(season: Season, species: Species, method: Method, settings: Settings) -> Estimate:
    fit = fit_of(season, species, method, settings)
    cautions = list(cautions_on(season, species, method, fit))
    notes = [caution.words for caution in cautions]
    warnings = [caution.words for caution in cautions if caution.warns]
    if fit.result.estimate is not None:
        for check in checks_of(season, species, method, settings):
            if check.warns:
                warnings.append(check.sentence)
            elif check.fired:
                notes.append(check.sentence)
    return replace(fit.result, notes=tuple(notes), warnings=tuple(warnings))


@cached
def _forecast(season: Season, species: Species, method: Method, settings: Settings) -> Forecast:
    fit = fit_of(season, species, method, settings)
    groups, survey = [part.counts for part in fit.parts], season.survey
    return forecast_days(method, groups, fit.settings, survey.target_precision, closed=survey.closed)


def headline_method(survey: Survey) -> Method:
    """A removal survey can be left naming a marking method, by edits made on two devices."""
    marking, method = survey.design == MARK_RECAPTURE, METHODS.get(survey.method)
    return method if method and (marking or not method.uses_marks) else default_method(marking)


def methods_for(survey: Survey) -> list[Method]:
    """Those that the survey's design can feed."""
    if survey.design == MARK_RECAPTURE:
        return [method for method in METHODS.values() if Needs.EQUAL_EFFORT not in method.needs]
    return [method for method in METHODS.values() if not method.uses_marks]


def running_methods(survey: Survey) -> list[Method]:
    """Those that a crew watches, the headline first."""
    watched = [m for m in methods_for(survey) if m.name in ("schnabel-chapman", "schnabel", "leslie")]
    return list(dict.fromkeys([headline_method(survey), *watched]))
