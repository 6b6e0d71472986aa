"""The pages of the Fish tab."""

from typing import Any
from urllib.parse import parse_qsl, urlencode

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from netlift.errors import NetliftError, StorageError
from netlift.records import Catch, Lift, Record, Season
from netlift.records.codes import fold, new_id
from netlift.records.fields import declared_fields
from netlift.store.changes import is_id
from netlift_server.boats import analysis_of
from netlift_server.bulk_edits import OutdatedPreviewError
from netlift_server.office.fish.actions import actions_for
from netlift_server.office.fish.ages import TypedAge, envelopes_of, far_older, save_ages
from netlift_server.office.fish.batches import find_batch, latest_batches, save_previewed, undo_batch
from netlift_server.office.fish.columns import field_text
from netlift_server.office.fish.effects import effects_of
from netlift_server.office.fish.listing import listing_of
from netlift_server.office.fish.proposal import Proposal, propose
from netlift_server.office.pages import refuse_damaged_form, store, survey_page
from netlift_server.office.paging import asked_page

blueprint = Blueprint("fish", __name__, url_prefix="/surveys/<survey_id>")

ROWS_A_PAGE = 100
ENVELOPES_A_PAGE = 300
BATCHES_LISTED = 20
MOST_LEFT_NAMED = 200


def _address(endpoint: str, survey_id: str, query: dict[str, str], **changed: Any) -> str:
    """A value of None in `changed` is left out. The query is not given to `url_for`, which obeys some names."""
    values = {name: value for name, value in (query | changed).items() if value is not None}
    return f"{url_for(endpoint, survey_id=survey_id)}?{urlencode(values)}".removesuffix("?")


def _asked() -> dict[str, str]:
    """The query of the page's address, without the batch that was just saved or undone."""
    return {name: text for name, text in request.args.items() if name != "batch"}


def _posted_batch_id() -> str:
    if not is_id(request.form.get("batch")):
        refuse_damaged_form()
    return request.form["batch"]


def batch_outcome(survey_id: str) -> dict[str, Any]:
    """What a page says of the batch that was just saved or undone."""
    batch = find_batch(store(), survey_id, request.args.get("batch", ""))
    left: list[tuple[Record, Record | None, str]] = []
    for record_id, reason in batch.left_alone[:MOST_LEFT_NAMED] if batch else []:
        if record := store().find(record_id):
            left.append((record, store().find(record.lift) if isinstance(record, Catch) else None, reason))
    return {"batch": batch, "left": left}


@blueprint.get("/fish")
def table(survey_id: str) -> str:
    season = store().season(survey_id)
    listing = listing_of(store(), season, _asked())
    lift = store().find(listing.query.get("lift", ""))
    return survey_page(
        "fish.html",
        season,
        listing=listing,
        page=asked_page(listing.rows, ROWS_A_PAGE),
        address=lambda **changed: _address(".table", survey_id, listing.query, **changed),
        query_string=urlencode(listing.query),
        lift=lift if isinstance(lift, Lift) else None,
        actions=actions_for(season, void="void" in listing.query).values(),
        batches=latest_batches(store(), survey_id, BATCHES_LISTED),
        **batch_outcome(survey_id),
    )


def _posted_query() -> dict[str, str]:
    return dict(parse_qsl(request.form.get("query", "")))


def _posted_proposal(season: Season) -> Proposal:
    """Either all the entries that match the posted query, or the ticked ones whether or not they still match it."""
    query, ticked = _posted_query(), set(request.form.getlist("entry"))
    action = actions_for(season, void="void" in query).get(request.form.get("action", ""))
    if action is None:
        raise NetliftError("Choose what to change.")
    typed = action.typed_in(request.form)
    if "all" in request.form:
        selected = listing_of(store(), season, query).rows
    elif ticked:
        unfiltered = {name: text for name, text in query.items() if name in ("void", "sort", "order")}
        selected = [row for row in listing_of(store(), season, unfiltered).rows if row.catch.id in ticked]
    else:
        raise NetliftError("Tick the fish to change first.")
    return propose(season, store().spelling(season.survey.id), selected, lambda catch: action.new_values(catch, typed))


