"""The answer to "Are we done?": how near each estimate is to its target, and each ageing quota to being full."""

from dataclasses import dataclass

from netlift.analysis.estimates import Analysis
from netlift.analysis.quotas import quota_of
from netlift.estimators.forecasting import Forecast
from netlift.estimators.futures import HORIZON
from netlift.presentation.table import precision_in_words
from netlift.records import Season, Species
from netlift.records.plan import AGE_STRUCTURE_LABELS
from netlift.wording import counted, species_name

NEARLY = 0.95  # the most of its bar that a goal fills until it is met with nothing against it


@dataclass(frozen=True)
class Goal:
    name: str
    figure: str
    precision: str
    share: float  # of the way there
    verdict: str
    warnings: tuple[str, ...] = ()

    @property
    def is_met(self) -> bool:
        return self.share >= 1


def goals_of(analysis: Analysis) -> list[Goal]:
    """Slow: it reads every fish and forecasts each species."""
    season = analysis.season
    return [estimate_goal(analysis, species) for species in species_with_goals(season)] + quota_goals(season)


def species_with_goals(season: Season) -> list[Species]:
    """Those to be estimated, once they are caught."""
    return [species for species in season.species if not species.count_only and any(season.catches_of(species.code))]


def quota_goals(season: Season) -> list[Goal]:
    return [goal for species in season.species if (goal := _quota_goal(season, species))]


def estimate_goal(analysis: Analysis, species: Species) -> Goal:
    name, result = species_name(species.code), analysis.estimate(species)
    closed = analysis.season.survey.closed
    if result.estimate is None:
        return Goal(name, "", "", 0, "No estimate" if closed else "No estimate yet")
    forecast = analysis.forecast(species)
    # An interval narrows with the square root of the recaptures, so the share of the work done is the square.
    share = min((forecast.target / result.precision) ** 2, NEARLY) if result.precision else 0.0
    if forecast.status != "reached":
        verdict = "Short of the target" if closed else _days_left(forecast)
    elif result.warnings:
        verdict = "Precise, but see the warning"
    elif result.status != "ok":
        verdict = "Precise, but weak"
    else:
        share, verdict = 1.0, "Target reached"
    if forecast.status != "reached" and result.status == "weak":
        verdict = f"Weak. {verdict}"
    own_warnings = tuple(warning for warning in result.warnings if warning not in analysis.missing)
    return Goal(name, f"{result.estimate:,.0f}", precision_in_words(result), share, verdict, own_warnings)


def _days_left(forecast: Forecast) -> str:
    fewest, most = forecast.fewest_days, forecast.most_days
    if forecast.status == "out_of_reach":
        return "Target out of reach"
    if fewest is None:
        return "No forecast yet"
    if most is None:
        return f"{fewest} to over {HORIZON} more days"
    return counted(fewest, "more day") if fewest == most else f"{fewest} to {most} more days"


def _quota_goal(season: Season, species: Species) -> Goal | None:
    quota = quota_of(season, species)
    if quota is None:
        return None
    wanted = quota.per_class * len(quota.classes)
    filled = wanted - quota.short  # samples beyond one class's quota do not make up for another's
    name = f"{species_name(species.code)} {AGE_STRUCTURE_LABELS[species.age_structure].lower()}"
    if not wanted:
        return Goal(name, "", "", 0, "None measured" if season.survey.closed else quota.in_words())
    return Goal(name, f"{filled:,}", f"of {wanted:,}", filled / wanted, quota.in_words())
