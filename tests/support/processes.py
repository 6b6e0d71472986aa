"""The installed commands, as real processes."""

import re
import subprocess
import sysconfig
from contextlib import closing
from pathlib import Path

import pytest

from netlift_app.sync.pairing import pair
from netlift_server.access.tablets import new_code
from netlift_server.folder import open_store
from tests.support.systems import IS_WINDOWS

ROOT = Path(__file__).parents[2]


def program(name):
    return str(Path(sysconfig.get_path("scripts"), name))


def run(name, *arguments, succeeds=True, **options):
    done = subprocess.run(
        [program(name), *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=120, **options
    )
    assert (done.returncode == 0) == succeeds, done.stderr
    assert "Traceback" not in done.stderr
    return done.stdout if succeeds else done.stderr


def with_small_disk(limit):
    """A command prefix under which no file can grow past `limit` bytes."""
    if IS_WINDOWS:
        pytest.skip("Windows has no limit on the size of a process's files")
    return ["prlimit", f"--fsize={limit}"]


class ServerProcess:
    def __init__(self, folder, *options):
        self.folder, self.port, self._options = folder, 0, options
        self.start()

    def start(self, prefix=()):
        """On the same port as before."""
        command = [*prefix, program("netlift-server"), "serve", "--data", str(self.folder), "--port", str(self.port)]
        self.process = subprocess.Popen([*command, *self._options], stdout=subprocess.PIPE, text=True)
        self.url = re.search(r"http://\S+", self.process.stdout.readline())[0]
        self.port = int(self.url.rsplit(":", 1)[1])

    def setup_link(self):
        self.process.stdout.readline()
        return self.process.stdout.readline().strip()

    def store(self):
        return closing(open_store(self.folder))

    def code(self, name=""):
        with self.store() as store:
            return new_code(store.database, name)

    def pair(self, tablet, url=None):
        pair(tablet, url or self.url, self.code(tablet.home.name))
        return tablet

    def close(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
