"""Figures kept between starts are shown at once, and never once they may be out of date."""

import shutil
import threading

import pytest

from netlift.records import Survey
from netlift_app import kept_figures
from netlift_app.current_estimates import kept_estimates, species_estimates
from netlift_app.kept_figures import KeptFigures, digest_of_program
from netlift_app.progress import kept_progress, progress_of
from tests.support.records import add_lift, add_survey, day, recaptures


@pytest.fixture
def survey(tablet):
    """Schnabel's estimate is 100 × 100 / 20 = 500."""
    survey = add_survey(tablet.store, method="schnabel")
    add_lift(tablet.store, survey, 1, 100)
    add_lift(tablet.store, survey, 2, 80, recaptures(20))
    return survey


def work_out(tablet, survey):
    return species_estimates(tablet, survey.id, None), progress_of(tablet, survey.id, day(2))


def kept(tablet, survey):
    return kept_estimates(tablet, survey.id), kept_progress(tablet, survey.id, day(2))


def test_they_outlast_a_restart_and_need_no_fish_to_be_read(tablet, survey, new_tablet):
    worked_out = work_out(tablet, survey)
    restarted = new_tablet("tablet")
    restarted.store.season = None
    estimates, progress = kept(restarted, survey)
    assert (estimates, progress) == worked_out
    assert (estimates.estimates[0].estimate, progress.goals[0].figure) == (500, "500")
    assert kept_progress(restarted, survey.id, day(1)) is None


def test_an_entry_or_an_edit_outdates_them(tablet, survey):
    work_out(tablet, survey)
    lift = add_lift(tablet.store, survey, 3, 5)
    assert kept(tablet, survey) == (None, None)
    for record, values in ((tablet.store.entries(lift.id)[0], {"count": 6}), (survey, {"method": "likelihood"})):
        assert work_out(tablet, survey) == kept(tablet, survey)
        tablet.store.edit(record, **values)
        assert kept(tablet, survey) == (None, None)


def test_another_boats_records_outdate_them_and_so_does_its_silence(tablet, survey, new_tablet, tmp_path):
    other = new_tablet("other")
    tablet.hand_over(tmp_path / "ours")
    other.take_over(tmp_path / "ours")
    add_lift(other.store, survey, 1, 50, station="2")
    other.hand_over(tmp_path / "theirs")
    add_lift(tablet.store, survey, 3, 5)
    work_out(tablet, survey)
    tablet.take_over(tmp_path / "theirs")
    assert kept(tablet, survey) == (None, None)

    assert work_out(tablet, survey)[1].shared_warnings == ()
    tablet.database.set_setting("handovers", {other.store.author: f"{day(1)}T18:00:00Z"})
    assert kept(tablet, survey) == (None, None)
    assert "has not been heard from" in work_out(tablet, survey)[1].shared_warnings[0]


def test_a_restored_database_with_as_many_changes_does_not_take_them(tablet, survey, new_tablet, tmp_path):
    (tmp_path / "restored").mkdir()
    tablet.database.copy_to(tmp_path / "restored" / "tablet.db")
    add_lift(tablet.store, survey, 3, 5)
    work_out(tablet, survey)
    shutil.copytree(tablet.home / kept_figures.FOLDER, tmp_path / "restored" / kept_figures.FOLDER)
    restored = new_tablet("restored")
    assert kept(restored, survey) == (None, None)
    add_lift(restored.store, survey, 3, 50)
    assert restored.store.log.head().position == tablet.store.log.head().position
    assert kept(restored, survey) == (None, None)


def test_an_upgrade_outdates_them_even_with_the_same_version(tablet, survey, tmp_path, monkeypatch):
    formula = tmp_path / "program" / "estimators" / "schnabel.py"
    formula.parent.mkdir(parents=True)
    formula.write_text("R + 0")
    monkeypatch.setattr(kept_figures, "PROGRAM", digest_of_program([tmp_path / "program"]))
    assert work_out(tablet, survey) == kept(tablet, survey)
    formula.write_text("R + 1")
    monkeypatch.setattr(kept_figures, "PROGRAM", digest_of_program([tmp_path / "program"]))
    assert kept(tablet, survey) == (None, None)


def test_those_worked_out_while_a_fish_was_recorded_are_not_kept(tablet, survey):
    figures = KeptFigures(tablet, survey.id, "lifts")
    assert figures.work_out(lambda: add_lift(tablet.store, survey, 3, 5).station) == "1"
    assert figures.current() is None


@pytest.mark.parametrize("damage", [lambda text: text.replace(b"500", b"600"), lambda text: text[:99], bytes.swapcase])
def test_a_damaged_file_is_passed_over_and_mended(tablet, survey, damage):
    work_out(tablet, survey)
    for path in (tablet.home / kept_figures.FOLDER).iterdir():
        path.write_bytes(damage(path.read_bytes()))
    assert kept(tablet, survey) == (None, None)
    assert work_out(tablet, survey) == kept(tablet, survey)


def test_a_folder_that_cannot_be_written_costs_only_time(tablet, survey):
    (tablet.home / kept_figures.FOLDER).touch()
    assert work_out(tablet, survey)[0].estimates[0].estimate == 500
    assert kept(tablet, survey) == (None, None)


def test_the_screens_show_them_while_the_background_is_busy_but_not_once_outdated(drive, tablet, survey):
    drive(tablet).tap("Long Lake")
    app, finish = drive(tablet), threading.Event()
    app.app.in_background("reading", finish.wait, lambda _: None)
    try:
        app.tap("Long Lake", wait=False)
        assert "500" in app.words().split("\n")
        app.tap("Estimates", wait=False)
        assert "500 bluegill" in app.words()
        tablet.store.edit(tablet.store.get(Survey, survey.id), method="schnabel-chapman")
        app.tap("back", "Estimates", wait=False)
        assert "Working it out…" in app.words()
    finally:
        finish.set()
    app.settle()
    assert "476 bluegill" in app.words()  # 100 × 100 / 21
