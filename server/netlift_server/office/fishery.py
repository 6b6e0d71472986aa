"""A survey's fishery page: standing crop, ages, survival and exploitation."""

from flask import Blueprint, Response, abort, request
from flask.typing import ResponseReturnValue

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.ages import ages_of, reported_survival
from netlift.estimators.age_survival import SURVIVAL_METHODS
from netlift.forms.inputs import CHOICE, WHOLE, Input
from netlift.presentation import fishery_charts
from netlift.presentation.age_tables import age_tables
from netlift.presentation.fishery_tables import crop_table, exploitation_table
from netlift.presentation.growth import curve_chart, growth_tables
from netlift.records import AgedSample, Harvest, ReportedEstimate
from netlift.records.codes import fold
from netlift.store.planning import update_species
from netlift_server.boats import analysis_of
from netlift_server.office.pages import asked_species, chart_response, done, store, survey_page

blueprint = Blueprint("fishery", __name__, url_prefix="/surveys/<survey_id>/fishery")

_SURVIVAL_INPUTS = [
    Input("first_age", "First fully caught age", WHOLE, hint="Blank for the most numerous"),
    Input(
        "survival_method", "Method reported", CHOICE, [(name, title) for name, (title, _) in SURVIVAL_METHODS.items()]
    ),
]


@blueprint.get("")
def page(survey_id: str) -> str:
    season = store().season(survey_id)
    analysis = analysis_of(store(), season)
    aged = []
    for species in season.species:
        if ages := ages_of(analysis, species):
            survival = reported_survival(ages, species)
            curve = fishery_charts.catch_curve(ages.composition.numbers, survival)
            growth = (curve_chart(season, species), growth_tables(season, species, ages))
            aged.append((species, age_tables(ages, species), survival, curve, growth))
    return survey_page(
        "fishery.html",
        season,
        crop=crop_table(analysis, season.species),
        exploitation=exploitation_table(analysis, season.species),
        aged=aged,
        inputs=_SURVIVAL_INPUTS,
        harvests=sorted(season.of_kind(Harvest), key=lambda each: fold(each.species)),
        reported=sorted(season.of_kind(ReportedEstimate), key=lambda each: fold(each.species)),
        samples=sorted(season.of_kind(AgedSample), key=lambda each: (fold(each.species), each.age, each.length or 0)),
    )


@blueprint.post("")
def choose_survival(survey_id: str) -> ResponseReturnValue:
    season = store().season(survey_id)
    values = {each.name: each.read(request.form[each.name], "UTC") for each in _SURVIVAL_INPUTS}
    update_species(store(), season.survey, asked_species(season), **values)
    return done("The choice of survival is saved.", ".page", survey_id=survey_id)


@blueprint.get("/catch-curve.png")
def catch_curve(survey_id: str) -> Response:
    season = store().season(survey_id)
    species = asked_species(season)
    ages = ages_of(Analysis.of(season), species)
    if ages is None:
        abort(404, "No fish of that species has been aged.")
    return chart_response(fishery_charts.catch_curve(ages.composition.numbers, reported_survival(ages, species)))
