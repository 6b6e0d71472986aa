"""Presets, protocols and gears at the office."""

import io
from datetime import date

import openpyxl
import pytest

from netlift_server.boats import analysis_of
from netlift_server.demo.simulation import STOCKS, add_simulated_season
from netlift_server.exports import export
from netlift_server.review import review_items
from tests.support.records import add_lift


def test_index_netting_from_its_preset_to_its_downloads(office):
    office.open("/surveys/new", preset="index").press("Create survey", name="Index")
    office.follow("Add a species").press("Save", code="Bluegill")
    assert "Only counted · total length, first 50 of a lift" in office.text
    office.follow("Add a gear").press("Save", code="Seine", effort_unit="haul")
    assert "Seine hauls" in office.text

    survey = office.store.survey_named("Index")
    fish = {"count": 12, "fate": "released_unmarked", "length": 6, "length_unit": "in"}
    add_lift(office.store, survey, 1, fish, gear="Seine", effort=3, effort_unit="haul")
    for page in (office.open(f"/surveys/{survey.id}").text, office.follow("Bluegill").text):
        assert ("Per haul" in page, "4.00" in page, "marking" in page) == (True, True, False)
    assert "3 hauls" in office.open(f"/surveys/{survey.id}/lifts").text
    assert office.open(f"/surveys/{survey.id}/fishery").status == 200

    analysis = analysis_of(office.store, office.store.season(survey.id))
    book = openpyxl.load_workbook(io.BytesIO(export(office.store, analysis, "xlsx")))
    words = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert ("Only counted" in words, "Keep marking" in words) == (True, False)
    assert export(office.store, analysis, "pdf").startswith(b"%PDF")


def test_an_unknown_preset_is_refused(office):
    assert "no kind of survey" in office.open("/surveys/new", preset="ice").text


@pytest.mark.slow
def test_the_simulated_lake_holds_its_truth_and_needs_no_review(store):
    season = store.season(add_simulated_season(store, date.today()).id)
    analysis = analysis_of(store, season)
    for stock in STOCKS:
        result = analysis.estimate(season.plan.find_species(stock.species.code))
        assert result.status != "ok" or result.lower <= stock.fish <= result.upper, stock.species.code
    assert review_items(store, season) == []
