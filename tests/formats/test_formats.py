"""What each released format stored must open whole, and still sync."""

import json
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from netlift.store.audit import conflicts
from netlift_app.sync.client import sync
from netlift_server.access.accounts import verify
from netlift_server.folder import restore_backup
from tests.formats.make import every_field
from tests.support.office import PASSWORD
from tests.support.processes import ServerProcess
from tests.support.records import estimate

VERSIONS = sorted(file.parent for file in Path(__file__).parent.glob("*/expected.json"))


def assert_whole(store, version):
    expected, found = json.loads((version / "expected.json").read_text()), every_field(store)
    for record, fields in expected["records"].items():
        assert fields.items() <= found[record].items()
    assert {name: estimate(store, name).estimate for name in expected["estimates"]} == pytest.approx(
        expected["estimates"]
    )
    assert [conflict.field for conflict in conflicts(store, store.survey_named("Long Lake").id)] == ["crew"]


def test_each_released_version_is_there():
    assert [version.name for version in VERSIONS] == ["1", "2"]


@pytest.mark.parametrize("version", VERSIONS, ids=lambda folder: folder.name)
def test_the_databases_open_whole_and_carry_on_syncing(version, tmp_path, new_tablet):
    (tmp_path / "boat").mkdir()
    shutil.copy(version / "tablet.db", tmp_path / "boat")
    tablet = new_tablet("boat")
    assert_whole(tablet.store, version)
    restore_backup(Path(shutil.copy(version / "server.db", tmp_path)), tmp_path / "server")
    with closing(ServerProcess(tmp_path / "server")) as server, server.store() as office:
        tablet.database.set_setting("server", tablet.database.setting("server") | {"url": server.url})
        report = sync(tablet)
        assert (report.sent, report.received, report.refilled) == (1, 0, False)
        assert_whole(office, version)
        assert verify(office.database, "Editor", PASSWORD).may_edit


@pytest.mark.parametrize("version", VERSIONS, ids=lambda folder: folder.name)
def test_the_hand_over_file_opens_whole(version, tablet):
    tablet.take_over(version / "boat.netlift")
    assert_whole(tablet.store, version)
