"""The `netlift` command, on a short sheet and on long ones."""

import csv
import os
import subprocess
import sys
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from benchmarks.reporting import Row, in_turns, shown
from netlift.wording import counted
from tests.support.papers import PLUMMERS
from tests.support.processes import run

CLIPPED_A_DAY = 25_000
TAGGED_A_DAY = 5_000
STATIONS = 8
LENGTHS = 97  # different ones
RECAPTURED = 9  # one fish in this many, after the first day


def daily_sheet(scratch: Path, *, quick: bool) -> Iterator[Row]:
    def import_numpy() -> None:
        one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # as the command has it
        subprocess.run([sys.executable, "-c", "import numpy"], check=True, env=one_thread)

    runs = 5 if quick else 15
    command, numpy = in_turns(runs, lambda: run("netlift", "estimate", PLUMMERS), import_numpy)
    yield (
        f"`netlift estimate` on a daily sheet ({runs} runs)",
        f"{shown(command)}, {command / numpy:.1f} times",
        "0.3 s",
        f"{shown(numpy)}, importing numpy",
    )


def long_sheet(scratch: Path, *, quick: bool) -> Iterator[Row]:
    """Rows that are alike are read once, so a sheet with no two alike is timed too. Both are simulated."""
    path = scratch / "long.csv"
    fish = 500_000 if quick else 1_000_000
    lines = list(_clipped_fish(fish))
    path.write_text("".join(lines))
    work = f"`netlift estimate` on {fish:,} clipped fish, a row each, {len(set(lines)) - 1:,} of the rows different"
    yield _against_dict_reader(work, path, runs=1 if quick else 3)

    fish = 40_000 if quick else 200_000
    path.write_text("".join(_tagged_fish(fish)))
    work = f"`netlift estimate` on {fish:,} tagged and weighed fish, every row different"
    yield _against_dict_reader(work, path, runs=1)


def _clipped_fish(fish: int) -> Iterator[str]:
    yield "day,station,species,recaptures,length (mm)\n"
    for row in range(fish):
        is_recapture = row > CLIPPED_A_DAY and row % RECAPTURED == 0
        yield f"{row // CLIPPED_A_DAY + 1},{row % STATIONS},bluegill,{is_recapture:d},{100 + row % LENGTHS}\n"


def _tagged_fish(fish: int) -> Iterator[str]:
    yield "day,station,species,tag,length (mm),weight (g)\n"
    for row in range(fish):
        is_recapture = row > TAGGED_A_DAY and row % RECAPTURED == 0
        tag = row - TAGGED_A_DAY if is_recapture else row
        length = 100 + tag % LENGTHS
        weight = 2e-5 * length**3 + tag % 53 / 10
        yield f"{row // TAGGED_A_DAY + 1},{row % STATIONS},bluegill,T{tag},{length},{weight:.1f}\n"


def _against_dict_reader(work: str, path: Path, *, runs: int) -> Row:
    def read_rows() -> None:
        with path.open(newline="") as file:
            deque(csv.DictReader(file), maxlen=0)

    command, reader = in_turns(runs, lambda: run("netlift", "estimate", path), read_rows)
    return (
        f"{work} ({counted(runs, 'run')})",
        f"{shown(command)}, {command / reader:.1f} times",
        "4 times",
        f"{shown(reader)}, one `csv.DictReader` pass",
    )
