"""What the estimates screen shows: the server's figures while they are current, and the tablet's own otherwise."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from netlift.analysis.estimates import running_methods
from netlift.estimators.result import Estimate, estimate_from_json, estimate_json
from netlift.forms.describing import time_ago
from netlift.presentation.chart_scale import charted_beside
from netlift.presentation.table import unequal_in_words
from netlift.presentation.worksheets import size_group_rows
from netlift.records import Season, Species
from netlift.records.codes import fold
from netlift.wording import counted
from netlift_app.kept_figures import KeptFigures
from netlift_app.tablet import Tablet


@dataclass(frozen=True)
class SpeciesEstimates:
    """The running estimates for one species of one survey."""

    all_species: list[str]
    species: str
    estimates: list[Estimate]  # the headline method first
    beside: Estimate | None  # on the chart
    size_groups: list[Estimate]
    unequal: str
    forecast: str
    source: str
    count_only: bool
    closed: bool


def species_estimates(tablet: Tablet, survey_id: str, name: str | None) -> SpeciesEstimates | None:
    """None while the survey has no species. With no `name`, the estimated species with the most entries is shown."""
    work = partial(_own_figures, tablet, survey_id, name)
    figures = KeptFigures(tablet, survey_id, "estimates").work_out(work) if name is None else work()
    return _to_show(tablet, survey_id, figures) if figures else None


def kept_estimates(tablet: Tablet, survey_id: str) -> SpeciesEstimates | None:
    """Quick. Those that the screen opens with, if nothing has changed since they were last worked out."""
    figures = KeptFigures(tablet, survey_id, "estimates").current()
    return _to_show(tablet, survey_id, figures) if figures else None


def _own_figures(tablet: Tablet, survey_id: str, name: str | None) -> dict[str, Any] | None:
    """All that comes from the tablet's records, as JSON values."""
    analysis = tablet.analysis(survey_id)
    season = analysis.season
    if not season.species:
        return None
    species = _species_to_show(season, name)
    estimates = [analysis.using(method).estimate(species) for method in running_methods(season.survey)]
    size_groups = size_group_rows(analysis.estimate(species), analysis.parts(species))
    second = analysis.second_method()
    return {
        "all_species": [each.code for each in season.species],
        "species": species.code,
        "estimates": [_estimate_json(each) for each in estimates],
        "second_method": second.name if second else None,
        "size_groups": [_estimate_json(each) for each in size_groups],
        "unequal": unequal_in_words(analysis.unequal_beside(species)),
        "forecast": analysis.forecast(species).sentence,
        "count_only": species.count_only,
        "closed": season.survey.closed,
    }


def _estimate_json(result: Estimate) -> dict[str, Any]:
    return {"entry": estimate_json(result, None), "method": result.method, "level": result.level}


def _to_show(tablet: Tablet, survey_id: str, figures: dict[str, Any]) -> SpeciesEstimates:
    own = [estimate_from_json(**each) for each in figures["estimates"]]
    sent = tablet.server_estimates.current(survey_id, figures["species"])
    # The server's warnings can be out of date with no new record, as after a hand-over from a silent boat.
    from_server = all(each.method in sent for each in own) and sent[own[0].method].warnings == own[0].warnings
    estimates = [sent[each.method] for each in own] if from_server else own
    return SpeciesEstimates(
        all_species=figures["all_species"],
        species=figures["species"],
        estimates=estimates,
        beside=charted_beside(next((each for each in estimates if each.method == figures["second_method"]), None)),
        size_groups=[estimate_from_json(**each) for each in figures["size_groups"]],
        unequal=figures["unequal"],
        forecast=figures["forecast"] if estimates[0].estimate is not None else "",
        source=_source(tablet, survey_id, from_server),
        count_only=figures["count_only"],
        closed=figures["closed"],
    )


def _species_to_show(season: Season, name: str | None) -> Species:
    for species in season.species:
        if name is not None and fold(species.code) == fold(name):
            return species

    def entries(species: Species) -> int:
        return sum(len(recorded.of(species.code)) for recorded in season.recorded_lifts)

    estimated = [species for species in season.species if not species.count_only]
    return max(estimated or season.species, key=entries)


def _source(tablet: Tablet, survey_id: str, from_server: bool) -> str:
    unsent = tablet.outbox.count(survey_id)
    if from_server:
        words = f"From the server, synced {time_ago(tablet.database.setting('last_sync'))}. Nothing is unsent."
    elif tablet.outbox.has_lifts(survey_id):
        words = f"Worked out on this tablet. Includes unsent lifts ({counted(unsent, 'change')})."
    elif unsent:
        words = f"Worked out on this tablet. Includes {counted(unsent, 'unsent change')}, and no unsent lifts."
    else:
        words = "Worked out on this tablet. Nothing is unsent."
    return f"{words} {other_boats(tablet)}"


def other_boats(tablet: Tablet) -> str:
    heard = ", ".join(f"{name} {time_ago(when)}" for name, when in sorted(tablet.last_heard().items()))
    return f"Other boats last heard from: {heard}." if heard else "No other boat has been heard from."
