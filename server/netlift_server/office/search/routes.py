"""The page of search results, and a tag's page."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from netlift.records import Station
from netlift.records.tags import tag_key
from netlift_server.office.pages import store
from netlift_server.office.search import finding, wording
from netlift_server.office.search.sightings import sightings_of
from netlift_server.office.search.tagged_fish import fish_among

blueprint = Blueprint("search", __name__)
blueprint.add_app_template_test(lambda tag: bool(tag and tag_key(tag)), "tag_number")


@blueprint.app_template_global()
def address_of(hit: finding.Hit, searched: str | None = None) -> str:
    """With `searched`, the page offers the way back to the other matches."""
    if hit.kind == finding.TAG:
        return url_for("search.tagged_fish", tag=hit.target, searched=searched)
    if hit.kind == finding.LAKE:
        return url_for("lakes.page", lake=hit.target, searched=searched)
    if hit.kind == finding.SURVEY:
        return url_for("surveys.overview", survey_id=hit.target, searched=searched)
    return url_for("records.record_page", record_id=hit.target, searched=searched)


@blueprint.app_template_global()
def fish_of_station(station_id: str) -> str:
    """The address of the station's fish on the Fish tab."""
    station = store().get(Station, station_id)
    return url_for("fish.table", survey_id=station.survey, station=station.code)


@blueprint.get("/search")
def results() -> ResponseReturnValue:
    query = request.args.get("q", "").strip()
    groups = finding.search(store(), query)
    exact = [hit for group in groups for hit in group.hits if hit.is_exact]
    if len(exact) == 1 and "all" not in request.args:
        has_others = sum(group.total for group in groups) > 1
        return redirect(address_of(exact[0], query if has_others else None))
    return render_template("search.html", query=query, groups=groups)


@blueprint.get("/tag")
def tagged_fish() -> str:
    tag = request.args.get("tag", "").strip()
    sightings = sightings_of(store(), tag)
    if not sightings:
        abort(404, f'No fish has the tag number "{tag[:60]}". The search box also finds part of a number.')
    spellings = list(dict.fromkeys(each.entry.tag for each in sightings))
    return render_template(
        "tagged_fish.html",
        spellings=spellings,
        all_fish=fish_among([each for each in sightings if not each.is_void]),
        void=[each for each in sightings if each.is_void],
        wording=wording,
    )
