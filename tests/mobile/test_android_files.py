"""Hand-over files and certificates, through the picker of a simulated Android tablet."""

import errno
import os
import sys
import threading
from datetime import date

import pytest

from netlift_app import platforms
from netlift_app.platforms.android import picker
from tests.support.android.content import Intent
from tests.support.driver import TextField
from tests.support.records import add_lift, add_survey, fish


@pytest.fixture
def app(android, drive, tablet):
    add_lift(tablet.store, add_survey(tablet.store), 1, 10)
    app = drive(tablet)
    app.tap("sync")
    yield app
    assert all(each.is_closed for each in android.resolver.opened)


def pick(app, android, button, path):
    app.tap(button)
    android.pick(path)
    assert app.dialog is None  # nothing is drawn from Android's thread
    app.frames()
    app.settle()
    return app.dialog.words if app.dialog else ""


def test_the_records_are_kept_beside_the_code_that_an_update_replaces(android):
    assert platforms.current.home() == android.folder / "files" / "tablet"


def test_a_file_is_written_over_a_longer_one_and_then_shared(app, android, new_tablet, tmp_path):
    file = tmp_path / "stick.netlift"
    file.write_bytes(b"older" * 10_000)
    assert pick(app, android, "Write a hand-over file", file).startswith("Wrote ")
    assert android.started[0].extras[Intent.EXTRA_TITLE].endswith(f"{date.today()}.netlift")
    other = new_tablet("South boat")
    other.take_over(file)
    assert fish(other.store) == 10
    app.tap("Send it by another app")
    (sending,) = android.started[-1].extras.values()
    assert (sending.action, sending.flags) == (Intent.ACTION_SEND, Intent.FLAG_GRANT_READ_URI_PERMISSION)
    assert sending.type and sending.extras[Intent.EXTRA_STREAM].file == file


@pytest.mark.skipif(sys.platform == "win32", reason="it has no named pipes among its files")
def test_a_document_may_be_a_pipe_either_way(app, android, tmp_path):
    pipe, carried = tmp_path / "cloud", []
    os.mkfifo(pipe)
    far_end = threading.Thread(target=lambda: carried.append(pipe.read_bytes()), daemon=True)
    far_end.start()
    assert pick(app, android, "Write a hand-over file", pipe).startswith("Wrote ")
    far_end.join()
    app.tap("OK")
    threading.Thread(target=pipe.write_bytes, args=carried, daemon=True).start()
    assert ": 0 new" in pick(app, android, "Take a hand-over file", pipe)


def test_a_write_that_fails_says_so_and_leaves_no_part_of_a_file(app, android, tmp_path, monkeypatch):
    file = tmp_path / "stick.netlift"
    android.resolver.far_error = "the upload failed"
    assert "NOT written" in pick(app, android, "Write a hand-over file", file) and not file.exists()
    app.tap("OK")

    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    android.resolver.far_error = ""
    monkeypatch.setattr(os, "fsync", full)
    words = pick(app, android, "Write a hand-over file", file)
    assert words.startswith("No space left on device. The file was NOT written") and not file.exists()


def test_an_older_file_that_cannot_be_opened_is_left_whole(app, android, tmp_path):
    file = tmp_path / "stick.netlift"
    file.write_bytes(b"older")
    android.resolver.refuses = True
    assert "NOT written" in pick(app, android, "Write a hand-over file", file)
    assert file.read_bytes() == b"older"


def test_cancelling_does_nothing_and_a_missing_picker_is_named(app, android):
    for button in ("Write a hand-over file", "Take a hand-over file"):
        app.tap(button)
        android.cancel_picker()
        app.settle()
        assert app.dialog is None and android.resolver.opened == []
    android.has_picker = False
    app.tap("Take a hand-over file")
    assert "picker did not open" in app.dialog.words


def test_a_file_is_taken_and_a_wrong_one_is_refused(app, android, tablet, new_tablet, tmp_path, monkeypatch):
    other, file = new_tablet("South boat"), tmp_path / "attachment.bin"
    add_lift(other.store, add_survey(other.store, "Round Lake"), 1, 7)
    other.hand_over(file)
    assert pick(app, android, "Take a hand-over file", file).startswith("From ")
    assert fish(tablet.store, "Round Lake") == 7
    monkeypatch.setattr(picker, "LARGEST_MB", 1)
    for content, refusal in (
        (b"", "not a hand-over file"),
        (bytes(2 * 1024**2), "over 1 MB"),
        (None, "cannot be read"),
    ):
        file.unlink() if content is None else file.write_bytes(content)
        app.tap("OK")
        assert refusal in pick(app, android, "Take a hand-over file", file)
    assert list((android.folder / "cache").iterdir()) == []


def test_a_chosen_certificate_is_copied_to_where_pairing_can_read_it(app, android, tmp_path):
    (tmp_path / "agency.pem").write_text("a certificate")
    app.tap("pair")
    pick(app, android, "Choose a certificate", tmp_path / "agency.pem")
    copy = android.folder / "cache" / "certificate.pem"
    assert app.find("authority", TextField).text == str(copy) and copy.read_text() == "a certificate"


def test_on_a_desktop_the_apps_own_screen_chooses_the_certificate(drive, tablet, tmp_path):
    (tmp_path / "agency.PEM").touch()
    app = drive(tablet)
    app.tap("sync", "pair", "Choose a certificate")
    app.fill(folder=f"{tmp_path}\n")
    app.tap("agency.PEM")
    assert app.find("authority", TextField).text == str(tmp_path / "agency.PEM")


def test_it_syncs_on_coming_back_to_the_front(app, tablet, server):
    server.pair(tablet)
    assert app.app.dispatch("on_pause") and tablet.outbox.count()
    app.app.dispatch("on_resume")
    app.settle()
    assert tablet.outbox.count() == 0
