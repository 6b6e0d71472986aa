"""A species' page: its methods, worksheets and checks, and trying another choice of analysis."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from netlift.analysis.estimates import Analysis, methods_for
from netlift.analysis.size_groups import merged_edges, sizing_of
from netlift.errors import RecordError
from netlift.forms.cross_checks import check_day
from netlift.forms.inputs import CODES, DAY, FLAG, LENGTHS, Input
from netlift.presentation import estimate_charts
from netlift.presentation.catch_tables import catch_per_effort, length_frequencies
from netlift.presentation.check_tables import check_tables
from netlift.presentation.sex_tables import sexes_table
from netlift.presentation.size_tables import species_size_tables
from netlift.presentation.worksheets import size_groups_table, suited_and_other_methods, worksheets
from netlift.records import Season, Species
from netlift.records.base import validated
from netlift.records.plan import MARK_RECAPTURE
from netlift.store.planning import update_species
from netlift_server.boats import analysis_of
from netlift_server.office.pages import asked_species, chart_response, done, store, survey_page

blueprint = Blueprint("species", __name__, url_prefix="/surveys/<survey_id>/species")

_POOLED = Input("sizes_pooled", "Estimate all sizes together", FLAG)


def _inputs(season: Season, species: Species) -> list[Input]:
    unit = species.length_unit or season.survey.length_unit
    inputs = [
        Input("first_day", "From", DAY),
        Input("last_day", "To", DAY),
        Input("stations", "Stations", CODES, hint="Such as 1-20, 25. Blank for all"),
        Input("size_groups", f"Size groups start at ({unit})", LENGTHS, hint="Such as 4, 6, 8"),
    ]
    if species.sizes_pooled or sizing_of(season, species).labels or request.values.get(_POOLED.name):
        inputs.append(_POOLED)
    if season.survey.design == MARK_RECAPTURE:
        inputs.append(Input("homing_corrected", "Correct for homing", FLAG))
    return inputs


def _tried_values(season: Season, species: Species) -> dict[str, Any]:
    """The choice in the request, if it carries one."""
    if "trying" not in request.values:
        return {}
    values = {each.name: each.read(request.values.get(each.name, ""), "UTC") for each in _inputs(season, species)}
    validated(Species(code="any", **values))  # only to refuse bad values
    for name in ("first_day", "last_day"):
        check_day(values[name], season.days, name)
    if unknown := [code for code in values["stations"] if not season.plan.find_station(code)]:
        raise RecordError(f"The survey has no station {', '.join(unknown[:10])}.", "stations")
    return values


def _analysis(season: Season) -> Analysis:
    return analysis_of(store(), season, request.values.get("method"))


def _merges(analysis: Analysis, species: Species) -> dict[str, dict[str, str]]:
    """For each weak size group, what to put in the form to merge it with a neighbour."""
    groups, sizing = analysis.estimate(species).size_groups, analysis.tallies(species).sizing
    if len(groups) < 2:
        return {}
    merges = {}
    for group in groups:
        label = group.size_group or ""
        if group.status == "ok":
            continue
        if len(sizing.labels) == 2:
            # With no edges left, the groups that the fish were tallied in would take their place.
            merges[label] = {_POOLED.name: _POOLED.show(True, "UTC")}
        elif edges := merged_edges(sizing, label):
            merges[label] = {"size_groups": ", ".join(f"{edge:g}" for edge in edges)}
    return merges


def _counted_page(season: Season, species: Species) -> str:
    analysis = _analysis(season)
    return survey_page(
        "counted_species.html",
        season,
        species=species,
        result=analysis.estimate(species),
        per_effort=catch_per_effort(season, species),
        size_tables=species_size_tables(season, species),
        lengths=length_frequencies(season, species),
        length_chart=estimate_charts.length_histogram(analysis, species),
    )


@blueprint.get("")
def page(survey_id: str) -> ResponseReturnValue:
    season = store().season(survey_id)
    reported, error = asked_species(season), None
    if reported.count_only:
        return _counted_page(season, reported)
    try:
        species = replace(reported, **_tried_values(season, reported))
    except RecordError as fault:
        species, error = reported, fault
    analysis, inputs = _analysis(season), _inputs(season, species)
    texts = {each.name: each.show(getattr(species, each.name), "UTC") for each in inputs}
    result = analysis.estimate(species)
    suited_methods, other_methods = suited_and_other_methods(analysis, species)
    html = survey_page(
        "species.html",
        season,
        species=species,
        is_trial=species != reported,
        analysis=analysis,
        result=result,
        methods=methods_for(season.survey),
        inputs=inputs,
        texts=request.args if error else texts,
        choice={"name": species.code, "trying": 1, "method": analysis.method.name, **texts},
        merges=_merges(analysis, species),
        error=error,
        suited_methods=suited_methods,
        other_methods=other_methods,
        depletion_suits=any(method.uses_depletion for method in analysis.methods_that_suit(species)),
        size_groups=size_groups_table(analysis, species) if result.size_groups else None,
        sexes=sexes_table(analysis, [species]),
        worksheets=worksheets(analysis, species),
        lengths=length_frequencies(season, species),
        size_tables=species_size_tables(season, reported),
        running_estimate=estimate_charts.running_estimate(analysis, species),
        leslie_plot=estimate_charts.leslie_plot(analysis, species),
        length_chart=estimate_charts.length_histogram(analysis, species),
        checks=[(check, check_tables(check)) for check in analysis.checks(species)],
    )
    return html, 400 if error else 200


@blueprint.post("")
def report_this(survey_id: str) -> ResponseReturnValue:
    season = store().season(survey_id)
    species = asked_species(season)
    update_species(store(), season.survey, species, **_tried_values(season, species))
    return done(
        "This choice is now the one reported, here and on the tablets.", ".page", survey_id=survey_id, name=species.code
    )


@blueprint.get("/<any(convergence, leslie, lengths):chart>.png")
def chart(survey_id: str, chart: str) -> Response:
    season = store().season(survey_id)
    species, analysis = asked_species(season), _analysis(season)
    species = replace(species, **_tried_values(season, species))
    if chart == "convergence":
        return chart_response(estimate_charts.running_estimate(analysis, species))
    if chart == "leslie":
        return chart_response(estimate_charts.leslie_plot(analysis, species))
    return chart_response(estimate_charts.length_histogram(analysis, species))
