"""An outline on its way to tablets, and back from one after a restore."""

from contextlib import closing

import pytest

from netlift.analysis.fishery.crop import area_in
from netlift.records import Outline
from netlift.store.outlines import outline_of, save_outline
from netlift_app.sync.client import sync
from netlift_server.access.tablets import all_tablets
from netlift_server.folder import restore_backup
from tests.support.map_files import ISLAND, SHORE, ragged_shore
from tests.support.office import Office
from tests.support.records import add_survey

SMALL = Outline(basins=[[SHORE[:-1], ISLAND[:-1]]], hectares=88, file_name="small.kml")


def test_an_outline_reaches_tablets_by_sync_and_by_hand_over(server, new_tablet, tmp_path):
    first, second = server.pair(new_tablet("first")), new_tablet("second")
    with server.store() as office:
        survey = add_survey(office, lake="Long Lake")
        closed = add_survey(office, "Round Lake", lake="Round Lake", closed=True)
        save_outline(office, "Round Lake", SMALL)
        sync(first)
        assert area_in(first.store.season(survey.id), "ha") is None
        largest = save_outline(office, "Long Lake", Outline(basins=[[_rounded_shore()]], hectares=400))
        sync(first)
        first.hand_over(tmp_path / "boat.netlift")
        second.take_over(tmp_path / "boat.netlift")
        for tablet in (first, second):
            assert outline_of(tablet.store, survey) == largest
            assert outline_of(tablet.store, closed) is None
            assert area_in(tablet.store.season(survey.id), "acre") == pytest.approx(988.42, abs=0.01)
        office.edit(largest, void=True)
        sync(first)
    assert area_in(first.store.season(survey.id), "ha") is None


def _rounded_shore():
    return [(round(east, 6), round(north, 6)) for east, north in ragged_shore(6000)[:-1]]


def test_a_tablet_refills_an_outline_after_a_restore_and_that_can_be_undone(server, tablet, tmp_path):
    server.pair(tablet)
    with server.store() as store:
        survey = add_survey(store, lake="Long Lake")
        outline = save_outline(store, "Long Lake", SMALL)
        store.database.copy_to(tmp_path / "backup.db")
        save_outline(store.signed_by("Ann"), "Long Lake", Outline(basins=[[SHORE[:-1]]], hectares=92))
    sync(tablet)
    restore_backup(tmp_path / "backup.db", server.folder)
    assert sync(tablet).refilled
    with closing(Office(server.folder)) as office:
        assert office.store.season(survey.id).outline_hectares == 92
        (paired,) = all_tablets(office.store.database)
        page = office.open(f"/tablets/{paired.id}/undo", since="2000-01-01", also="Ann").text
        assert "The whole lake The lake's outline basins: (a shoreline) → (a shoreline)" in page
        office.press("Undo these")
        assert outline_of(office.store, survey) == outline
        assert "under the Plan tab" in office.open(f"/records/{outline.id}").text
        for address in ("/", f"/surveys/{survey.id}/review", f"/surveys/{survey.id}/map-files", "/lake?lake=Long Lake"):
            assert office.open(address).status == 200, address
