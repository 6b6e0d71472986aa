"""The estimators."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

import numpy as np
from scipy import stats

import netlift
from benchmarks.lakes import marking_counts
from benchmarks.reporting import Row, median_seconds, seconds, shown


def refit_with_scipy(caught: list[int], recaptures: list[int]) -> list[tuple[float, ...]]:
    all_c, all_r = np.array(caught, float), np.array(recaptures, float)
    results = []
    for k in range(3, len(caught) + 1):
        c, r = all_c[:k], all_r[:k]
        m, t = np.cumsum(c - r) - (c - r), stats.t.ppf(0.975, [k - 1, k - 2])
        limits = stats.chi2.ppf([0.025, 0.975], [2 * r.sum(), 2 * r.sum() + 2]) / 2
        scatter = np.sum(r**2 / c) - (r @ m) ** 2 / (c @ m**2)
        line = stats.linregress(m + (c - r) / 2, c - r)
        results.append(
            (*(c @ m / (limits + 1)), t[1] * np.sqrt(abs(scatter) / (k - 2) / (c @ m**2)), line.stderr * t[1])
        )
    return results


def measure(scratch: Path, *, quick: bool) -> Iterator[Row]:
    rng = np.random.default_rng(1)
    groups = [marking_counts(rng, 14_000, 0.004, 43) for _ in range(40)]

    def run(*methods: str) -> float:
        return median_seconds(lambda: [netlift.estimate(*g, method=m) for g in groups for m in methods], 5)

    # They take turns, since a shared machine's speed drifts.
    rounds = [
        (
            run("schnabel-chapman", "schumacher", "leslie"),
            run("likelihood"),
            seconds(lambda: [refit_with_scipy(*group) for group in groups]),
        )
        for _ in range(3 if quick else 9)
    ]
    closed_forms, likelihood, refit = map(median, zip(*rounds, strict=True))
    yield (
        "Three running closed forms, 40 groups, 43 days",
        f"{shown(closed_forms)}, 1/{refit / closed_forms:.0f}",
        "30 ms, 1/75",
        f"{shown(refit)}, a daily refit with SciPy",
    )
    yield (
        "Running `likelihood` for the same",
        f"{shown(likelihood)}, {likelihood / closed_forms:.1f} times",
        "4 times",
        "the row above",
    )
