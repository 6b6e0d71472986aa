import argparse
import os
import platform
import tempfile
from pathlib import Path

from benchmarks.reporting import print_table, seconds, shown
from benchmarks.study import STUDIES

FLEET_OPERATIONS = 10_000


def speed() -> None:
    from benchmarks import speed_of_app, speed_of_estimates, speed_of_server

    with tempfile.TemporaryDirectory() as scratch:
        rows = (
            row for part in (speed_of_estimates, speed_of_app, speed_of_server) for row in part.measure(Path(scratch))
        )
        print_table("Speed", ("Work", "Measured", "Target", "Baseline"), rows)


def fleet() -> None:
    from tests.support.fleet import Fleet

    with tempfile.TemporaryDirectory() as scratch:
        boats = Fleet(Path(scratch), seed=1)
        duration = seconds(lambda: boats.run(FLEET_OPERATIONS))
    done = ", ".join(f"{name.replace('_', ' ')} {count:,}" for name, count in boats.done.most_common())
    print(f"\n{FLEET_OPERATIONS:,} operations in {shown(duration)} ({done}).")
    print(
        f"All {len(boats.tablets)} tablets and the server ended alike, with {len(boats.entries):,} entries once each."
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/benchmark")
    parser.add_argument("part", nargs="?", choices=("speed", "study", "fleet"))
    parser.add_argument("name", nargs="?", choices=STUDIES, help="after `study`: run this one alone")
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
        fleet()
