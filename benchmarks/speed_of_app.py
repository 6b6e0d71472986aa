"""The tablet app, in a real Kivy window drawn offscreen."""

import os
import sqlite3
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from statistics import median, quantiles

from benchmarks.reporting import Row, median_seconds, seconds, shown
from benchmarks.seasons import add_season
from netlift_app.tablet import Tablet
from tests.support.driver import Driver

_SAY_WHEN_DRAWN = """
import os, sys, netlift_app.ui
from kivy.core.window import Window
Window.bind(on_flip=lambda *_: print(flush=True) or os._exit(0))
"""
_NETLIFT = _SAY_WHEN_DRAWN + "from netlift_app.cli import main; main(['--home', sys.argv[1]])"
_EMPTY = _SAY_WHEN_DRAWN + "from kivy.app import App; App().run()"


def start_time(code: str, home: Path) -> float:
    start = time.perf_counter()
    environment = os.environ | {"SDL_VIDEODRIVER": "offscreen"}
    with subprocess.Popen([sys.executable, "-c", code, home], stdout=subprocess.PIPE, env=environment) as app:
        assert app.stdout and app.stdout.readline()
        return time.perf_counter() - start


def tap_p95(app: Driver) -> float:
    """From the touch to the redrawn labels. Painting the frame is the graphics chip's work, and is left out."""

    def tap() -> None:
        app.touch(button)
        app.frames(1)

    button = app.find("unmarked")
    return quantiles([seconds(tap) for _ in range(300)], n=20)[-1]


def open_estimates(app: Driver) -> float:
    """Just after a lift, so that nothing worked out before it can be shown."""
    app.tap("unmarked", "back")
    action = app.find("Estimates").action

    def show() -> None:
        action()
        while app.screen.shown is None:
            time.sleep(0.001)
            app.frames(1)
        app.frames(3)

    duration = seconds(show)
    app.tap("back")
    app.screen._tally(app.tablet.store.lifts(app.screen._survey_id)[-1])
    app.settle()
    return duration


def measure(scratch: Path, *, quick: bool) -> Iterator[Row]:
    taps = {}
    for fish in (1000, 100_000):
        with closing(Tablet(scratch / f"app-{fish}")) as tablet:
            survey = add_season(tablet.store, "Season", fish)
            tablet.database.set_setting("open_lift", tablet.store.lifts(survey.id)[-1].id)
        start = median(start_time(_NETLIFT, tablet.home) for _ in range(5))
        with closing(Tablet(tablet.home)) as tablet:
            cold = seconds(partial(tablet.store.season, survey.id))
            with closing(Driver(tablet)) as app:
                taps[fish] = tap_p95(app)
                estimates = median(open_estimates(app) for _ in range(7))
    with closing(sqlite3.connect(scratch / "commit.db", isolation_level=None)) as db:
        db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE taps (n)")
        commit = median_seconds(lambda: db.execute("INSERT INTO taps VALUES (1)"), 101)
    empty = median(start_time(_EMPTY, scratch) for _ in range(5))
    ratio = f"{taps[100_000] / taps[1000]:.2f} times that at 1,000 fish"
    yield (
        "A tap at 100,000 fish, p95",
        f"{shown(taps[100_000])}, {ratio}",
        "16 ms, 1.5 times",
        f"{shown(commit)}, one commit",
    )
    yield "App start to the tally screen", shown(start), "1.5 s", f"{shown(empty)}, an empty Kivy app"
    yield "Opening the estimates after a lift", shown(estimates), "100 ms", ""
    yield "Reading that season in, once after each start (one run)", shown(cold), "none", ""
