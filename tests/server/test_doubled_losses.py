"""Lost marks that arrive twice are listed in Review."""

import json

from netlift.records import Import, Loss
from netlift.sheets.imports.undoing import undo_import
from netlift_server.review import accept, review_items
from tests.support.records import add_survey, day, load


def load_sheet(store, path, lost):
    path.write_text(f"date,species,caught,recaptures,lost\n2026-05-01,Bluegill,50,0,\n2026-05-02,Bluegill,,,{lost}\n")
    load(store, path, "Long Lake")


def listed(store):
    season = store.season(store.survey_named("Long Lake").id)
    return [item for item in review_items(store, season) if item.topic == "Losses twice"]


def test_a_sheet_on_a_tablet_and_its_correction_at_the_office(store, tablet, tmp_path):
    load_sheet(tablet.store, tmp_path / "boat.csv", 3)
    load_sheet(store, tmp_path / "office.csv", 4)
    assert listed(store) == []
    sent = [json.loads(body) for (body,) in tablet.database.query("SELECT body FROM changes")]
    store.log.receive(sent, check_fields=True)
    (item,) = listed(store)
    assert "2026-05-02" in item.text
    assert "3 from boat.csv and 4 from office.csv" in item.text
    undo_import(store, store.in_all_surveys(Import)[-1])
    assert listed(store) == []


def test_losses_by_hand_are_listed_only_beside_a_sheets_and_again_when_more_come(store, tmp_path):
    survey = add_survey(store)

    def lose(number, species="Bluegill"):
        store.add(Loss(survey=survey.id, day=day(number), species=species))

    load_sheet(store, tmp_path / "sheet.csv", 3)
    for number, species in [(3, "Bluegill"), (3, "Bluegill"), (2, "Walleye")]:
        lose(number, species)
    assert listed(store) == []
    lose(2)
    (item,) = listed(store)
    assert "1 entered by hand and 3 from sheet.csv" in item.text
    accept(store, survey.id, [item.key])
    assert listed(store) == []
    lose(2)
    assert len(listed(store)) == 1
