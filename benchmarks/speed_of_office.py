"""The office's pages, with a real server process on loopback."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.reporting import Row, median_seconds, seconds, shown
from benchmarks.seasons import DAYS, add_season, days_records
from tests.support.office import signed_in
from tests.support.processes import ServerProcess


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


def measure(scratch: Path, *, quick: bool) -> Iterator[Row]:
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
