"""Sync, with a real server process on loopback."""

import multiprocessing
import re
import sqlite3
import subprocess
from collections.abc import Iterator
from contextlib import closing, suppress
from functools import partial
from multiprocessing.synchronize import Barrier, Semaphore
from pathlib import Path
from statistics import median

from benchmarks.reporting import Row, seconds, shown
from benchmarks.seasons import DAYS, add_season, days_records
from netlift.records import Survey
from netlift_app.sync.client import sync
from netlift_app.tablet import Tablet
from tests.support.processes import ServerProcess, program
from tests.support.proxy import Proxy

ARCHIVED_SEASON = 20_000  # entries
ENTRIES_A_BOAT = 200
GIVE_UP = 600  # seconds


def time_days_sync(folder: Path, archive: int) -> tuple[float, float]:
    """Seconds and bytes, both ways, for the next day of a usual season."""
    with (
        closing(ServerProcess(folder)) as server,
        closing(Proxy(server.port)) as proxy,
        closing(Tablet(folder / "boat")) as tablet,
    ):
        with server.store() as store:
            for year in range(archive // ARCHIVED_SEASON):
                add_season(store, f"Archive {year}", ARCHIVED_SEASON, closed=True)
        survey = add_season(tablet.store, "Season", 10_000)
        sync(server.pair(tablet, proxy.url))
        times, sizes = [], []
        for day in range(DAYS, DAYS + 5):
            tablet.store.add_all(days_records(survey, day, 1000))
            proxy.requests, proxy.replies = [], []
            times.append(seconds(partial(sync, tablet)))
            sizes.append(sum(map(len, proxy.requests + proxy.replies)))
            assert tablet.server_estimates.current(survey.id, "Bluegill"), "the reply came without estimates"
    return median(times), median(sizes)


def peak_megabytes(pid: int) -> float:
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) / 1024 if found else 0


def sync_command(home: Path) -> tuple[float, float]:
    """The whole process: its seconds, and its peak memory as last seen."""
    peak = 0.0

    def watch() -> None:
        nonlocal peak
        with subprocess.Popen([program("netlift-app"), "sync", "--home", home], stdout=subprocess.DEVNULL) as process:
            while process.returncode is None:
                peak = max(peak, peak_megabytes(process.pid))
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.05)
        assert process.returncode == 0

    return seconds(watch), peak


def time_first_sync(folder: Path, entries: int) -> tuple[float, ...]:
    with (
        closing(ServerProcess(folder)) as server,
        closing(Tablet(folder / "old")) as old,
        closing(Tablet(folder / "new")) as new,
    ):
        survey = add_season(server.pair(old).store, "Season", entries)
        (up, up_memory), (down, down_memory) = sync_command(old.home), sync_command(server.pair(new).home)
        assert new.store.season(survey.id).fish == entries
        rows = old.database.query("SELECT * FROM changes")
        with closing(sqlite3.connect(folder / "plain.db")) as db:
            db.execute("CREATE TABLE changes (position INTEGER PRIMARY KEY, id UNIQUE, survey, record, digest, body)")
            plain = seconds(
                lambda: db.executemany("INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?)", rows).connection.commit()
            )
        return up, down, max(up_memory, down_memory), peak_megabytes(server.process.pid), plain


def sync_twice(home: Path, turns: Semaphore, everyone: Barrier) -> None:
    """One tablet's process. The first sync sends its entries, and the second fetches those that were sent after it."""
    try:
        with closing(Tablet(home)) as tablet:
            everyone.wait()
            for _ in range(2):
                with turns:
                    sync(tablet)
                everyone.wait()
    except Exception:
        everyone.abort()
        raise


def time_many_tablets(folder: Path, tablets: int, at_once: int) -> float:
    """From when every tablet's process has started until all hold everything."""
    homes = [folder / f"boat{number}" for number in range(tablets)]
    with closing(ServerProcess(folder)) as server:
        for day, home in enumerate(homes):
            with closing(server.pair(Tablet(home))) as boat:
                survey = boat.store.add_survey(Survey(name="Season"))
                boat.store.add_all(days_records(survey, day, ENTRIES_A_BOAT))
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload([__name__])
        turns, everyone = context.Semaphore(at_once), context.Barrier(tablets + 1, timeout=GIVE_UP)
        processes = [context.Process(target=sync_twice, args=(home, turns, everyone), daemon=True) for home in homes]
        for process in processes:
            process.start()
        everyone.wait()
        duration = seconds(everyone.wait) + seconds(everyone.wait)
        for process in processes:
            process.join()
    for home in homes:
        with closing(Tablet(home)) as boat:
            assert sum(boat.store.fish_in(lift.id) for lift in boat.store.lifts(survey.id)) == tablets * ENTRIES_A_BOAT
    return duration


def days_sync(scratch: Path, *, quick: bool) -> Iterator[Row]:
    archive = 60_000 if quick else 1_000_000
    usual, size = time_days_sync(scratch / "day", 0)
    large, _ = time_days_sync(scratch / "archive", archive)
    yield (
        "A day's sync of 1,000 entries, estimates returned",
        f"{shown(usual)}, {size / 1000:.0f} KB",
        "0.5 s, 80 KB",
        "",
    )
    yield (
        f"The same with {archive:,} more records on the server",
        f"{shown(large)}, {large / usual:.2f} times",
        "2 times",
        "the row above",
    )


def first_sync(scratch: Path, *, quick: bool) -> Iterator[Row]:
    entries, runs = (50_000, 1) if quick else (100_000, 3)
    measured = [time_first_sync(scratch / f"first{run}", entries) for run in range(runs)]
    up, down, tablet, server, plain = map(median, zip(*measured, strict=True))
    yield (
        f"A first sync of {entries:,} entries{' (one run)' if quick else ''}: sending; fetching",
        f"{shown(up)}, {up / plain:.0f} times; {shown(down)}, {down / plain:.0f} times",
        "10 s, 10 times",
        f"{shown(plain)}, `executemany`",
    )
    yield "Its peak memory: tablet; server", f"{tablet:.0f} MB; {server:.0f} MB", "300 MB", ""


def many_tablets(scratch: Path, *, quick: bool) -> Iterator[Row]:
    tablets = 16 if quick else 50
    together = time_many_tablets(scratch / "together", tablets, at_once=tablets)
    in_turn = time_many_tablets(scratch / "in-turn", tablets, at_once=1)
    yield (
        f"{tablets} tablets at once, each a process with {ENTRIES_A_BOAT} entries, until all hold everything (one run)",
        f"{shown(together)}, {together / in_turn:.2f} times",
        "no slower",
        f"{shown(in_turn)}, one after another",
    )
