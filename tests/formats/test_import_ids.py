"""A sheet that release 1 imported is known again, so that its fish are never counted twice."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

from netlift.records import Import, Record
from netlift.sheets.imports.ages import import_ages
from netlift.sheets.imports.undoing import undo_import
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import open_sheet
from netlift_server.folder import open_store, restore_backup
from tests.support.papers import ISLAND, PLUMMERS
from tests.support.records import fish, load

SHEETS = Path(__file__).with_name("imports-1")


def restored(database, tmp_path):
    restore_backup(Path(shutil.copy(database, tmp_path)), tmp_path / "restored")
    return closing(open_store(tmp_path / "restored"))


@pytest.fixture
def release_1(tmp_path):
    with restored(SHEETS / "store.db", tmp_path) as store:
        yield store


def import_all(store, folder=SHEETS):
    """Whether each of the three sheets was there already."""
    outcomes = [load(store, folder / "catches.csv", "Long Lake")]
    survey = store.survey_named("Long Lake").id
    for name, recorded in (("ages-of-recorded-fish.csv", True), ("aged-sample.csv", False)):
        outcomes.append(import_ages(store, open_sheet(folder / name, SheetOptions()), survey, name, recorded=recorded))
    return [outcome.already_imported for outcome in outcomes]


def counts_by_id(store):
    records = store.select(Record, "1", [])
    return {each.id: (each.kind, getattr(each, "species", None), getattr(each, "count", None)) for each in records}


def test_catches_losses_and_ages_are_not_imported_again(release_1):
    assert import_all(release_1) == [True, True, True]
    assert fish(release_1) == 52


def test_the_published_sheets_are_not_imported_again(tmp_path):
    with restored(SHEETS.with_name("1") / "server.db", tmp_path) as store:
        assert load(store, ISLAND, "Island Lake").already_imported
        assert load(store, PLUMMERS, "Plummers Lake").already_imported


def test_every_record_gets_the_id_that_release_1_gave_it(release_1, store):
    """In the same survey. A survey's own id now depends on its year too."""
    store.add(release_1.survey_named("Long Lake"))
    assert import_all(store) == [False, False, False]
    assert counts_by_id(store) == counts_by_id(release_1)


def test_an_import_of_release_1_is_undone_and_brought_back(release_1):
    before = counts_by_id(release_1)
    for summary in release_1.every(Import, release_1.survey_named("Long Lake").id):
        undo_import(release_1, summary)
    assert fish(release_1) == 0
    assert import_all(release_1) == [False, False, False]
    assert (fish(release_1), counts_by_id(release_1)) == (52, before)
