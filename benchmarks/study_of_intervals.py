"""How often each method's interval holds the truth at the end of a survey of fixed length."""

from typing import Any

import numpy as np

import netlift
from benchmarks.lakes import MARKING, REMOVAL, UNEVEN, Design, marking_counts, removal_counts
from benchmarks.reporting import print_table
from benchmarks.scoring import as_counts, last_days_estimate, summary
from netlift.estimators.methods import METHODS, Needs

SURVEYS = 1500
MARKING_METHODS = [
    name for name, method in METHODS.items() if method.uses_marks and Needs.CAPTURE_HISTORY not in method.needs
]
REMOVAL_CHOICES: dict[str, dict[str, Any]] = {
    "leslie": {},
    "leslie, normal": {"interval": "normal"},
    "delury": {"method": "delury"},
    "carle-strub": {"method": "carle-strub"},
}


def _marking_column(design: Design, uneven: float, spread: float) -> list[str]:
    rng = np.random.default_rng(1)
    surveys = [as_counts(*marking_counts(rng, *design, uneven, spread)) for _ in range(SURVEYS)]
    return [summary((last_days_estimate(m, counts) for counts in surveys), design.fish) for m in MARKING_METHODS]


def marking() -> None:
    for title, uneven, spread in (
        ("Assumptions hold", 0, 0),
        ("Uneven days", UNEVEN, 0),
        ("Fish that differ in catchability", 0, 0.5),
    ):
        columns = [_marking_column(design, uneven, spread) for design in MARKING]
        print_table(title, ["N, p, days", *map(str, MARKING)], zip(MARKING_METHODS, *columns, strict=True))


def _removal_column(design: Design) -> list[str]:
    rng = np.random.default_rng(2)
    surveys = [removal_counts(rng, *design) for _ in range(SURVEYS)]
    return [
        summary((netlift.estimate(survey, **choice) for survey in surveys), design.fish)
        for choice in REMOVAL_CHOICES.values()
    ]


def removal() -> None:
    columns = map(_removal_column, REMOVAL)
    print_table("Removal", ["N, p, days", *map(str, REMOVAL)], zip(REMOVAL_CHOICES, *columns, strict=True))


def _total_cell(method: str) -> str:
    rng, groups = np.random.default_rng(3), ((3000, 0.006), (1500, 0.015), (400, 0.03))
    totals = (
        netlift.total({str(n): netlift.estimate(*marking_counts(rng, n, p, 14), method=method) for n, p in groups})
        for _ in range(SURVEYS)
    )
    return summary(totals, sum(n for n, _ in groups))


def total() -> None:
    rows = ((method, _total_cell(method)) for method in ("schnabel-chapman", "likelihood"))
    print_table("The total of three size groups", ["Method", "Total"], rows)
