import argparse
import os
import platform

from benchmarks.fleets import run_fleets
from benchmarks.speed import SPEEDS, print_speeds
from benchmarks.study import STUDIES

FLEET_OPERATIONS = 100_000

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description="With no part, it runs all three in full.")
    parser.set_defaults(name=None, quick=False, operations=FLEET_OPERATIONS)
    parts = parser.add_subparsers(dest="part")
    speed = parts.add_parser("speed", help="the table of speeds")
    speed.add_argument("name", nargs="?", choices=SPEEDS, help="run this one alone")
    speed.add_argument("--quick", action="store_true", help="with less data, in about two minutes")
    study = parts.add_parser("study", help="the coverage of intervals, forecasts and checks")
    study.add_argument("name", nargs="?", choices=STUDIES, help="run this one alone")
    fleet = parts.add_parser("fleet", help="sync under faults")
    fleet.add_argument("--operations", type=int, default=FLEET_OPERATIONS, help="how many the fleets make in all")
    chosen = parser.parse_args()

    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    if chosen.part in (None, "speed"):
        print_speeds([chosen.name] if chosen.name else list(SPEEDS), quick=chosen.quick)
    if chosen.part in (None, "study"):
        for name in [chosen.name] if chosen.name else STUDIES:
            STUDIES[name]()
    if chosen.part in (None, "fleet"):
        run_fleets(chosen.operations)
