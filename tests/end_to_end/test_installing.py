"""Installing as users do, into clean environments."""

import configparser
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from netlift import __version__
from tests.support.office import signed_in
from tests.support.papers import PLUMMERS
from tests.support.processes import ROOT
from tests.support.records import analyse, load
from tests.support.systems import IS_WINDOWS, wine_lacks

PACKAGES = {"netlift": "shared", "netlift_app": "mobile", "netlift_server": "server"}
# Opens the app as its own entry point does, and reports what it shows once the estimate is there.
WATCH = """
import importlib.util, runpy, sys
import netlift_app.ui
from kivy.app import App
from kivy.clock import Clock
from netlift_app.ui.screens.estimates import EstimatesScreen

def look(_):
    app = App.get_running_app()
    if not isinstance(app.screen, EstimatesScreen):
        app.screen.recorder.record()
        app.syncing.start()
        app.show(EstimatesScreen(app, app.screen.recorder.lift.survey))
    elif app.screen.shown and not app.syncing.running:
        print(round(app.screen.shown.estimates[0].estimate), app.syncing.words)
        print([name for name in ("scipy", "flask") if importlib.util.find_spec(name)])
        app.stop()

Clock.schedule_interval(look, 0.2)
runpy.run_path("main.py", run_name="__main__")
"""


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=500, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def clean_environment(folder, *to_install):
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    run(sys.executable, "-m", "pip", "--python", folder, "install", "--no-compile", *to_install)
    return folder / ("Scripts" if IS_WINDOWS else "bin")


@wine_lacks("CopyFile2, which Python calls in a clean environment")
def test_the_wheel_holds_every_file_and_runs_the_demo_from_an_empty_folder(tmp_path):
    source = tmp_path / "source"
    for folder in PACKAGES.values():
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__", "*.egg-info"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    wanted = {
        f.relative_to(source / top).as_posix()
        for name, top in PACKAGES.items()
        for f in (source / top / name).rglob("*.*")
    }
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, source)
    wheel = tmp_path / f"netlift-{__version__}-py3-none-any.whl"
    assert wanted <= set(zipfile.ZipFile(wheel).namelist())

    programs = clean_environment(tmp_path / "clean", wheel)
    (tmp_path / "empty").mkdir()
    command = [programs / "netlift-server", "demo", "--data", "demo", "--port", "0", "--no-app"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=tmp_path / "empty") as demo:
        try:
            url, _, link = (demo.stdout.readline().split()[-1] for _ in range(3))
            browser, home = signed_in(link)
            page = url + re.search(r'href="(/surveys/\w+)">Island', home)[1]
            assert "6,286" in browser.get(page).text
            assert browser.get(page + "/download?format=pdf").content.startswith(b"%PDF")
        finally:
            demo.kill()


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the app's folder by the XDG rules")
def test_the_staged_android_app_runs_on_the_specs_requirements_alone(tmp_path, new_tablet, server):
    spec = configparser.ConfigParser(interpolation=None)
    spec.read(ROOT / "mobile" / "buildozer.spec")
    android_only = {"python3", "sqlite3", "openssl", "pyjnius", "android"}
    programs = clean_environment(
        tmp_path / "clean", "--no-deps", *set(spec["app"]["requirements"].split(",")) - android_only
    )
    run(sys.executable, ROOT / "scripts" / "stage-android", tmp_path / "staged")
    assert (tmp_path / "staged" / spec["app"]["icon.filename"].split("/", 1)[1]).is_file()

    tablet = server.pair(new_tablet("Netlift/tablet"))
    load(tablet.store, PLUMMERS, "Plummers")
    tablet.database.set_setting("open_lift", analyse(tablet.store, "Plummers").season.recorded_lifts[-1].lift.id)
    environment = os.environ | {"XDG_DATA_HOME": str(tmp_path), "SDL_VIDEODRIVER": "offscreen", "PYTHONPATH": ""}
    shown, absent = run(programs / "python", "-c", WATCH, cwd=tmp_path / "staged", env=environment).splitlines()
    assert shown.startswith(f"{round((5_591_799 + 2843) / 738)} Synced")  # one more fish on Workman's last day
    assert absent == "[]"
