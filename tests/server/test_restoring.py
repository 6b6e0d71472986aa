"""Backups of a damaged database, and who may get in during and after a restore."""

import sqlite3
from contextlib import closing

import pytest

from netlift.store.recovery import set_aside
from netlift_server import cli
from netlift_server.access import accounts, tablets
from netlift_server.folder import open_store, restore_backup
from tests.support.damage import PAGE, overwrite, spoil_table
from tests.support.office import PASSWORD, Visitor
from tests.support.records import add_lift, add_survey, fish
from tests.support.systems import only_on_windows, windows_lacks

NEW_PASSWORD = "a newer long password"


@pytest.fixture
def tokens(office, tmp_path):
    """A backup of 5 fish. Since then: 7 more fish, a new password, one tablet revoked and another paired."""
    database, survey, revoked = office.store.database, add_survey(office.store), office.token()
    add_lift(office.store, survey, 1, 5)
    database.copy_to(tmp_path / "backup.db")
    add_lift(office.store, survey, 2, 7)
    tablets.revoke(database, tablets.holder_of(database, revoked).id)
    accounts.set_password(database, accounts.account_named(database, "Editor"), NEW_PASSWORD)
    return revoked, office.token()


def assert_access_is_current(office, tokens):
    revoked, paired = tokens
    assert office.sync(revoked).status_code == 401
    assert office.sync(paired).status_code == 200
    assert "do not match" in Visitor(office.app).sign_in("Editor", PASSWORD).text
    assert "Long Lake" in Visitor(office.app).sign_in("Editor", NEW_PASSWORD).text


def damage(office, table):
    office.store.database.query("PRAGMA wal_checkpoint(TRUNCATE)")
    spoil_table(office.store.database.path, table)


@pytest.mark.parametrize("emptied", [False, True])
def test_a_damaged_database_never_replaces_a_backup(office, tokens, tmp_path, capsys, emptied):
    good = (tmp_path / "backup.db").read_bytes()
    damage(office, "records_by_lift")
    office.close()
    if emptied:
        (office.folder / "server.db").write_bytes(b"")
    assert cli.main(["backup", "--out", str(tmp_path / "backup.db"), "--data", str(office.folder)]) == 1
    assert "server.db is" in capsys.readouterr().err
    assert (tmp_path / "backup.db").read_bytes() == good


def test_a_database_with_no_records_never_replaces_a_backup(tokens, tmp_path, capsys):
    good = (tmp_path / "backup.db").read_bytes()
    open_store(tmp_path / "mistyped").close()
    assert cli.main(["backup", "--out", str(tmp_path / "backup.db"), "--data", str(tmp_path / "mistyped")]) == 1
    assert "has no records" in capsys.readouterr().err
    assert (tmp_path / "backup.db").read_bytes() == good


@windows_lacks("way to rename an open file")
@pytest.mark.parametrize("table", ["records_by_lift", "tablets", "accounts"])
def test_a_running_server_follows_a_restore_over_damage(office, tokens, tmp_path, table):
    damage(office, table)
    aside = restore_backup(tmp_path / "backup.db", office.folder)
    before = {file: file.read_bytes() for file in (aside, aside.with_name(aside.name + "-wal"))}
    assert_access_is_current(office, tokens)
    add_lift(office.store, office.store.surveys()[0], 3, 1)
    office.close()
    with closing(open_store(office.folder)) as restarted:
        assert fish(restarted) == 6
    assert {file: file.read_bytes() for file in before} == before


@only_on_windows
def test_a_restore_over_damage_asks_for_the_server_to_be_stopped(office, tokens, tmp_path, capsys):
    damage(office, "records_by_lift")
    before = sorted(office.folder.iterdir())
    restore = ["restore", str(tmp_path / "backup.db"), "--data", str(office.folder)]
    assert cli.main(restore) == 1
    assert "Stop the Netlift server" in capsys.readouterr().err
    assert sorted(office.folder.iterdir()) == before
    office.close()
    assert cli.main(restore) == 0
    assert_access_is_current(office, tokens)


