"""Sync, with a real server process on loopback."""

import re
import sqlite3
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.reporting import Row, seconds, shown
from benchmarks.seasons import DAYS, add_season, days_records
from netlift.records import Survey
from netlift_app.sync.client import sync
from netlift_app.tablet import Tablet
from tests.support.processes import ServerProcess, program
from tests.support.proxy import Proxy


def time_days_sync(folder: Path, archive: int) -> tuple[float, float]:
    """Seconds and bytes, both ways, for the next day of a usual season."""
    with (
        closing(ServerProcess(folder)) as server,
        closing(Proxy(server.port)) as proxy,
        closing(Tablet(folder / "boat")) as tablet,
    ):
        with server.store() as store:
            for year in range(archive // 20_000):
                add_season(store, f"Archive {year}", 20_000, closed=True)
        survey = add_season(tablet.store, "Season", 10_000)
        sync(server.pair(tablet, proxy.url))
        times, sizes = [], []
        for day in range(DAYS, DAYS + 5):
            tablet.store.add_all(days_records(survey, day, 1000))
            proxy.requests, proxy.replies = [], []
            times.append(seconds(partial(sync, tablet)))
            sizes.append(sum(map(len, proxy.requests + proxy.replies)))
        assert tablet.database.query("SELECT 1 FROM server_estimates")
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


def time_first_sync(folder: Path) -> tuple[float, ...]:
    with (
        closing(ServerProcess(folder)) as server,
        closing(Tablet(folder / "old")) as old,
        closing(Tablet(folder / "new")) as new,
    ):
        survey = add_season(server.pair(old).store, "Season", 100_000)
        (up, up_memory), (down, down_memory) = sync_command(old.home), sync_command(server.pair(new).home)
        assert new.store.season(survey.id).fish == 100_000
        rows = old.database.query("SELECT * FROM changes")
        with closing(sqlite3.connect(folder / "plain.db")) as db:
            db.execute("CREATE TABLE changes (position INTEGER PRIMARY KEY, id UNIQUE, survey, record, digest, body)")
            plain = seconds(
                lambda: db.executemany("INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?)", rows).connection.commit()
            )
        return up, down, max(up_memory, down_memory), peak_megabytes(server.process.pid), plain


def time_many_tablets(folder: Path, at_once: int) -> float:
    with closing(ServerProcess(folder)) as server:
        boats = [server.pair(Tablet(folder / f"boat{number}")) for number in range(50)]
        for day, boat in enumerate(boats):
            survey = boat.store.add_survey(Survey(name="Season"))
            boat.store.add_all(days_records(survey, day, 200))
        with ThreadPoolExecutor(at_once) as pool:
            duration = seconds(lambda: list(pool.map(sync, boats)))
        for boat in boats:
            sync(boat)
            assert boat.store.season(survey.id).fish == 50 * 200
            boat.close()
    return duration


def days_sync(scratch: Path, *, quick: bool) -> Iterator[Row]:
    (usual, size), (large, _) = time_days_sync(scratch / "day", 0), time_days_sync(scratch / "archive", 10**6)
    yield (
        "A day's sync of 1,000 entries, estimates returned",
        f"{shown(usual)}, {size / 1000:.0f} KB",
        "0.5 s, 80 KB",
        "",
    )
    yield (
        "The same with a million records on the server",
        f"{shown(large)}, {large / usual:.2f} times",
        "2 times",
        "the row above",
    )


def first_sync(scratch: Path, *, quick: bool) -> Iterator[Row]:
    up, down, tablet, server, plain = map(
        median, zip(*(time_first_sync(scratch / f"first{n}") for n in range(3)), strict=True)
    )
    yield (
        "A first sync of 100,000 entries: sending; fetching",
        f"{shown(up)}; {shown(down)}",
        "10 s",
        f"{shown(plain)}, `executemany`",
    )
    yield "Its peak memory: tablet; server", f"{tablet:.0f} MB; {server:.0f} MB", "300 MB", ""


def many_tablets(scratch: Path, *, quick: bool) -> Iterator[Row]:
    together, in_turn = time_many_tablets(scratch / "together", 50), time_many_tablets(scratch / "in-turn", 1)
    yield (
        "50 tablets at once, 200 entries each (one run)",
        f"{shown(together)}, no error, nothing lost",
        "no error, nothing lost",
        f"{shown(in_turn)}, one after another",
    )
