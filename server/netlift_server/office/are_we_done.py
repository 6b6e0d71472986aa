"""The top of a survey's overview: the answer to "Are we done?", and a line for each species."""

from dataclasses import dataclass

from netlift.analysis.estimates import Analysis
from netlift.estimators.forecasting import Forecast
from netlift.estimators.result import Estimate
from netlift.presentation.goals import Goal, estimate_goal, quota_goals, species_with_goals
from netlift.records import Species


@dataclass(frozen=True)
class SpeciesLine:
    species: Species
    result: Estimate
    forecast: Forecast
    goal: Goal

    @property
    def is_precise(self) -> bool:
        """Its goal is met only if, besides, it is not weak and has no warning."""
        return self.forecast.status == "reached"


@dataclass(frozen=True)
class Standing:
    """`answer` is blank for a survey with nothing to estimate and no quota, such as one that only counts."""

    lines: list[SpeciesLine]
    quotas: list[Goal]
    not_caught: list[Species]
    shared_warnings: list[str]  # against every species, and so said once
    closed: bool

    @property
    def is_done(self) -> bool:
        return all(goal.is_met for goal in [line.goal for line in self.lines] + self.quotas)

    @property
    def answer(self) -> str:
        if not self.lines and not self.quotas:
            return ""
        if self.closed:
            return "The survey is closed."
        if self.is_done and not self.shared_warnings:
            return "Yes."
        if all(line.is_precise for line in self.lines) and all(quota.is_met for quota in self.quotas):
            return "Only if the doubts below can be set aside."
        return "Not yet."

    def reasons(self) -> list[str]:
        sentences = []
        if self.lines:
            precise = sum(line.is_precise for line in self.lines)
            target = f"±{self.lines[0].forecast.target * 100:g}%"
            sentences.append(f"{precise} of {len(self.lines)} species reached the target of {target}.")
        if doubted := [line.goal.name for line in self.lines if line.is_precise and not line.goal.is_met]:
            sentences.append(f"Precise, but weak or with a warning: {', '.join(doubted)}.")
        if self.quotas:
            sentences.append(f"Ageing quotas full: {sum(each.is_met for each in self.quotas)} of {len(self.quotas)}.")
        return sentences


def standing_of(analysis: Analysis) -> Standing:
    season = analysis.season
    caught = species_with_goals(season)
    estimated = [species for species in season.species if not species.count_only and season.recorded_lifts]
    shared = _shared_warnings([analysis.estimate(species) for species in estimated])
    lines, not_caught = [], []
    for species in estimated:
        result = analysis.estimate(species)
        if species in caught or any(warning not in shared for warning in result.warnings):
            lines.append(SpeciesLine(species, result, analysis.forecast(species), estimate_goal(analysis, species)))
        else:
            not_caught.append(species)
    quotas = quota_goals(season) if season.recorded_lifts else []
    return Standing(lines, quotas, not_caught, shared, season.survey.closed)


def _shared_warnings(results: list[Estimate]) -> list[str]:
    if not results:
        return []
    return [warning for warning in results[0].warnings if all(warning in each.warnings for each in results)]
