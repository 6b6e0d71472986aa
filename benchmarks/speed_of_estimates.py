"""The estimators."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import stats

import netlift
from benchmarks.lakes import marking_counts
from benchmarks.reporting import Row, in_turns, shown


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

    def run(*methods: str) -> list[netlift.Estimate]:
        return [netlift.estimate(*group, method=method) for group in groups for method in methods]

    closed_forms, likelihood, refit = in_turns(
        5 if quick else 15,
        lambda: run("schnabel-chapman", "schumacher", "leslie"),
        lambda: run("likelihood"),
        lambda: [refit_with_scipy(*group) for group in groups],
    )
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
