"""Network shares, files that are open elsewhere, and the registry's idea of a file's type."""

import mimetypes
from contextlib import closing
from pathlib import Path

import pytest

from netlift.files import replacing
from netlift_server import cli
from netlift_server.folder import open_store
from tests.support.records import add_lift, add_survey, fish
from tests.support.systems import only_on_windows


@pytest.fixture
def command(office):
    add_lift(office.store, add_survey(office.store), 1, 5)
    return lambda *words, data=office.folder: cli.main([*map(str, words), "--data", str(data)])


def assert_backs_up_and_restores(command, folder):
    folder.mkdir()
    assert command("backup", "--out", folder / "backup.db") == 0
    assert command("restore", folder / "backup.db", data=folder / "restored") == 0
    with closing(open_store(folder / "restored")) as restored:
        assert fish(restored) == 5


def test_a_backup_in_a_folder_whose_name_means_something_in_a_uri(command, tmp_path):
    assert_backs_up_and_restores(command, tmp_path / "Lac Écho #2 100%41 &mode=rwc")


@only_on_windows
def test_a_backup_on_a_network_share(command, tmp_path):
    shared = Path(rf"\\localhost\{tmp_path.drive[0]}$", *tmp_path.parts[1:])
    if not shared.exists():
        pytest.skip("this computer does not share its drive")
    assert_backs_up_and_restores(command, shared / "share")


@only_on_windows
@pytest.mark.parametrize("words", [["backup"], ["export", "--survey", "Long Lake", "--format", "csv"]])
def test_a_file_that_is_open_elsewhere_is_named_and_kept(command, tmp_path, capsys, words):
    out = tmp_path / "out" / "catch.csv"
    out.parent.mkdir()
    out.write_text("last week's")
    with out.open():
        assert command(*words, "--out", out) == 1
    assert f"{out}: It is open in another program" in capsys.readouterr().err
    assert [file.read_text() for file in out.parent.iterdir()] == ["last week's"]
    assert command(*words, "--out", out) == 0


def test_a_failure_to_write_names_the_file_and_not_its_draft(tmp_path):
    folder = tmp_path / "memory stick"
    folder.mkdir()
    with pytest.raises(FileNotFoundError) as raised, replacing(folder / "catch.csv") as draft:
        folder.rmdir()
        draft.write_text("")
    assert raised.value.filename == str(folder / "catch.csv")


def test_static_files_keep_their_types_whatever_the_registry_says(office, monkeypatch):
    mimetypes.init()
    expected = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
    for suffix in expected:
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    folder = Path(office.app.static_folder)
    for file in folder.rglob("*.*"):
        with office.client.get(f"/static/{file.relative_to(folder).as_posix()}") as response:
            assert response.mimetype == expected[file.suffix]
