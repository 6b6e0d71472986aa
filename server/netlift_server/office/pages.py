"""What the office's routes have in common."""

from typing import Any, NoReturn

from flask import Response, abort, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from netlift.presentation.chart import Chart, NoChart
from netlift.presentation.chart_pictures import render
from netlift.records import Season, Species
from netlift.records.codes import fold
from netlift.store import Store
from netlift_server.context import shared_state
from netlift_server.review import review_items
from netlift_server.senders import OFFICE, Sender, sent_by


def store(way: str = OFFICE) -> Store:
    """Signs each change with the name of whoever is signed in, and notes that account as its sender."""
    return sent_by(shared_state().store.signed_by(g.account.name), Sender(way, g.account.id, g.account.name))


def survey_page(template: str, season: Season, **content: Any) -> str:
    """A page under a survey's heading and tabs."""
    to_review = len(review_items(store(), season))
    return render_template(template, season=season, survey=season.survey, to_review=to_review, **content)


def done(message: str, endpoint: str, **values: Any) -> ResponseReturnValue:
    flash(message)
    return redirect(url_for(endpoint, **values), 303)


def asked_species(season: Season) -> Species:
    name = fold(request.values.get("name", ""))
    named = [species for species in season.species if fold(species.code) == name]
    if not named:
        abort(404, "There is no such species in this survey.")
    return named[0]


def chart_response(chart: Chart | NoChart) -> Response:
    """A chart as a picture, to put in a document of one's own."""
    return Response(render([("", chart)]), mimetype="image/png")


def refuse_damaged_form() -> NoReturn:
    """For a form whose hidden fields are not as its page wrote them."""
    abort(400, "The form was not whole. Go back, reload, and try again.")
