"""A warning about how a sheet was read stays with its fish's estimates, until someone settles it."""

import pytest

from netlift.analysis.estimates import Analysis
from netlift.records import Import
from netlift.sheets.imports.undoing import undo_import
from netlift_server import moving
from tests.server.test_import_preview import upload
from tests.support.records import add_survey

SHEET = b"date,species,unmarked,recaptures,Sacrificed\n2026-05-01,pike,80,0,30\n2026-05-02,pike,60,20,0\n"
WARNING = 'In sheet1.csv: The column "Sacrificed"'


def is_warned(store, survey):
    ((_, result),) = Analysis.of(store.season(survey.id)).estimates()
    return any(warning.startswith(WARNING) for warning in result.warnings)


@pytest.fixture
def survey(office):
    upload(office, SHEET).press("Import")
    return office.store.survey_named("Long Lake")


def test_it_is_on_the_surveys_page_until_it_is_accepted_in_review(office, survey):
    assert WARNING in office.open(f"/surveys/{survey.id}").text
    assert WARNING in office.open(f"/surveys/{survey.id}/review").text
    office.press("Accept as it is")
    assert not is_warned(office.store, survey)
    office.open(f"/surveys/{survey.id}/review").press("List it again")
    assert is_warned(office.store, survey)


def test_it_goes_when_the_sheet_is_replaced_and_comes_back_when_that_is_undone(office, survey):
    mended = SHEET.replace(b"Sacrificed", b"dead_unmarked")
    upload(office, mended).choose("Lifts recorded already", "Replace").press("Use these answers").press("Import")
    assert not is_warned(office.store, survey)
    assert WARNING not in office.open(f"/surveys/{survey.id}/review").text
    replacement = office.store.get(Import, office.store.season(survey.id).recorded_lifts[0].lift.source)
    undo_import(office.store, replacement)
    assert is_warned(office.store, survey)


def test_it_goes_when_the_same_fish_are_imported_again_with_no_doubt(office, survey):
    undo_import(office.store, *office.store.every(Import, survey.id))
    upload(office, SHEET.replace(b"Sacrificed", b"Photos")).press("Import")
    assert office.store.season(survey.id).fish == 160
    assert not is_warned(office.store, survey)


def test_it_follows_its_lifts_to_another_survey(office, survey):
    other = add_survey(office.store, "Round Lake")
    moving.merge_surveys(office.store, survey, other)
    assert is_warned(office.store, other)
