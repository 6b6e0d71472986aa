import argparse
import os
import platform
import tempfile
from pathlib import Path

from benchmarks.reporting import print_table, seconds, shown

FLEET_OPERATIONS = 10_000


def speed() -> None:
    from benchmarks import speed_of_app, speed_of_estimates, speed_of_server

    with tempfile.TemporaryDirectory() as scratch:
        rows = (
            row for part in (speed_of_estimates, speed_of_app, speed_of_server) for row in part.measure(Path(scratch))
        )
        print_table("Speed", ("Work", "Measured", "Target", "Baseline"), rows)


def study() -> None:
    from benchmarks.study import main

    main()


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
    parts = {part.__name__: part for part in (speed, study, fleet)}
    parser = argparse.ArgumentParser(prog="scripts/benchmark")
    parser.add_argument("part", nargs="?", choices=parts)
    chosen = parser.parse_args().part
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name, part in parts.items():
        if chosen in (None, name):
            part()
