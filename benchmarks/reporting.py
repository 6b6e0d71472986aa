"""Timing, and printing results as Markdown."""

import time
from collections.abc import Callable, Iterable, Sequence
from statistics import median

Row = tuple[str, str, str, str]  # work, measured, target, baseline


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_seconds(work: Callable[[], object], runs: int = 7) -> float:
    return median(seconds(work) for _ in range(runs))


def in_turns(runs: int, *works: Callable[[], object]) -> list[float]:
    """The median seconds of each. They take turns, since a shared machine's speed drifts."""
    rounds = [[seconds(work) for work in works] for _ in range(runs)]
    return [median(times) for times in zip(*rounds, strict=True)]


def shown(duration: float) -> str:
    return f"{duration:.2f} s" if duration >= 1 else f"{duration * 1000:.{0 if duration >= 0.02 else 1}f} ms"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
