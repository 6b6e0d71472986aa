"""The backups that the server takes by itself."""

import time
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from netlift_server.access import accounts
from netlift_server.folder import open_store, restore_backup
from tests.support.damage import spoil_table
from tests.support.office import PASSWORD, Office, Visitor
from tests.support.processes import ServerProcess
from tests.support.records import add_lift, add_survey, fish
from tests.support.systems import IS_WINDOWS

MAY_20 = datetime(2026, 5, 20, 7, tzinfo=UTC)


@pytest.fixture
def backups(office):
    add_lift(office.store, add_survey(office.store), 1, 5)
    return office.app.extensions["netlift"].backups


def days_of(backups):
    return [f"{backup.taken:%m-%d}" for backup in backups.kept()]


def test_one_is_taken_each_day_and_the_old_ones_are_thinned(backups):
    backups.take_if_due(datetime(2026, 4, 29, tzinfo=UTC))
    backups.take_if_due(datetime(2026, 4, 30, tzinfo=UTC))
    (backups.folder / "my-own.db").touch()
    for hours in range(0, 16 * 24, 12):
        backups.take_if_due(datetime(2026, 5, 1, tzinfo=UTC) + timedelta(hours=hours))
    assert days_of(backups) == [f"05-{day:02}" for day in range(16, 2, -1)] + ["04-30"]
    assert (backups.folder / "my-own.db").exists()


def test_many_on_one_day_do_not_push_out_the_days_before(backups):
    backups.take(MAY_20 - timedelta(days=1))
    for minute in range(15):
        backups.take(MAY_20 + timedelta(minutes=minute))
    assert days_of(backups) == ["05-20"] * 14 + ["05-19"]


def test_a_clock_that_was_ahead_does_not_stop_them(backups):
    backups.take_if_due(MAY_20 + timedelta(days=31))
    backups.take_if_due(MAY_20)
    assert days_of(backups) == ["06-20", "05-20"]


def test_an_empty_database_is_not_backed_up(office):
    office.app.extensions["netlift"].backups.take_if_due(MAY_20)
    assert "no backup yet" in office.open("/backups").text


def test_damage_pushes_no_backup_out_and_the_office_is_told(office, backups):
    for day in range(14):
        backups.take(MAY_20 - timedelta(days=day))
    before = backups.kept()
    office.store.database.query("PRAGMA wal_checkpoint(TRUNCATE)")
    spoil_table(office.store.database.path, "records_by_tag")
    office.close()
    backups.take_if_due(MAY_20 + timedelta(days=1))
    assert backups.kept() == before
    assert "The last backup failed" in office.open("/").text
    assert "server.db is damaged" in office.text


def test_a_disk_that_is_not_there_is_reported_until_it_returns(tmp_path):
    with closing(Office(tmp_path / "office", backup_folder=tmp_path / "disk" / "netlift")) as office:
        with pytest.raises(FileNotFoundError) as in_the_systems_words:
            (tmp_path / "disk" / "netlift").mkdir()
        assert in_the_systems_words.value.strerror in office.open("/backups").press("Back up now").text
        (tmp_path / "disk").mkdir()
        assert "failed" not in office.press("Back up now").text
        assert "Just now" in office.text


def test_only_an_editor_downloads_one_and_it_restores(office, backups, tmp_path):
    backups.take(datetime.now(UTC) - timedelta(hours=5, minutes=1))
    assert "5 hours ago" in office.open("/backups").text
    (tmp_path / "download.db").write_bytes(office.follow("Download").response.data)
    office.response.close()
    restore_backup(tmp_path / "download.db", tmp_path / "elsewhere")
    with closing(open_store(tmp_path / "elsewhere")) as restored:
        assert fish(restored) == 5
    accounts.add_account(office.store.database, "Reader", PASSWORD, "read-only")
    reader = Visitor(office.app).sign_in("Reader")
    assert "Download" not in reader.open("/backups").text
    assert reader.open(office.url).status == 403
    assert office.open("/backups/server.db").status == 404


def test_a_server_takes_one_unasked_that_only_its_user_can_read(store, tmp_path):
    add_survey(store)
    with closing(ServerProcess(store.database.path.parent, "--backups", str(tmp_path / "disk"))):
        deadline = time.monotonic() + 60
        while not list(tmp_path.glob("disk/*.db")) and time.monotonic() < deadline:
            time.sleep(0.05)
    (backup,) = tmp_path.glob("disk/*.db")
    if not IS_WINDOWS:  # which has no permission bits
        assert backup.stat().st_mode & 0o077 == 0