def _preview_page(survey_id: str, outdated: OutdatedPreviewError | None = None) -> ResponseReturnValue:
    season = store().season(survey_id)
    back = _address(".table", survey_id, _posted_query())
    try:
        proposal = _posted_proposal(season)
    except NetliftError as error:
        return survey_page("fish_preview.html", season, error=error, back=back), 400
    own_fields = ("csrf_token", "batch", "previewed")
    page = survey_page(
        "fish_preview.html",
        season,
        error=outdated,
        back=back,
        proposal=proposal,
        gone=0 if "all" in request.form else len(set(request.form.getlist("entry"))) - len(proposal.selected),
        effects=effects_of(proposal, analysis_of(store(), season)),
        posted=[(name, text) for name, text in request.form.items(multi=True) if name not in own_fields],
        batch_id=new_id(),
    )
    return page, 409 if outdated else 200


@blueprint.post("/fish/preview")
def preview(survey_id: str) -> ResponseReturnValue:
    return _preview_page(survey_id)


@blueprint.post("/fish/change")
def change(survey_id: str) -> ResponseReturnValue:
    batch_id, previewed = _posted_batch_id(), request.form["previewed"]
    try:
        save_previewed(store(), survey_id, batch_id, lambda: _posted_proposal(store().season(survey_id)), previewed)
    except OutdatedPreviewError as outdated:
        return _preview_page(survey_id, outdated)
    except StorageError:
        raise
    except NetliftError as error:  # the fish changed after the preview, and some can no longer take the change
        return _preview_page(survey_id, OutdatedPreviewError(f"Nothing was saved. {error}"))
    if "review" in _posted_query():
        return redirect(_address("reviewing.page", survey_id, {}, batch=batch_id), 303)
    return redirect(_address(".table", survey_id, _posted_query(), batch=batch_id), 303)


@blueprint.post("/fish/undo")
def undo(survey_id: str) -> ResponseReturnValue:
    batch_id = _posted_batch_id()
    undo_batch(store(), survey_id, batch_id)
    endpoint = {"ages": ".ages", "review": "reviewing.page"}.get(request.form.get("back", ""), ".table")
    return redirect(_address(endpoint, survey_id, _posted_query(), batch=batch_id), 303)


def _typed_ages() -> dict[str, TypedAge]:
    """Those that differ from what their boxes opened with, by the id of the entry."""
    typed = {}
    for name, text in request.form.items():
        if name.startswith("age."):
            catch_id = name.removeprefix("age.")
            age = TypedAge(text.strip(), request.form.get(f"shown.{catch_id}", ""))
            if age.text != age.shown:
                typed[catch_id] = age
    return typed


@blueprint.route("/ages", methods=["GET", "POST"])
def ages(survey_id: str) -> ResponseReturnValue:
    typed, faults, query = _typed_ages(), {}, _asked()
    if request.method == "POST":
        batch_id = _posted_batch_id()
        faults = save_ages(store(), survey_id, batch_id, typed)
        if not faults:
            if find_batch(store(), survey_id, batch_id) is None:
                flash("No age was changed.")
            return redirect(_address(".ages", survey_id, query, batch=batch_id), 303)
    season = store().season(survey_id)
    everything = envelopes_of(store(), season)
    listed = [each for each in everything if fold(query.get("species", "")) in ("", fold(each.row.catch.species))]
    page = asked_page(listed, ENVELOPES_A_PAGE)
    on_page = {each.row.catch.id for each in page.rows}
    # An envelope that was typed into stays in sight, even if new ones have pushed it to the next page.
    shown = [each for each in everything if each.row.catch.id in on_page or each.row.catch.id in typed]
    lost = typed.keys() - {each.row.catch.id for each in shown}
    html = survey_page(
        "ages.html",
        season,
        envelopes=shown,
        listed=listed,
        far_older=far_older(listed),
        species=sorted({each.row.catch.species for each in everything} - {""}),
        length=lambda catch: field_text(catch, declared_fields(Catch)["length"], season.plan),
        typed=typed,
        faults=faults,
        lost=[(store().find(catch_id), typed[catch_id].text, faults.get(catch_id)) for catch_id in sorted(lost)],
        page=page,
        address=lambda **changed: _address(".ages", survey_id, query, **changed),
        query_string=urlencode(query),
        batch_id=new_id(),
        **batch_outcome(survey_id),
    )
    return html, 400 if faults else 200
