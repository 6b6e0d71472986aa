"""The long run of sync under faults: many seeded fleets, so that its cost grows in step with its length."""

import tempfile
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.reporting import shown
from tests.support.fleet import Fleet

OPERATIONS_A_FLEET = 250


def _run_one(seed: int) -> tuple[Counter[str], int] | None:
    """The operations done and the entries made; or None after printing a failure, so that the other fleets go on."""
    with tempfile.TemporaryDirectory() as scratch:
        fleet = Fleet(Path(scratch), seed)
        try:
            fleet.run(OPERATIONS_A_FLEET)
        except Exception:
            print(f"The fleet with seed {seed} failed:\n{traceback.format_exc()}", flush=True)
            return None
    return fleet.done, len(fleet.entries)


def run_fleets(operations: int) -> None:
    seeds = range(max(operations // OPERATIONS_A_FLEET, 1))
    start = time.perf_counter()
    with ProcessPoolExecutor() as processes:
        results = [result for result in processes.map(_run_one, seeds) if result]
    if len(results) < len(seeds):
        raise SystemExit(f"{len(seeds) - len(results):,} of {len(seeds):,} fleets failed.")
    duration = time.perf_counter() - start
    done = sum((each for each, _ in results), Counter[str]())
    entries = sum(count for _, count in results)
    kinds = ", ".join(f"{name.replace('_', ' ')} {count:,}" for name, count in done.most_common())
    print(f"\n{done.total():,} operations by {len(seeds):,} fleets in {shown(duration)} ({kinds}).")
    print(f"In each, the tablets and the server ended alike, with {entries:,} entries in all counted once each.")
