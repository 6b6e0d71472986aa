"""The tablet app, in a real Kivy window drawn offscreen. Every fish of its season has a tag."""

import os
import sqlite3
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import pairwise
from pathlib import Path
from statistics import median, quantiles
from typing import NamedTuple

from benchmarks.reporting import Row, median_seconds, seconds, shown
from benchmarks.seasons import SPECIES, add_season
from netlift.records import Catch, Species
from netlift.store.planning import add_to_plan
from netlift_app.instruments.devices import Arrival
from netlift_app.instruments.readings import Tag
from netlift_app.tablet import Tablet
from tests.support.driver import BETWEEN_TAPS, Driver

# isort: split
from netlift_app.ui.screens.tally.screen import TallyScreen  # once the driver has set Kivy up

FEW_FISH = 1000
FRAME = 1 / 60  # seconds
COUNTED = "Yellow perch"  # it has no protocol, so one tap is one fish

_EMPTY = """
import os, netlift_app.ui
from kivy.app import App
from kivy.core.window import Window

Window.bind(on_flip=lambda *_: print(flush=True) or os._exit(0))
App().run()
"""
# Goes to the estimates as soon as the tally is drawn, and says when they are.
_NETLIFT = """
import os, sys, netlift_app.ui
from kivy.app import App
from kivy.core.window import Window
from netlift_app.cli import main
from netlift_app.ui.widgets.bars import ESTIMATES

def after_frame(*_):
    app = App.get_running_app()
    if app.screen.place != ESTIMATES:
        print(flush=True)
        app.go_to_place(ESTIMATES, app.screen.recorder.lift.survey)
    elif app.screen.shown:
        print(flush=True)
        os._exit(0)

Window.bind(on_flip=after_frame)
main(["--home", sys.argv[1]])
"""


class Taps(NamedTuple):
    """The 95th percentile of each, in seconds."""

    without_frame: float
    plain: float
    tag_read: float
    tagged_fish_saved: float


def start_times(code: str, home: Path) -> list[float]:
    """The time from the launch to the first line printed, and from each line to the next."""
    moments = [time.perf_counter()]
    environment = os.environ | {"SDL_VIDEODRIVER": "offscreen"}
    with subprocess.Popen([sys.executable, "-c", code, home], stdout=subprocess.PIPE, env=environment) as app:
        assert app.stdout
        moments += [time.perf_counter() for _ in app.stdout]
    return [later - earlier for earlier, later in pairwise(moments)]


def p95(durations: list[float]) -> float:
    return quantiles(durations, n=20, method="inclusive")[-1]


def time_tap(app: Driver, name: str, *, painted: bool = True) -> float:
    """From the touch to the painted frame, or only to the redrawn labels."""
    app.wait(BETWEEN_TAPS)
    spot = app.reach(app.find(name))
    start = time.perf_counter()
    app.touch_at(*spot)
    app.paint() if painted else app.frames(1)
    return time.perf_counter() - start


def time_tag_read(app: Driver, tag: str) -> float:
    start = time.perf_counter()
    app.app.attempt(lambda: app.screen.on_arrival(Arrival("Reader", tag, Tag(tag))))
    app.paint()
    return time.perf_counter() - start


def time_taps(app: Driver, count: int) -> Taps:
    app.tap(COUNTED)
    without_frame = [time_tap(app, "unmarked", painted=False) for _ in range(100)]
    plain = [time_tap(app, "unmarked") for _ in range(count)]
    app.tap("Bluegill")
    season = app.tablet.store.season(app.screen.recorder.lift.survey)
    at_large = [catch for _, catch in season.catches_of("Bluegill") if not catch.recaptured]
    reads, saves = [], []
    for number, known in enumerate(at_large[:count]):
        reads.append(time_tag_read(app, known.tag if number % 2 else f"985.{number:012}"))
        app.tap(*(f"key {digit}" for digit in f"{known.length * 10:.0f}"))
        entries = len(app.screen.recorder.entries)
        saves.append(time_tap(app, "unmarked"))  # a known tag makes it a recapture
        assert len(app.screen.recorder.entries) == entries + 1
    app.tap(COUNTED)
    return Taps(p95(without_frame), p95(plain), p95(reads), p95(saves))


def time_taps_while_busy(app: Driver) -> list[float]:
    """Ten a second, for as long as the season is being read in after the start."""
    durations: list[float] = []
    while app.app.worker.busy or len(durations) < 2:
        app.frames(1)
        time.sleep(0.1)
        durations.append(time_tap(app, "unmarked", painted=False))
    return durations


