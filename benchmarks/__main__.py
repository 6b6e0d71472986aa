import argparse
import os
import platform
import tempfile
from pathlib import Path

from benchmarks.reporting import print_table
from benchmarks.study import STUDIES

FLEET_OPERATIONS = 100_000


def speed() -> None:
    from benchmarks import speed_of_app, speed_of_estimates, speed_of_server

    with tempfile.TemporaryDirectory() as scratch:
        rows = (
            row for part in (speed_of_estimates, speed_of_app, speed_of_server) for row in part.measure(Path(scratch))
        )
        print_table("Speed", ("Work", "Measured", "Target", "Baseline"), rows)


def fleet(operations: int) -> None:
    from benchmarks.fleets import run_fleets

    run_fleets(operations)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/benchmark")
    parser.add_argument("part", nargs="?", choices=("speed", "study", "fleet"))
    parser.add_argument("name", nargs="?", choices=STUDIES, help="after `study`: run this one alone")
    parser.add_argument("--operations", type=int, default=FLEET_OPERATIONS, help="how many the fleets make in all")
    chosen = parser.parse_args()
    if chosen.name and chosen.part != "study":
        parser.error(f"{chosen.name} is a study, and not a part of {chosen.part}")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    if chosen.part in (None, "speed"):
        speed()
    if chosen.part in (None, "study"):
        for name, study in STUDIES.items():
            if chosen.name in (None, name):
                study()
    if chosen.part in (None, "fleet"):
        fleet(chosen.operations)
