"""Sync and the office, with a real server process on loopback."""

import re
import sqlite3
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.reporting import Row, median_seconds, seconds, shown
from benchmarks.seasons import DAYS, add_season, days_records
from netlift.records import Survey
from netlift_app.sync.client import sync
from netlift_app.tablet import Tablet
from tests.support.office import signed_in
from tests.support.processes import ServerProcess, program
from tests.support.proxy import Proxy


def days_sync(folder: Path, archive: int) -> tuple[float, float]:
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


def first_sync(folder: Path) -> tuple[float, ...]:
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


def many_tablets(folder: Path, at_once: int) -> float:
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


def office(folder: Path, fish: int) -> tuple[float, float, float]:
    """A survey's page just after a sync has changed it, the first page after a start, and the workbook."""
    with closing(ServerProcess(folder)) as server, server.store() as store:
        survey = add_season(store, "Season", fish)
        browser, _ = signed_in(server.setup_link())

        def fetch(path: str = "") -> None:
            browser.get(f"{server.url}/surveys/{survey.id}{path}").raise_for_status()

        cold, pages = seconds(fetch), []
        for day in range(DAYS, DAYS + 5):
            store.add_all(days_records(survey, day, 200))
            pages.append(seconds(fetch))
        return median(pages), cold, median_seconds(partial(fetch, "/download?format=xlsx"), 3)


def fish_table(folder: Path, fish: int) -> tuple[float, float]:
    """The Fish tab just after a sync has changed the survey, and then filtered by a range and sorted."""
    with closing(ServerProcess(folder)) as server, server.store() as store:
        survey = add_season(store, "Season", fish)
        browser, _ = signed_in(server.setup_link())

        def fetch(query: str = "") -> None:
            browser.get(f"{server.url}/surveys/{survey.id}/fish{query}").raise_for_status()

        fetch()
        after_a_sync = []
        for day in range(DAYS, DAYS + 5):
            store.add_all(days_records(survey, day, 200))
            after_a_sync.append(seconds(fetch))
        return median(after_a_sync), median_seconds(partial(fetch, "?length=5+to+8&sort=length"), 5)


def measure(scratch: Path) -> Iterator[Row]:
    (usual, size), (large, _) = days_sync(scratch / "day", 0), days_sync(scratch / "archive", 10**6)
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

    up, down, tablet, server, plain = map(
        median, zip(*(first_sync(scratch / f"first{n}") for n in range(3)), strict=True)
    )
    yield (
        "A first sync of 100,000 entries: sending; fetching",
        f"{shown(up)}; {shown(down)}",
        "10 s",
        f"{shown(plain)}, `executemany`",
    )
    yield "Its peak memory: tablet; server", f"{tablet:.0f} MB; {server:.0f} MB", "300 MB", ""

    together, in_turn = many_tablets(scratch / "together", 50), many_tablets(scratch / "in-turn", 1)
    yield (
        "50 tablets at once, 200 entries each (one run)",
        f"{shown(together)}, no error, nothing lost",
        "no error, nothing lost",
        f"{shown(in_turn)}, one after another",
    )

    big, small = office(scratch / "big", 100_000), office(scratch / "small", 10_000)
    works = (
        "A survey's page after a sync, at 100,000 fish",
        "Its first page after a server start (one run)",
        "Its workbook",
    )
    for work, target, measured, baseline in zip(works, ("0.5 s", "none", "15 s"), big, small, strict=True):
        yield work, shown(measured), target, f"{shown(baseline)} at 10,000 fish"

    many, few = fish_table(scratch / "many", 100_000), fish_table(scratch / "few", 10_000)
    yield (
        "Its Fish tab: after a sync; filtered and sorted by length",
        "; ".join(map(shown, many)),
        "0.5 s",
        f"{'; '.join(map(shown, few))} at 10,000 fish",
    )
