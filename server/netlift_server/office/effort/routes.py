"""The planner's page. It saves nothing."""

from collections.abc import Callable, Iterator
from typing import Any

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from netlift.analysis.estimates import headline_method
from netlift.analysis.guesses import Experience, experience_of
from netlift.errors import RecordError
from netlift.records import Season, Species, Survey
from netlift.records.codes import fold
from netlift.records.plan import MARK_RECAPTURE
from netlift.records.units import EFFORT_UNIT_LABELS
from netlift_server.boats import analysis_of
from netlift_server.office.effort import answers
from netlift_server.office.pages import store, survey_page

blueprint = Blueprint("effort", __name__)


def _experiences(season: Season) -> Iterator[tuple[Survey, Species, Experience]]:
    """Each species' estimate from this survey, and from the lake's latest other one that has any."""
    survey = season.survey
    others = [
        each
        for each in store().surveys()
        if survey.lake and fold(each.lake) == fold(survey.lake) and each.id != survey.id
    ]
    for source in [survey, *sorted(others, key=lambda each: -(each.year or 0))]:
        analysis = analysis_of(store(), store().season(source.id))
        estimated = [species for species, result in analysis.estimates() if result.estimate]
        yield from ((source, species, experience_of(analysis, species)) for species in estimated)
        if estimated and source is not survey:
            return


def _marks_now(season: Season) -> dict[str, int]:
    analysis = analysis_of(store(), season)
    return {fold(species.code): experience_of(analysis, species).marks_at_large for species in season.species}


def _as_texts(experience: Experience, marks: int) -> dict[str, str]:
    """What is not known is left blank."""
    estimate = experience.estimate
    fish = {"fish": estimate.estimate, "fewest": estimate.lower, "most": estimate.upper, "marks": marks}
    rates = {"catch": experience.catch_per_effort, "effort": experience.effort_a_day}
    texts = {name: f"{number:.0f}" for name, number in fish.items() if number}
    texts |= {name: _three_figures(number) for name, number in rates.items() if number}
    return texts | {"unit": experience.effort_unit}


def _three_figures(number: float) -> str:
    rounded = float(f"{number:.3g}")
    return f"{rounded:g}"  # 1230, where the first format alone gives 1.23e+03


def _answered(question: str, work_out: Callable[[], answers.Answer]) -> dict[str, Any]:
    if request.args.get("ask") != question:
        return {}
    try:
        return {"answer": work_out()}
    except RecordError as error:
        return {"error": error}


@blueprint.get("/surveys/<survey_id>/effort")
def page(survey_id: str) -> ResponseReturnValue:
    season = store().season(survey_id)
    survey, marks = season.survey, _marks_now(season)
    texts = {"target": f"{survey.target_precision * 100:g}"} | request.args.to_dict()
    unit = texts.get("unit", "") if texts.get("unit") in EFFORT_UNIT_LABELS else ""
    netting = _answered("netting", lambda: answers.netting_needed(headline_method(survey), unit, texts))
    run = _answered("run", lambda: answers.run_needed(texts))
    starts = [
        (source, species, experience.estimate, _as_texts(experience, marks.get(fold(species.code), 0)))
        for source, species, experience in _experiences(season)
    ]
    html = survey_page(
        "effort.html",
        season,
        texts=texts,
        unit=unit,
        starts=starts,
        kept=("fewest", "most", "catch", "effort", "marks"),  # each form carries the other's figures along
        netting=netting | {"inputs": answers.season_inputs(unit)},
        run=run | {"inputs": answers.RUN_INPUTS} if survey.design == MARK_RECAPTURE else None,
    )
    return html, 400 if "error" in netting or "error" in run else 200
