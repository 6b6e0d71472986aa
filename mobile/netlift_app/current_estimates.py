"""What the estimates screen shows: the server's figures while they are current, and the tablet's own otherwise."""

from dataclasses import dataclass

from netlift.analysis.estimates import running_methods
from netlift.estimators.result import Estimate
from netlift.forms.describing import time_ago
from netlift.presentation.chart_scale import charted_beside
from netlift.presentation.table import unequal_in_words
from netlift.presentation.worksheets import size_group_rows
from netlift.records import Season, Species
from netlift.records.codes import fold
from netlift.wording import counted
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
    analysis = tablet.analysis(survey_id)
    season = analysis.season
    if not season.species:
        return None
    species = _species_to_show(season, name)
    methods = running_methods(season.survey)
    sent = tablet.server_estimates.current(survey_id, species.code)
    # The server's warnings can be out of date with no new record, as after a hand-over from a silent boat.
    same_warnings = (
        analysis.method.name in sent and sent[analysis.method.name].warnings == analysis.estimate(species).warnings
    )
    from_server = same_warnings and all(method.name in sent for method in methods)
    estimates = [sent[m.name] if from_server else analysis.using(m).estimate(species) for m in methods]
    second = analysis.second_method()
    return SpeciesEstimates(
        all_species=[each.code for each in season.species],
        species=species.code,
        estimates=estimates,
        beside=charted_beside(next((each for each in estimates if second and each.method == second.name), None)),
        size_groups=list(size_group_rows(analysis.estimate(species), analysis.parts(species))),
        unequal=unequal_in_words(analysis.unequal_beside(species)),
        forecast=analysis.forecast(species).sentence if estimates[0].estimate is not None else "",
        source=_source(tablet, survey_id, from_server),
        count_only=species.count_only,
        closed=season.survey.closed,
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
    elif unsent:
        words = f"Worked out on this tablet. Includes unsent lifts ({counted(unsent, 'change')})."
    else:
        words = "Worked out on this tablet. Nothing is unsent."
    return f"{words} {other_boats(tablet)}"


def other_boats(tablet: Tablet) -> str:
    heard = ", ".join(f"{name} {time_ago(when)}" for name, when in sorted(tablet.last_heard().items()))
    return f"Other boats last heard from: {heard}." if heard else "No other boat has been heard from."
