"""The office's pages, with a real server process on loopback."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.reporting import Row, median_seconds, seconds, shown
from benchmarks.seasons import DAYS, add_season, days_records
from tests.support.office import signed_in
from tests.support.processes import ServerProcess


class Times(NamedTuple):
    """In seconds."""

    first_page: float
    page_after_a_sync: float
    fish_after_a_sync: float
    fish_filtered: float
    workbook: float


def office(folder: Path, fish: int, *, quick: bool) -> Times:
    page_runs, workbook_runs = (3, 1) if quick else (5, 3)
    with closing(ServerProcess(folder)) as server, server.store() as store:
        survey = add_season(store, "Season", fish)
        browser, _ = signed_in(server.setup_link())
        later_days = count(DAYS)

        def fetch(path: str) -> None:
            browser.get(f"{server.url}/surveys/{survey.id}{path}").raise_for_status()

        def after_a_sync(path: str) -> float:
            store.add_all(days_records(survey, next(later_days), 200))
            return seconds(partial(fetch, path))

        first_page = seconds(partial(fetch, ""))
        page = median(after_a_sync("") for _ in range(page_runs))
        workbook = median_seconds(partial(fetch, "/download?format=xlsx"), workbook_runs)
        fetch("/fish")
        fish_tab = median(after_a_sync("/fish") for _ in range(page_runs))
        filtered = median_seconds(partial(fetch, "/fish?length=5+to+8&sort=length"), page_runs)
        return Times(first_page, page, fish_tab, filtered, workbook)


def measure(scratch: Path, *, quick: bool) -> Iterator[Row]:
    many, few = (20_000, 2_000) if quick else (100_000, 10_000)
    big, small = office(scratch / "big", many, quick=quick), office(scratch / "small", few, quick=quick)

    def row(work: str, target: str, measured: float, baseline: float) -> Row:
        return f"{work}, at {many:,} fish", shown(measured), target, f"{shown(baseline)} at {few:,} fish"

    yield row("A survey's page after a sync", "0.5 s", big.page_after_a_sync, small.page_after_a_sync)
    yield row("Its first page after a server start (one run)", "none", big.first_page, small.first_page)
    yield row("Its workbook (one run)" if quick else "Its workbook", "15 s", big.workbook, small.workbook)
    yield row("Its Fish tab after a sync", "0.5 s", big.fish_after_a_sync, small.fish_after_a_sync)
    yield row("Its Fish tab, filtered and sorted by length", "0.5 s", big.fish_filtered, small.fish_filtered)
