"""Release 1, taken from its commit, and today's code sync with each other as real processes."""

import io
import json
import os
import re
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing, contextmanager

import pytest

from netlift.records import Outline, Remarks, Survey
from netlift.store.outlines import outline_of, save_outline
from netlift_app.tablet import Tablet
from netlift_server import moving
from netlift_server.folder import open_store
from tests.support.map_files import SHORE
from tests.support.processes import ROOT
from tests.support.records import day

RELEASE_1 = "3cf11730c3f2ea5740eacaee81a5769bccf9eeed"
PACKAGES = ("shared", "mobile", "server")
SURVEY = "Long Lake 2026"


class Release:
    def __init__(self, root):
        self._options = {
            "env": os.environ | {"PYTHONPATH": os.pathsep.join(str(root / name) for name in PACKAGES)},
            "cwd": root,
            "encoding": "utf-8",
        }
        assert self.python("-c", "import netlift; print(netlift.__file__)").startswith(str(root))

    def python(self, *arguments):
        done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, timeout=120, **self._options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    @contextmanager
    def serving(self, folder):
        command = [sys.executable, "-m", "netlift_server", "serve", "--data", str(folder), "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, **self._options) as process:
            try:
                yield next(found[0] for line in process.stdout if (found := re.search(r"http://\S+", line)))
            finally:
                process.kill()

    def code(self, folder):
        script = (
            "import pathlib, sys; from netlift_server import folder; from netlift_server.access import tablets;"
            "print(tablets.new_code(folder.open_store(pathlib.Path(sys.argv[1])).database))"
        )
        return self.python("-c", script, folder).strip()


class Boat:
    def __init__(self, release, home):
        self._release, self._home = release, home

    def run(self, *arguments):
        return self._release.python("-m", "netlift_app", "--home", self._home, *arguments)

    def record(self, number, count, survey=SURVEY):
        sheet = self._home.with_suffix(".csv")
        sheet.write_text(f"date,station,species,count\n{day(number)},1,Pike,{count}\n")
        self.run("import", sheet, "--survey", survey)

    def fish(self, survey=SURVEY):
        (species,) = json.loads(self.run("estimates", "--survey", survey, "--format", "json"))["species"]
        return species["handled"]

    def records(self):
        return records_in(self._home / "tablet.db")


def records_in(path):
    with closing(sqlite3.connect(path)) as database:
        rows = database.execute("SELECT id, survey, in_conflict, fields FROM records")
        return {row[:3]: json.loads(row[3]) for row in rows}


@pytest.fixture(scope="module")
def releases(tmp_path_factory):
    try:
        subprocess.run(["git", "cat-file", "-e", RELEASE_1], cwd=ROOT, capture_output=True, check=True)
    except (FileNotFoundError, subprocess.CalledProcessError):
        pytest.skip("This copy has no git history to take release 1 from.")
    command = ["git", "archive", "--format=zip", RELEASE_1, *PACKAGES]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True)
    root = tmp_path_factory.mktemp("release-1")
    with zipfile.ZipFile(io.BytesIO(archive.stdout)) as files:
        files.extractall(root)
    return {"release 1": Release(root), "today": Release(ROOT)}


@pytest.mark.parametrize("server_runs", ["release 1", "today"])
def test_tablets_of_both_releases_sync_through_a_server_of_either(releases, tmp_path, server_runs):
    server, folder = releases[server_runs], tmp_path / "server"
    old, new = Boat(releases["release 1"], tmp_path / "old"), Boat(releases["today"], tmp_path / "new")
    with server.serving(folder) as url:
        for boat in (old, new):
            boat.run("pair", url, server.code(folder))
            boat.record(1, 1)  # one sheet, imported on both while apart
        with closing(Tablet(tmp_path / "new")) as tablet:  # a kind of record that release 1 does not know
            tablet.store.add(Remarks(survey=tablet.store.survey_named(SURVEY).id, remarks="A cold spring."))
        old.record(2, 20)
        new.record(3, 300)
        for boat in (old, new, old):
            boat.run("sync")
    assert (old.fish(), new.fish()) == (321, 321)
    assert old.records() == new.records() == records_in(folder / "server.db")


def test_a_release_1_tablet_passes_an_outline_and_remarks_on_and_is_not_troubled_by_them(releases, tmp_path):
    server, folder = releases["today"], tmp_path / "server"
    old = Boat(releases["release 1"], tmp_path / "old")
    with server.serving(folder) as url, closing(open_store(folder)) as office:
        survey = office.add_survey(Survey(name=SURVEY, lake="Long Lake"))
        outline = save_outline(office, "Long Lake", Outline(basins=[[SHORE[:-1]]], hectares=90))
        remarks = office.add(Remarks(survey=survey.id, remarks="🐟" * 20_000))
        old.run("pair", url, server.code(folder))
        old.record(1, 20)
        assert "refused" not in old.run("sync")
        assert office.season(survey.id).fish == 20
    assert old.records() == records_in(folder / "server.db")
    assert "cannot be read" not in old.run("estimates", "--survey", SURVEY, "--format", "json")
    old.run("handover-out", tmp_path / "old.netlift")
    with closing(Tablet(tmp_path / "new")) as new:
        new.take_over(tmp_path / "old.netlift")
        assert outline_of(new.store, survey) == outline
        assert new.store.season(survey.id).remarks == remarks


def test_a_release_1_tablet_sees_a_merge_and_a_move_and_loses_nothing_by_them(releases, tmp_path):
    server, folder = releases["today"], tmp_path / "server"
    old = Boat(releases["release 1"], tmp_path / "old")
    with server.serving(folder) as url, closing(open_store(folder)) as office:
        old.run("pair", url, server.code(folder))
        old.record(1, 1)
        old.record(2, 20, "Long L")
        old.record(3, 300, "Round Lake")
        old.run("sync")
        long, misnamed, round_ = map(office.survey_named, (SURVEY, "Long L", "Round Lake"))
        moving.merge_surveys(office, misnamed, long)
        moving.move(office, long, moving.records_of_days(office, long.id, day(1), day(1)), round_)
        old.record(4, 4000, "Long L")
        old.run("sync")
    assert (old.fish(), old.fish("Round Lake")) == (4020, 301)
    assert old.records() == records_in(folder / "server.db")
