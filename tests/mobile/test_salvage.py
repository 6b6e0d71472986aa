"""A tablet whose database is damaged, deleted or on a full disk."""

import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest

from netlift.errors import StorageError
from netlift.records import Catch
from netlift_app import cli
from netlift_app.copies import take_copy
from netlift_app.salvaging import salvage
from netlift_app.tablet import Tablet
from tests.support.damage import PAGE, overwrite, spoil_table
from tests.support.processes import program, with_small_disk
from tests.support.records import add_lift, add_survey, fish


@pytest.fixture
def boat(tablet):
    """With 40 entries of one fish, and no copy."""
    survey = add_survey(tablet.store)
    for day in range(1, 21):
        add_lift(tablet.store, survey, day, 1)
        add_lift(tablet.store, survey, day, 1)
    assert len(tablet.store.in_all_surveys(Catch)) == 40
    return tablet


def bodies(tablet):
    return [body for (body,) in tablet.database.query("SELECT body FROM changes ORDER BY position")]


def test_a_zeroed_header_costs_nothing(boat, new_tablet):
    pairing = {"url": "https://nets.example.org", "ca": "a certificate longer than a page " * 300}
    boat.database.set_setting("server", pairing)
    before = bodies(boat)
    boat.close()
    overwrite(boat.database.path, 0, bytes(PAGE))
    reopened = new_tablet("tablet")
    assert bodies(reopened) == before
    assert (reopened.store.author, reopened.database.setting("server")) == (boat.store.author, pairing)
    assert "could not be read" not in reopened.recovery_notice


def test_the_log_gives_what_was_committed_and_nothing_else(boat, tmp_path):
    before = bodies(boat)
    add_survey(boat.store, name="Torn Lake")
    killed = shutil.copytree(boat.home, tmp_path / "killed")
    log = killed / "tablet.db-wal"
    overwrite(log, log.stat().st_size - 8, b"torn off")
    assert salvage(killed / "tablet.db").bodies == before


def test_whichever_page_is_bad_a_hand_over_holds_the_rest_and_admits_any_loss(boat, tmp_path, capsys):
    before = bodies(boat)
    boat.close()
    with closing(sqlite3.connect(boat.database.path)) as connection:
        # Some builds of SQLite leave stale copies of rows in unused space, which would pass here for survivors.
        connection.executescript("PRAGMA secure_delete = ON; VACUUM")
    whole = boat.database.path.read_bytes()
    for start in range(0, len(whole), PAGE):
        home = shutil.copytree(boat.home, tmp_path / f"bad-{start}")
        overwrite(home / "tablet.db", start, bytes(PAGE))
        assert cli.main(["handover-out", str(home / "out"), "--home", str(home)]) == 0
        out, err = capsys.readouterr()
        rest = whole[:start] + whole[start + PAGE :]
        lost = len([body for body in before if body.encode() not in rest])
        assert f"Wrote {len(before) - lost} changes" in out
        assert (f"At least {lost} change" in err) == (lost > 0)


def test_sync_gets_past_a_bad_page(boat, server):
    server.pair(boat).close()
    spoil_table(boat.database.path, "changes")
    assert cli.main(["sync", "--home", str(boat.home)]) == 0
    with server.store() as office:
        assert fish(office) == 40


def test_the_app_recovers_from_a_bad_page_that_it_meets_while_running(boat, new_tablet, drive):
    boat.close()
    spoil_table(boat.database.path, "changes")
    reopened = new_tablet("tablet")
    driver = drive(reopened)
    driver.app.attempt(lambda: reopened.hand_over(boat.home / "out"))
    assert "was damaged" in driver.dialog.words
    assert fish(reopened.store) == 40


def test_a_tablet_gives_up_its_reserve_to_start_on_a_full_disk(boat, new_tablet, monkeypatch):
    boat.close()
    connect = sqlite3.connect

    def connect_if_there_is_room(*arguments, **options):
        if (boat.home / "reserved-space").exists():
            raise StorageError("The disk is full.")
        return connect(*arguments, **options)

    monkeypatch.setattr(sqlite3, "connect", connect_if_there_is_room)
    assert (boat.home / "reserved-space").stat().st_size > 32 * 1024
    assert fish(new_tablet("tablet").store) == 40


def test_a_deleted_database_comes_back_from_its_copy(boat, new_tablet):
    take_copy(boat.store)
    boat.close()
    boat.database.path.unlink()
    reopened = new_tablet("tablet")
    assert fish(reopened.store) == 40
    assert "was missing" in reopened.recovery_notice


def test_a_recovery_that_was_killed_is_finished(boat, new_tablet):
    boat.close()
    boat.database.path.rename(boat.home / "tablet-damaged-20260506-071500.db")
    assert fish(new_tablet("tablet").store) == 40


def test_a_hand_over_needs_no_room_for_the_database(boat, tmp_path):
    boat.close()
    command = [program("netlift-app"), "handover-out", tmp_path / "out", "--home", boat.home]
    # The hand-over file fits in this, but the 32 KB that SQLite needs in order to read do not.
    subprocess.run([*with_small_disk(16_000), *command], check=True)
    with closing(Tablet(tmp_path / "other")) as other:
        assert other.take_over(tmp_path / "out").author == boat.store.author
        assert fish(other.store) == 40


def test_a_command_says_when_it_makes_a_database(tmp_path, capsys):
    for expected in (f"Made a new database, {tmp_path / 'tablet.db'}.\n", ""):
        assert cli.main(["handover-out", str(tmp_path / "out"), "--home", str(tmp_path)]) == 0
        assert capsys.readouterr().err == expected
