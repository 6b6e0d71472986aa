"""The rows of the speed table in docs/figures.md, by the names that `scripts/benchmark speed` takes."""

import pkgutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.reporting import Row, print_table

# Each is imported only when it is run, since the app's opens a window.
SPEEDS = {
    "estimates": "speed_of_estimates:measure",
    "daily-sheet": "speed_of_sheets:daily_sheet",
    "long-sheet": "speed_of_sheets:long_sheet",
    "app": "speed_of_app:measure",
    "days-sync": "speed_of_sync:days_sync",
    "first-sync": "speed_of_sync:first_sync",
    "many-tablets": "speed_of_sync:many_tablets",
    "office": "speed_of_office:measure",
}


def print_speeds(names: Sequence[str], *, quick: bool) -> None:
    """A quick run has less data and fewer repeats. Each row says how much."""
    print_table("Speed", ("Work", "Measured", "Target", "Baseline"), _rows(names, quick=quick))


def _rows(names: Sequence[str], *, quick: bool) -> Iterator[Row]:
    for number, name in enumerate(names, 1):
        print(f"[{number} of {len(names)}] {name} ...", file=sys.stderr, flush=True)
        measure = pkgutil.resolve_name(f"benchmarks.{SPEEDS[name]}")
        with tempfile.TemporaryDirectory() as scratch:
            yield from measure(Path(scratch), quick=quick)
