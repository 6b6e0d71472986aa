"""The estimators and the `netlift` command."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import stats

import netlift
from benchmarks.lakes import marking_counts
from benchmarks.reporting import Row, median_seconds, seconds, shown
from tests.support.papers import PLUMMERS
from tests.support.processes import run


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


def measure(scratch: Path) -> Iterator[Row]:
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

    command = median_seconds(lambda: run("netlift", "estimate", PLUMMERS), 15)
    numpy = median_seconds(lambda: subprocess.run([sys.executable, "-c", "import numpy"], check=True), 15)
    yield "`netlift estimate` on a daily sheet", shown(command), "0.3 s", f"{shown(numpy)}, importing numpy"

    rows = (
        f"{n // 25_000 + 1},{n % 8},bluegill,{int(n > 25_000 and n % 9 == 0)},{100 + n % 97}\n" for n in range(10**6)
    )
    (scratch / "long.csv").write_text("day,station,species,recaptures,length (mm)\n" + "".join(rows))
    long = seconds(lambda: run("netlift", "estimate", scratch / "long.csv"))
    yield "`netlift estimate` on a million rows (one run)", shown(long), "none", ""
