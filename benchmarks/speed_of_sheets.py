"""The `netlift` command, on a short sheet and a long one."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.reporting import Row, median_seconds, seconds, shown
from tests.support.papers import PLUMMERS
from tests.support.processes import run


def daily_sheet(scratch: Path, *, quick: bool) -> Iterator[Row]:
    command = median_seconds(lambda: run("netlift", "estimate", PLUMMERS), 15)
    numpy = median_seconds(lambda: subprocess.run([sys.executable, "-c", "import numpy"], check=True), 15)
    yield "`netlift estimate` on a daily sheet", shown(command), "0.3 s", f"{shown(numpy)}, importing numpy"


def long_sheet(scratch: Path, *, quick: bool) -> Iterator[Row]:
    rows = (
        f"{n // 25_000 + 1},{n % 8},bluegill,{int(n > 25_000 and n % 9 == 0)},{100 + n % 97}\n" for n in range(10**6)
    )
    (scratch / "long.csv").write_text("day,station,species,recaptures,length (mm)\n" + "".join(rows))
    long = seconds(lambda: run("netlift", "estimate", scratch / "long.csv"))
    yield "`netlift estimate` on a million rows (one run)", shown(long), "none", ""
