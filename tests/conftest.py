import json
from contextlib import closing

import pytest
from hypothesis import settings

from netlift import cli
from netlift_app.tablet import Tablet
from netlift_server import sync_estimates
from netlift_server.folder import open_store
from tests.support.office import Office
from tests.support.processes import ServerProcess

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _syncs_wait_for_estimates(monkeypatch):
    """So that what a reply holds does not depend on how busy the machine is."""
    monkeypatch.setattr(sync_estimates, "PATIENCE", 60)


@pytest.fixture
def store(tmp_path):
    with closing(open_store(tmp_path / "store")) as opened:
        yield opened


@pytest.fixture
def new_tablet(tmp_path):
    opened = []

    def make(name):
        opened.append(Tablet(tmp_path / name))
        return opened[-1]

    yield make
    for each in opened:
        each.close()


@pytest.fixture
def tablet(new_tablet):
    return new_tablet("tablet")


@pytest.fixture
def server(tmp_path):
    with closing(ServerProcess(tmp_path / "server")) as running:
        yield running


@pytest.fixture
def office(tmp_path):
    with closing(Office(tmp_path / "office")) as opened:
        yield opened


@pytest.fixture
def android(monkeypatch, tmp_path):
    """Puts the app on a simulated Android tablet. Ask for it before `drive`, so that the app stops first."""
    from tests.support.android.device import Device

    device = Device(tmp_path / "android", monkeypatch)
    yield device
    assert device.misuses == []


@pytest.fixture
def drive(new_tablet):
    """Starts the app on a tablet. Starting it again closes the one before.

    It asks for `new_tablet` so that the app stops before the tablets close: closing a database under a thread that is
    using it crashes Python.
    """
    from tests.support.driver import Driver

    running = []

    def start(*arguments):
        if running:
            running.pop().close()
        running.append(Driver(*arguments))
        return running[0]

    yield start
    for driver in running:
        driver.close()


class NetliftCommand:
    """`netlift`, on a file or on text or bytes that are first saved as one."""

    def __init__(self, folder, capsys):
        self._folder, self._capsys = folder, capsys

    def run(self, sheet, *options, command="estimate"):
        if isinstance(sheet, str | bytes):
            (self._folder / "sheet").write_bytes(sheet.encode() if isinstance(sheet, str) else sheet)
            sheet = self._folder / "sheet"
        self._capsys.readouterr()
        status = cli.main([command, str(sheet), *map(str, options)])
        self.out, self.err = self._capsys.readouterr()
        return status

    def json(self, sheet, *options, **command):
        assert self.run(sheet, *options, "--format", "json", **command) == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)

    def only(self, sheet, *options):
        (species,) = self.json(sheet, *options)["species"]
        return species

    def refusal(self, sheet, *options, **command):
        assert self.run(sheet, *options, **command) == 1
        assert not self.out
        return self.err


@pytest.fixture
def netlift(tmp_path, capsys):
    return NetliftCommand(tmp_path, capsys)
