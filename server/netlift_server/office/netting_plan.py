"""The page "Plan the netting". A preview is a GET, and saving posts the same fields."""

from datetime import date
from typing import Any

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from netlift.errors import RecordError
from netlift.forms.day_board import day_board, net_sets
from netlift.presentation.lake_map import LakeMap, Place, in_degrees, station_map, station_positions
from netlift.records import NetSet, Station, Survey
from netlift.records.codes import fold
from netlift.records.days import now_at
from netlift.store.outlines import outline_of
from netlift.wording import counted
from netlift_server.netting_plan.forms import SITE_INPUTS, RotationForm, Texts, first_site_texts, new_seed, read_draw
from netlift_server.netting_plan.rotation import rotate
from netlift_server.netting_plan.saving import replaceable_sets, save_rotation, save_sites, station_changes
from netlift_server.netting_plan.schedule import schedule_of
from netlift_server.netting_plan.sites import Draw, Site, choose_sites
from netlift_server.office.pages import done, store, survey_page

blueprint = Blueprint("netting_plan", __name__, url_prefix="/surveys/<survey_id>/netting")


@blueprint.get("")
def page(survey_id: str) -> str:
    return _page(survey_id)


@blueprint.route("/sites", methods=["GET", "POST"])
def sites(survey_id: str) -> ResponseReturnValue:
    texts = request.values.to_dict()
    if request.method == "GET" and not texts.get("seed", "").strip():
        texts["seed"] = new_seed()
    try:
        draw = read_draw(texts)
        chosen = _sites(survey_id, draw)
        if request.method == "POST":
            saved = save_sites(store(), survey_id, chosen, draw)
            return done(f"Saved {counted(len(saved.drawn), 'station')}.", ".page", survey_id=survey_id)
    except RecordError as error:
        return _page(survey_id, site_texts=texts, site_error=error), 400
    changes = station_changes(store(), survey_id, chosen, draw)
    sites_map = _map_of(store().get(Survey, survey_id), changes.drawn, chosen)
    return _page(survey_id, site_texts=texts, draw=draw, changes=changes, sites_map=sites_map)


@blueprint.route("/rotation", methods=["GET", "POST"])
def rotation(survey_id: str) -> ResponseReturnValue:
    texts, today = request.values.to_dict(), _today(survey_id)
    try:
        sets = _rotation(survey_id, texts)
        if request.method == "POST":
            save_rotation(store(), survey_id, sets, today)
            message = f"Saved {counted(len(sets), 'planned set')}. Tablets get them when they next sync."
            return done(message, ".page", survey_id=survey_id)
    except RecordError as error:
        return _page(survey_id, rotation_texts=texts, rotation_error=error), 400
    plan = store().plan(survey_id)
    netted = {fold(each.station) for each in sets}
    left_out = [station.code for station in plan.stations if fold(station.code) not in netted]
    return _page(survey_id, rotation_texts=texts, preview=schedule_of(plan, sets, [], today), left_out=left_out)


@blueprint.post("/clear")
def clear(survey_id: str) -> ResponseReturnValue:
    save_rotation(store(), survey_id, [], _today(survey_id))
    return done("No more sets are planned. Those that were made are kept.", ".page", survey_id=survey_id)


def _today(survey_id: str) -> date:
    return now_at(store().get(Survey, survey_id).timezone).date()


def _sites(survey_id: str, draw: Draw) -> list[Site]:
    outline = outline_of(store(), store().get(Survey, survey_id))
    if outline is None:
        raise RecordError("Choosing sites needs the lake's outline. Add it on the Plan tab.")
    return choose_sites(outline, draw)


def _map_of(survey: Survey, stations: list[Station], chosen: list[Site]) -> LakeMap:
    places = [
        Place(
            station.code, site.position, words=f"{station.code}, {site.half.lower()} half: {in_degrees(site.position)}"
        )
        for station, site in zip(stations, chosen, strict=True)
    ]
    return LakeMap("The chosen sites", outline_of(store(), survey), places, metric=True)


def _rotation(survey_id: str, texts: Texts) -> list[NetSet]:
    board = day_board(store(), survey_id)
    if not board.plan.stations:
        raise RecordError("A rotation needs stations. Add them on the Plan tab.")
    made = [each for each in net_sets(store(), survey_id) if not each.planned]
    return rotate(board.plan.stations, RotationForm(board, _today(survey_id)).read(texts), made)


def _page(survey_id: str, **shown: Any) -> str:
    season, today = store().season(survey_id), _today(survey_id)
    plan, outline = season.plan, outline_of(store(), season.survey)
    form = RotationForm(day_board(store(), survey_id), today)
    planned = replaceable_sets(store(), survey_id, today)
    drawn = [station for station in plan.stations if station.drawn_from]
    content = {
        "today": today,
        "outline": outline,
        "site_inputs": SITE_INPUTS.values(),
        "site_texts": first_site_texts(outline, len(drawn or plan.stations)) if outline else {},
        "draws": list(dict.fromkeys(station.drawn_from for station in drawn)),
        "rotation_inputs": form.inputs,
        "rotation_texts": form.first_texts(planned),
        "whereabouts": station_map(season, outline) if station_positions(plan) else None,
        "still_planned": len(planned),
        "schedule": schedule_of(plan, season.of_kind(NetSet), store().lifts(survey_id), today),
    }
    return survey_page("netting_plan.html", season, **(content | shown))