@pytest.mark.parametrize("part", ["header", "schema", "_sqlite_migrations", "changes", "accounts"])
def test_a_restore_over_damage_does_not_hold_the_damaged_file_open_itself(office, tokens, tmp_path, part):
    office.close()
    path = office.folder / "server.db"
    if part in ("header", "schema"):
        overwrite(path, 0 if part == "header" else 100, b"\xff" * (PAGE - 100))
    else:
        spoil_table(path, part)
    assert "damaged" in restore_backup(tmp_path / "backup.db", office.folder).name
    assert fish(office.store) == 5


def test_a_revocation_outlives_a_deleted_database_and_its_empty_stand_in(office, tokens, tmp_path):
    office.close()
    (office.folder / "server.db").unlink()
    with closing(open_store(office.folder)) as stand_in:
        accounts.add_account(stand_in.database, "Editor", NEW_PASSWORD, "editor")
    restore_backup(tmp_path / "backup.db", office.folder)
    assert_access_is_current(office, tokens)


def test_no_empty_database_is_started_after_a_restore_that_was_cut_short(office, tokens, tmp_path, capsys):
    office.close()
    set_aside(office.folder / "server.db")  # as far as the restore got
    assert cli.main(["pair", "--data", str(office.folder)]) == 1
    assert "Run netlift-server restore again" in capsys.readouterr().err
    restore_backup(tmp_path / "backup.db", office.folder)
    assert_access_is_current(office, tokens)


def test_access_that_cannot_be_read_anywhere_is_closed(office, tokens, tmp_path, capsys):
    damage(office, "tablets")
    office.close()
    (office.folder / "access.json").unlink()
    assert cli.main(["restore", str(tmp_path / "backup.db"), "--data", str(office.folder)]) == 0
    assert "reset-password" in capsys.readouterr().err
    assert office.sync(tokens[0]).status_code == 401
    assert "do not match" in Visitor(office.app).sign_in("Editor", PASSWORD).text


def test_a_revoked_tablet_is_out_at_every_step_of_a_restore(office, tokens, tmp_path, monkeypatch):
    """What another connection sees before each statement is also what a kill there would leave."""
    connect, seen = sqlite3.connect, set()

    def look(_statement):
        seen.add(onlooker.execute("SELECT (SELECT sum(revoked) FROM tablets), count(*) FROM changes").fetchone())

    def watched(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_trace_callback(look)
        return connection

    with closing(connect(office.folder / "server.db")) as onlooker, monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", watched)
        restore_backup(tmp_path / "backup.db", office.folder)
        look("")
    assert [revoked for revoked, _ in seen] == [1, 1]  # once with the old changes, and once with the new
    assert fish(office.store) == 5
    assert_access_is_current(office, tokens)
    with pytest.raises(sqlite3.IntegrityError, match="never deleted"):
        office.store.database.execute("DELETE FROM changes")


def test_a_command_says_when_it_makes_a_database(tmp_path, capsys):
    for expected in (f"Made a new database, {tmp_path / 'server.db'}.\n", ""):
        assert cli.main(["pair", "--data", str(tmp_path)]) == 0
        out, err = capsys.readouterr()
        assert (len(out.split()), err) == (1, expected)


@windows_lacks("permission bits")
def test_other_users_cannot_read_the_files_in_a_folder_that_was_there(office, tokens, tmp_path):
    restore_backup(tmp_path / "backup.db", office.folder)
    assert not [file for file in office.folder.iterdir() if file.stat().st_mode & 0o077]
    for file in office.folder.glob("*.db*"):
        file.chmod(0o644)  # as release 1 left them
    open_store(office.folder).close()
    assert not [file for file in office.folder.iterdir() if file.stat().st_mode & 0o077]
