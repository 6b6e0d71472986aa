"""The app as its own process on an X server, worked by xdotool."""

import os
import subprocess
import time

import pytest

from netlift.records import Mark, Species
from netlift.store.planning import add_to_plan
from tests.support.processes import program
from tests.support.records import add_lift, add_survey
from tests.support.systems import windows_lacks

pytestmark = windows_lacks("X server")


@pytest.fixture
def display():
    """The environment of a program that is to use it."""
    with subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp"], stdout=subprocess.PIPE
    ) as x:
        yield os.environ | {"DISPLAY": f":{int(x.stdout.readline())}", "SDL_VIDEODRIVER": "x11"}
        x.terminate()


def wait_for(condition):
    deadline = time.monotonic() + 45
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_two_hundred_fish_at_ten_taps_a_second_then_a_kill(display, tablet, drive):
    store = tablet.store
    survey = add_survey(store)
    add_to_plan(store, [Species(survey=survey.id, code="Bluegill"), Mark(survey=survey.id, code="LP")])
    lift = add_lift(store, survey, 1)
    tablet.database.set_setting("open_lift", lift.id)
    model, places = drive(tablet), {}  # the same layout offscreen tells where the keys are
    for name in ("unmarked", "recapture"):
        x, y = model.find(name).center
        places[name] = ["mousemove", str(int(x)), str(800 - int(y)), "click", "1"]

    def xdotool(*words):
        subprocess.run(["xdotool", *words], env=display, check=True, timeout=120)

    def entries():
        return store.entries(lift.id)

    with subprocess.Popen([program("netlift-app"), "--home", tablet.home], env=display) as app:
        try:
            # A key that counts no fish shows when the app is listening.
            wait_for(lambda: xdotool("mousemove", "100", "130", "click", "1") or tablet.database.setting("tally"))
            taps = ["recapture" if fish % 5 == 4 else "unmarked" for fish in range(200)]
            # xdotool leaves 100 ms after each click.
            xdotool(*(word for tap in taps for word in places[tap]))
            xdotool("search", "--class", "python", "windowfocus", "--sync")  # no window manager does it
            xdotool("type", "--delay", "5", "985121012345678")
            xdotool("key", "Return")
            wait_for(lambda: entries() and entries()[-1].tag)
        finally:
            app.kill()
    assert [entry.mark for entry in entries()] == ["", "", "", "", "LP"] * 40 + [""]
    assert entries()[-1].tag == "985121012345678"
    assert "201 fish in this lift" in drive(tablet).words()


def test_the_demo_opens_the_app_already_paired(display, tmp_path, new_tablet):
    command = [program("netlift-server"), "demo", "--data", tmp_path, "--port", "0"]
    with subprocess.Popen(command, env=display, stdout=subprocess.DEVNULL, start_new_session=True) as demo:
        try:
            search = ["xdotool", "search", "--onlyvisible", "--class", "python"]
            wait_for(lambda: subprocess.run(search, env=display, capture_output=True).stdout)
        finally:
            os.killpg(demo.pid, 9)
    tablet = new_tablet("tablet")
    assert [survey.lake for survey in tablet.store.surveys()] == ["Island Lake", "Plummers Lake", "Simulated Lake"]
    assert (tablet.store.author, tablet.outbox.count()) == ("Demo boat", 0)
