"""Record offline, sync, watch the estimate, download the season: with a real window, server and commands."""

import csv
import io
import json
import os
import re
import subprocess

import pytest

from tests.support.office import signed_in
from tests.support.papers import ISLAND, ISLAND_LESLIE, PLUMMERS, PLUMMERS_SCHNABEL
from tests.support.processes import program, run
from tests.support.systems import windows_lacks


def batch(app, digits, *taps):
    app.tap("keypad", "count", *(f"key {digit}" for digit in digits), *taps, "close")


def test_lifts_entered_offline_give_one_estimate_on_the_tablet_in_the_reply_and_in_the_download(drive, tablet, server):
    app = drive(tablet)
    app.tap("New survey")
    app.fill(name="Long Lake", stations="1-4", marks="LP")
    app.tap("save", "Bluegill", "Done", "day before", "station 1")
    batch(app, "98", "unmarked")
    app.tap("unmarked", "unmarked", "dead", "dead unmarked", "back", "day after", "station 2")
    batch(app, "40", "unmarked")
    batch(app, "8", "recapture")
    app.tap("recapture", "dead", "mark LP", "back", "Estimates")
    chapman, schnabel = 50 * 100 / 11, 50 * 100 / 10
    assert "500 bluegill" in app.words()
    assert "Schnabel by maximum likelihood\n500\n" in app.words()  # on one day, it is Petersen's estimate
    assert "Schnabel-Chapman\n455\n" in app.words()
    assert "Schnabel\n500\n" in app.words()
    assert "Includes unsent lifts" in app.words()

    app.tap("sync", "pair")
    app.fill(link=run("netlift-server", "pair", "--data", server.folder, "--address", server.url).strip())
    app.tap("save")
    assert "0 changes unsent" in app.words()
    app.tap("back")
    assert "From the server" in app.words()
    assert "500 bluegill" in app.words()
    survey = tablet.store.survey_named("Long Lake").id
    replied = tablet.server_estimates.current(survey, "Bluegill")
    assert [replied[m].estimate for m in ("schnabel-chapman", "schnabel", "leslie")] == [chapman, schnabel, None]

    browser, _ = signed_in(server.setup_link())
    daily = browser.get(f"{server.url}/surveys/{survey}/download?format=daily").text
    last = {row["method"]: row["estimate"] for row in csv.DictReader(io.StringIO(daily))}
    assert (float(last["schnabel-chapman"]), float(last["schnabel"])) == (chapman, schnabel)

    server.close()
    app.tap("back", "station 3", "unmarked", "back", "sync")
    assert f"The server at {server.url} cannot be reached; your records are safe on this tablet." in app.words()
    assert tablet.store.season(survey).fish == 152


def test_a_sheet_split_between_two_tablets_gives_the_published_estimates_everywhere(tmp_path, server):
    header, *rows = PLUMMERS.read_text().splitlines()
    homes = [tmp_path / "north", tmp_path / "south"]
    for home, half in zip(homes, (rows[::2], rows[1::2]), strict=True):
        (tmp_path / "half.csv").write_text("\n".join([header, *half]))
        run("netlift-app", "import", tmp_path / "half.csv", "--survey", "Plummers Lake", "--home", home)
        run("netlift-app", "--home", home, "pair", server.url, server.code())
    run("netlift-server", "import", ISLAND, "--survey", "Island Lake", "--data", server.folder)
    for home in (*homes, homes[0]):
        run("netlift-app", "sync", "--home", home)

    for name, method, published in (
        ("Plummers Lake", "schnabel", PLUMMERS_SCHNABEL),
        ("Island Lake", "leslie", ISLAND_LESLIE),
    ):
        options = ["--survey", name, "--method", method, "--format", "json"]
        run("netlift-server", "export", *options, "--out", tmp_path / "out.json", "--data", server.folder)
        at_office = json.loads((tmp_path / "out.json").read_text())
        assert at_office["species"][0]["estimate"] == pytest.approx(published)
        assert [json.loads(run("netlift-app", "estimates", *options, "--home", home)) for home in homes] == [
            at_office
        ] * 2

    server.close()
    sentence = run("netlift-app", "sync", "--home", homes[0], succeeds=False)
    assert (
        sentence
        == f"netlift-app: The server at {server.url} cannot be reached; your records are safe on this tablet.\n"
    )


@windows_lacks("session without a display")
def test_with_no_display_the_demo_serves_the_office_and_says_so(tmp_path):
    bare = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER")
    }
    command = [program("netlift-server"), "demo", "--data", tmp_path, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=bare) as demo:
        try:
            said = [demo.stdout.readline() for _ in range(4)]
            assert "no display" in said[3]
            browser, home = signed_in(said[2].strip())
            for name, figure in (
                ("Island Lake", "6,286"),
                ("Plummers Lake", "7,587"),
                ("Simulated Lake", "Simulated data"),
            ):
                page = re.search(rf'href="(/surveys/\w+)">{name}', home)[1]
                assert figure in browser.get(said[0].split()[-1] + page).text
        finally:
            demo.kill()
    assert "no display" in run("netlift-app", "--home", tmp_path / "tablet", succeeds=False, env=bare)


def test_the_demo_never_goes_into_real_data(tmp_path):
    run("netlift-server", "import", ISLAND, "--survey", "Real", "--data", tmp_path)
    assert "real surveys" in run("netlift-server", "demo", "--data", tmp_path, "--no-app", succeeds=False)
