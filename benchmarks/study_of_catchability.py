"""The `unequal` method and its check, on fish that differ in catchability and on fish that do not."""

import numpy as np

from benchmarks.lakes import MARKING, Design, history_counts
from benchmarks.reporting import print_table
from benchmarks.scoring import as_counts, last_days_estimate, share, summary
from netlift.analysis.checks.catchability import repeats_against_chance
from netlift.analysis.checks.outcome import SIGNIFICANCE
from netlift.estimators.counts import Counts

SURVEYS = 300


def tagged_surveys(design: Design, spread: float, surveys: int) -> list[Counts]:
    rng = np.random.default_rng(8)
    return [as_counts(*history_counts(rng, *design, spread)) for _ in range(surveys)]


def _column(design: Design, spread: float) -> list[str]:
    surveys = tagged_surveys(design, spread, SURVEYS)
    tests = [repeats_against_chance([counts]) for counts in surveys]
    ran = share(test is not None for test in tests)
    fired = share(test is not None and test.p < SIGNIFICANCE for test in tests)
    return [
        summary((last_days_estimate("likelihood", counts) for counts in surveys), design.fish),
        summary((last_days_estimate("unequal", counts) for counts in surveys), design.fish),
        f"{ran:.0%}, {fired:.0%}",
    ]


def main() -> None:
    rows: list[tuple[str, ...]] = []
    for fish, spread in (("sd 0.5", 0.5), ("Equal fish", 0)):
        names = [f"{fish}: {name}" for name in ("likelihood", "unequal", "the check ran, fired")]
        rows += zip(names, *(_column(design, spread) for design in MARKING), strict=True)
    print_table("The unequal method", ["N, p, days", *map(str, MARKING)], rows)
