"""The estimators."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import stats

import netlift
from benchmarks.lakes import marking_counts
from benchmarks.reporting import Row, median_seconds, shown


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
    methods = ("schnabel-chapman", "schumacher", "leslie")
    ours = median_seconds(lambda: [netlift.estimate(*group, method=m) for group in groups for m in methods], 21)
    refit = median_seconds(lambda: [refit_with_scipy(*group) for group in groups], 3)
    yield (
        "Three running estimates, 40 groups, 43 days",
        shown(ours),
        "30 ms",
        f"{shown(refit)}, a daily refit with SciPy",
    )
