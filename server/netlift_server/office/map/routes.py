"""A survey's Map tab."""

from typing import Any

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from netlift.errors import RecordError
from netlift.presentation.catch_map import catch_map, fishings
from netlift.presentation.lake_map import in_degrees, station_codes, station_map, station_positions
from netlift.presentation.recapture_map import recapture_map
from netlift.records import Season
from netlift.records.codes import fold
from netlift.records.plan import MARK_RECAPTURE
from netlift.store.outlines import outline_of
from netlift_server.office.map.placing import NEW_STATION, Question, place, targets
from netlift_server.office.pages import done, store, survey_page

blueprint = Blueprint("map", __name__, url_prefix="/surveys/<survey_id>/map")

CATCH, RECAPTURES, STATIONS = "catch", "recaptures", "stations"


@blueprint.route("", methods=["GET", "POST"])
def page(survey_id: str) -> ResponseReturnValue:
    if request.method == "POST":
        return _place(survey_id)
    season = store().season(survey_id)
    views = list(_views(season))
    view = request.args.get("view", "")
    if view not in views:
        view = views[0] if station_positions(season.plan) else STATIONS
    if view == STATIONS:
        return _stations_page(season)

    outline = outline_of(store(), season.survey)
    asked_species = fold(request.args.get("species", ""))
    species = next((each for each in season.species if fold(each.code) == asked_species), None)
    if view == RECAPTURES:
        asked_station = fold(request.args.get("station", ""))
        station = next((code for code in station_codes(season) if fold(code) == asked_station), "")
        content, figures = recapture_map(season, outline, species, station)
        return _page(season, view, content=content, figures=figures, species=species, station=station)
    gears = fishings(season)
    gear = next((each for each in gears if each.key == request.args.get("gear")), gears[0])
    content, figures = catch_map(season, outline, species, gear)
    return _page(season, view, content=content, figures=figures, species=species, gears=gears, gear=gear)


def _views(season: Season) -> dict[str, str]:
    """Those that this survey has something to show in, with their names."""
    views = {}
    if season.recorded_lifts:
        views[CATCH] = "Catch per effort"
        if season.survey.design == MARK_RECAPTURE and any(not each.count_only for each in season.species):
            views[RECAPTURES] = "Recaptures"
    views[STATIONS] = "Stations"
    return views


def _page(season: Season, view: str, **content: Any) -> str:
    positions, codes = station_positions(season.plan), station_codes(season)
    unplaced = [code for code in codes if code not in positions]
    return survey_page("map.html", season, view=view, views=_views(season), codes=codes, unplaced=unplaced, **content)


def _stations_page(season: Season, error: RecordError | None = None, question: Question | None = None) -> str:
    choices = targets(season)
    unplaced = [each.key for each in choices if each.station and each.position is None]
    chosen = request.form.get("target") or next(iter(unplaced), NEW_STATION)
    if question:
        chosen = question.target
    content, figures = station_map(season, outline_of(store(), season.survey))
    form = {"targets": choices, "chosen": chosen, "error": error, "question": question}
    return _page(season, STATIONS, content=content, figures=figures, **form)


def _place(survey_id: str) -> ResponseReturnValue:
    try:
        outcome = place(store(), survey_id, request.form)
    except RecordError as error:
        return _stations_page(store().season(survey_id), error=error), 400
    if isinstance(outcome, Question):
        return _stations_page(store().season(survey_id), question=outcome), 409
    where = f"is at {in_degrees(outcome.position)}" if outcome.position else "now has no position"
    message = f"{outcome.name} {where}. Tablets get this when they next sync."
    return done(message, ".page", survey_id=survey_id, view=STATIONS)
