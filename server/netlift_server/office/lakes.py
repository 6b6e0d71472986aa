"""A lake's page: its surveys side by side over the years."""

from functools import partial
from typing import Any

from flask import Blueprint, Response, abort, render_template, request
from flask.typing import ResponseReturnValue

from netlift.analysis.fishery.lake import SpeciesHistory, lake_history
from netlift.errors import RecordError
from netlift.forms.form import Form
from netlift.presentation import fishery_charts
from netlift.presentation.catch_trends import catch_over_the_years, catch_trends
from netlift.presentation.lake_tables import history_tables
from netlift.records import Period, Plan, Season, Survey
from netlift.records.codes import fold
from netlift.records.outline import lake_id
from netlift.wording import species_name
from netlift_server.boats import analysis_of
from netlift_server.exports.season_workbook import lake_workbook
from netlift_server.office.downloads import attachment
from netlift_server.office.pages import chart_response, done, store

blueprint = Blueprint("lakes", __name__, url_prefix="/lake")


def _surveys() -> list[Survey]:
    name = fold(request.args.get("lake", ""))
    surveys = [each for each in store().surveys() if fold(each.lake) == name]
    if not name or not surveys:
        abort(404, "There is no such lake.")
    return surveys


def _seasons(surveys: list[Survey]) -> list[Season]:
    return [store().season(survey.id) for survey in surveys]


def _histories(surveys: list[Survey]) -> list[SpeciesHistory]:
    return lake_history(_seasons(surveys), partial(analysis_of, store()))


def _species_names(seasons: list[Season], histories: list[SpeciesHistory]) -> dict[str, str]:
    """By folded name: those with a history, and those that were only caught."""
    names = {}
    for season in seasons:
        for species in season.species:
            if next(season.catches_of(species.code), None):
                names[fold(species_name(species.code))] = species_name(species.code)
    names |= {fold(history.species): history.species for history in histories}
    return dict(sorted(names.items()))


def _periods(lake: str) -> list[Period]:
    return sorted(
        (each for each in store().every(Period, lake_id(lake)) if not each.void), key=lambda each: each.first_year
    )


def _history(histories: list[SpeciesHistory]) -> SpeciesHistory | None:
    """The species asked for, or else the most numerous."""
    name = fold(request.args.get("name", ""))
    for history in histories:
        if fold(history.species) == name:
            return history
    return max(histories, key=lambda history: sum(year.population or 0 for year in history.years), default=None)


@blueprint.route("", methods=["GET", "POST"])
def page() -> ResponseReturnValue:
    surveys = _surveys()
    lake, error = surveys[0].lake, None
    form = Form(Period(survey=lake_id(lake), name="", first_year=1, last_year=1), Plan(surveys[0]), is_new=True)
    if request.method == "POST":
        try:
            if "remove" in request.form:
                store().edit(store().get(Period, request.form["remove"]), void=True)
            else:
                form.save(store(), form.typed_in(request.form))
            return done("The periods are saved.", ".page", lake=lake, name=request.args.get("name"))
        except RecordError as fault:
            error = fault
    histories, periods = _histories(surveys), _periods(lake)
    seasons = _seasons(surveys)
    names, history = _species_names(seasons, histories), _history(histories)
    usual_name = history.species if history else next(iter(names.values()), "")
    name = names.get(fold(request.args.get("name", "")), usual_name)
    if history and history.species != name:
        history = None  # the species asked for was caught, and has no estimate, ages or harvest
    content: dict[str, Any] = {
        "lake": lake,
        "names": names.values(),
        "name": name,
        "catch_tables": catch_over_the_years(seasons, name),
        "catch_trends": catch_trends(seasons, name),
        "history": history,
        "periods": periods,
        "form": form,
        "error": error,
    }
    if history:
        content["tables"] = history_tables(history, periods)
        content["years_chart"] = fishery_charts.years_chart(history)
        content["growth_chart"] = fishery_charts.growth_chart(history)
    return render_template("lake.html", texts=request.form, **content), 400 if error else 200


@blueprint.get("/<any(years, growth):chart>.png")
def chart(chart: str) -> Response:
    history = _history(_histories(_surveys()))
    if history is None:
        abort(404)
    return chart_response(
        fishery_charts.years_chart(history) if chart == "years" else fishery_charts.growth_chart(history)
    )


@blueprint.get("/download")
def download() -> Response:
    surveys = _surveys()
    lake = surveys[0].lake
    seasons, histories = _seasons(surveys), _histories(surveys)
    names = _species_names(seasons, histories).values()
    catches = [table for name in names for table in catch_over_the_years(seasons, name)]
    return attachment(lake_workbook(histories, _periods(lake), catches), f"{lake} over the years.xlsx")
