"""What a proposed change would do to the estimates."""

from collections import defaultdict
from dataclasses import dataclass, replace

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.crop import crop_units, standing_crop_of
from netlift.presentation.table import interval_in_words, status_word
from netlift.records import Catch, RecordedLift, Season, Species
from netlift.records.codes import fold
from netlift.wording import species_name
from netlift_server.office.fish.proposal import Proposal


@dataclass(frozen=True)
class Effect:
    species: str
    figure: str
    before: str
    after: str


def season_after(proposal: Proposal) -> Season:
    """Lifts that are not touched are shared with the present season, and so are not counted again."""
    season = proposal.season
    leaving: defaultdict[str, set[str]] = defaultdict(set)
    arriving: defaultdict[str, list[Catch]] = defaultdict(list)
    for edit in proposal.edits:
        leaving[edit.row.lift.id].add(edit.after.id)
        if not edit.after.void:
            arriving[edit.after.lift].append(edit.after)

    def lift_after(recorded: RecordedLift) -> RecordedLift:
        lift = recorded.lift
        if lift.id not in leaving and lift.id not in arriving:
            return recorded
        staying = [catch for catch in recorded.catches if catch.id not in leaving[lift.id]]
        return RecordedLift(lift, (*staying, *arriving[lift.id]))

    plan = replace(season.plan, species=(*season.plan.species, *proposal.new_species))
    return replace(season, plan=plan, recorded_lifts=tuple(map(lift_after, season.recorded_lifts)))


def effects_of(proposal: Proposal, now: Analysis) -> list[Effect]:
    """Only the figures that would differ. Every species is looked at, since a tag can tie one to another."""
    after = replace(now, season=season_after(proposal))
    every_species = {fold(species.code): species for species in (*now.season.species, *after.season.species)}
    effects = []
    for species in every_species.values():
        old, new = _figures(now, species), _figures(after, species)
        for figure in old | new:
            if old.get(figure) != new.get(figure):
                name = species_name(species.code)
                effects.append(Effect(name, figure, old.get(figure, "none"), new.get(figure, "none")))
    return effects


def _figures(analysis: Analysis, species: Species) -> dict[str, str]:
    caught = sum(catch.count for _, catch in analysis.season.catches_of(species.code))
    figures = {"Fish recorded": f"{caught:,}"}
    result = analysis.estimate(species)
    if result.estimate is None:
        return figures
    figures["Estimate"] = f"{result.estimate:,.0f} ({interval_in_words(result)}), {status_word(result)}"
    for group in result.size_groups:
        if group.estimate is not None:
            figures[f"Estimate, {group.size_group}"] = f"{group.estimate:,.0f}"
    if any(catch.weight for _, catch in analysis.season.catches_of(species.code)):
        crop = standing_crop_of(analysis, species)[0].crop
        if crop and crop.weight:
            figures["Standing crop"] = f"{crop.weight.value:,.1f} {crop_units(analysis.season.survey)[0]}"
    return figures