def time_estimates(app: Driver) -> tuple[float, float]:
    """The time to leave a lift and have the figures worked out in the background, and then to open the estimates."""
    lift = app.screen.recorder.lift
    app.tap("unmarked")

    def wait_for(is_ready: Callable[[], object]) -> None:
        while not is_ready():
            time.sleep(FRAME)
            app.frames(1)
        app.frames(3)

    start = time.perf_counter()
    app.screen.go_back()
    wait_for(lambda: not app.app.worker.busy)
    home = time.perf_counter() - start
    app.settle()
    open_estimates = app.find("Estimates").action
    opening = seconds(lambda: (open_estimates(), wait_for(lambda: app.screen.shown)))
    app.tap("back")
    app.app.show(TallyScreen(app.app, lift.id))
    app.settle()
    return home, opening


def make_tablet(home: Path, fish: int) -> Path:
    """One that was stopped in the middle of a lift."""
    with closing(Tablet(home)) as tablet:
        survey = add_season(tablet.store, "Season", fish, tagged=SPECIES)
        add_to_plan(tablet.store, [Species(survey=survey.id, code=COUNTED)])
        tablet.database.set_setting("open_lift", tablet.store.lifts(survey.id)[-1].id)
        tablet.database.set_setting("tally", {"species": COUNTED})
    return home


def add_a_fish(home: Path) -> None:
    with closing(Tablet(home)) as tablet:
        lift = tablet.store.find(tablet.database.setting("open_lift"))
        tablet.store.add(Catch(survey=lift.survey, lift=lift.id, species=COUNTED))


def one_commit(scratch: Path) -> float:
    with closing(sqlite3.connect(scratch / "commit.db", isolation_level=None)) as db:
        db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE taps (n)")
        return median_seconds(lambda: db.execute("INSERT INTO taps VALUES (1)"), 101)


def measure(scratch: Path, *, quick: bool) -> Iterator[Row]:
    fish, taps, runs = (20_000, 20, 1) if quick else (100_000, 60, 3)
    size = f"at {fish:,} tagged fish"
    with closing(Tablet(make_tablet(scratch / "small", FEW_FISH))) as tablet, closing(Driver(tablet)) as app:
        few = time_taps(app, taps)
    home = make_tablet(scratch / "large", fish)
    with closing(Tablet(home)) as tablet, closing(Driver(tablet, settled=False)) as app:
        while_busy = time_taps_while_busy(app)
        app.settle()
        many = time_taps(app, taps)
        to_home, opening = map(median, zip(*(time_estimates(app) for _ in range(runs + 2)), strict=True))

    baseline = f"{shown(one_commit(scratch))}, one commit"
    yield f"A tap {size}, p95, without the frame", shown(many.without_frame), "16 ms", baseline
    for work, at_many, at_few in (
        ("A tap", many.plain, few.plain),
        ("A tag read", many.tag_read, few.tag_read),
        ("The tap that saves that fish", many.tagged_fish_saved, few.tagged_fish_saved),
    ):
        measured = f"{shown(at_many)}, {at_many / at_few:.2f} times"
        yield f"{work} {size}, p95, with the frame", measured, "1.5 times", f"{shown(at_few)} at {FEW_FISH:,} fish"
    yield (
        f"A tap while {fish:,} tagged fish are read in, without the frame: p95; slowest",
        f"{shown(p95(while_busy))}; {shown(max(while_busy))}",
        "no tap waits",
        f"{shown(many.without_frame)} afterwards",
    )
    yield f"From leaving a lift until its figures are all worked out, {size}", shown(to_home), "none", ""
    yield f"Opening the estimates after that lift, {size}", shown(opening), "100 ms", ""
    yield from _starts(home, size, runs)


def _starts(home: Path, size: str, runs: int) -> Iterator[Row]:
    empty = median(start_times(_EMPTY, home)[0] for _ in range(runs))
    starts, firsts = zip(*(start_times(_NETLIFT, home) for _ in range(runs)), strict=True)
    start = median(starts)
    yield f"App start to the tally screen, {size}", shown(start), "1.5 s", f"{shown(empty)}, an empty Kivy app"
    target = "the app's start"
    yield f"The first estimates after that start, {size}", shown(median(firsts)), target, shown(start)
    add_a_fish(home)
    _, first = start_times(_NETLIFT, home)
    yield "The same, with a fish recorded since they were last worked out (one run)", shown(first), target, shown(start)
