"""A survey's Plan tab."""

from flask import Blueprint

from netlift.analysis.quotas import quota_of
from netlift.forms.protocols import protocol_in_words
from netlift.store.planning import retired
from netlift_server.office.pages import store, survey_page

blueprint = Blueprint("planning", __name__)


@blueprint.get("/surveys/<survey_id>/plan")
def page(survey_id: str) -> str:
    season = store().season(survey_id)
    protocols = [(each, protocol_in_words(each, season.survey), quota_of(season, each)) for each in season.plan.species]
    return survey_page("plan.html", season, protocols=protocols, retired=retired(store(), survey_id))
