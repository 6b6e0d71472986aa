"""A seeded study of the intervals, the forecast and the checks. It prints the tables of docs/figures.md."""

from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from statistics import median
from typing import Any

import numpy as np

import netlift
from benchmarks.lakes import PLANTED, Faults, marking_counts, netted_season, removal_counts
from benchmarks.reporting import print_table
from netlift.analysis.estimates import Analysis
from netlift.api.population import _counts
from netlift.estimators.counts import Counts
from netlift.estimators.futures import HORIZON
from netlift.estimators.methods import METHODS
from netlift.estimators.settings import Settings
from netlift.estimators.stopping import days_reached

SURVEYS, FORECASTS, LAKES = 1500, 400, 300
MARKING = ((300, 0.03, 8), (500, 0.15, 10), (2000, 0.01, 14), (14_000, 0.004, 43), (8000, 0.04, 11))
REMOVAL = ((1000, 0.08, 10), (6000, 0.3, 9))
MARKING_METHODS = [name for name, method in METHODS.items() if method.uses_marks and name != "unequal"]
# Method, fish, daily capture probability, and the day on which the forecast is made.
FORECAST_CASES = (
    ("schnabel-chapman", 2000, 0.01, 10),
    ("schnabel-chapman", 14_000, 0.004, 12),
    ("schnabel-chapman", 300, 0.03, 6),
    ("schumacher", 2000, 0.01, 10),
    ("likelihood", 2000, 0.01, 10),
    ("likelihood", 300, 0.03, 6),
    ("leslie", 3000, 0.06, 8),
    ("delury", 3000, 0.06, 8),
)


def holds(result: netlift.Estimate, truth: int) -> bool:
    return (result.lower or 0) <= truth <= (np.inf if result.upper is None else result.upper)


def summary(results: Iterable[netlift.Estimate], truth: int) -> str:
    """Coverage, median bias and median half-width, over the surveys that gave an estimate."""
    known = [result for result in results if result.estimate is not None]
    width = median(np.inf if result.precision is None else result.precision for result in known)
    bias = median(result.estimate or 0 for result in known) / truth - 1
    coverage = np.mean([holds(result, truth) for result in known])
    return f"{coverage:.1%}, {bias:+.0%}, {'open' if width == np.inf else f'±{width:.0%}'}"


def marking_cell(case: tuple[int, float, int], uneven: float, spread: float = 0) -> list[str]:
    rng = np.random.default_rng(1)
    surveys = [marking_counts(rng, *case, uneven, spread) for _ in range(SURVEYS)]
    return [summary((netlift.estimate(*s, method=m) for s in surveys), case[0]) for m in MARKING_METHODS]


def removal_cell(case: tuple[int, float, int]) -> list[str]:
    rng = np.random.default_rng(2)
    surveys = [removal_counts(rng, *case) for _ in range(SURVEYS)]
    choices: list[dict[str, Any]] = [{}, {"interval": "normal"}, {"method": "delury"}]
    return [summary((netlift.estimate(survey, **choice) for survey in surveys), case[0]) for choice in choices]


def total_cell(method: str) -> str:
    rng, groups = np.random.default_rng(3), ((3000, 0.006), (1500, 0.015), (400, 0.03))
    totals = (
        netlift.total({str(n): netlift.estimate(*marking_counts(rng, n, p, 14), method=method) for n, p in groups})
        for _ in range(SURVEYS)
    )
    return summary(totals, sum(n for n, _ in groups))


def as_counts(caught: list[int], recaptures: list[int] | None = None) -> Counts:
    return _counts(caught, recaptures, None, None, None)


def forecast_trials(method: str, fish: int, p: float, today: int, trials: int) -> list[tuple[bool, int]]:
    """For each forecast that was made: whether its range held the day, and how many days wide it was."""
    rng, outcomes = np.random.default_rng(4), []
    for _ in range(trials):
        removal = METHODS[method].uses_depletion
        counts = (
            [removal_counts(rng, fish, p, today + HORIZON)]
            if removal
            else marking_counts(rng, fish, p, today + HORIZON)
        )
        forecast = netlift.forecast(*(column[:today] for column in counts), method=method)
        if forecast.status in ("ahead", "out_of_reach"):
            later = days_reached(METHODS[method], [as_counts(*counts)], Settings(), 0.25)[today:]
            actual = int(later.argmax()) + 1 if later.any() else HORIZON + 1
            fewest, most = (days or HORIZON + 1 for days in (forecast.fewest_days, forecast.most_days))
            outcomes.append((fewest <= actual <= most, most - fewest))
    return outcomes


def forecast_row(case: tuple[str, int, float, int]) -> list[str]:
    held, widths = zip(*forecast_trials(*case, FORECASTS), strict=True)
    return [
        case[0],
        f"{case[1]:,}, {case[2]}",
        str(case[3]),
        str(len(held)),
        f"{np.mean(held):.0%}",
        f"{median(widths):.0f}",
    ]


def firing_rates(faults: Faults, lakes: int) -> dict[str, float]:
    rng, fired = np.random.default_rng(5), dict.fromkeys(PLANTED, 0)
    for _ in range(lakes):
        season = netted_season(rng, faults)
        for check in Analysis.of(season).checks(season.species[0]):
            fired[check.name] += check.outcome == "fired"
    return {name: count / lakes for name, count in fired.items()}


def main() -> None:
    names = [f"{fish:,}, {p}, {days}" for fish, p, days in MARKING]
    with ProcessPoolExecutor() as pool:
        for title, uneven, spread in (
            ("Assumptions hold", 0, 0),
            ("Uneven days", 0.3, 0),
            ("Fish that differ in catchability", 0, 0.5),
        ):
            cells = pool.map(marking_cell, MARKING, [uneven] * len(MARKING), [spread] * len(MARKING))
            print_table(title, ["N, p, days", *names], zip(MARKING_METHODS, *cells, strict=True))
        header = ["N, p, days", *(f"{fish:,}, {p}, {days}" for fish, p, days in REMOVAL)]
        print_table(
            "Removal",
            header,
            zip(("leslie", "leslie, normal", "delury"), *pool.map(removal_cell, REMOVAL), strict=True),
        )
        methods = ("schnabel-chapman", "likelihood")
        print_table(
            "The total of three size groups",
            ["Method", "Total"],
            zip(methods, pool.map(total_cell, methods), strict=True),
        )
        header = ["Method", "N, p", "Made on day", "Forecasts", "Held the day", "Median span (days)"]
        print_table("The forecast", header, pool.map(forecast_row, FORECAST_CASES))
        rates = pool.map(firing_rates, [Faults(), *PLANTED.values()], [LAKES] * 6)
        rows = (
            [name, *(f"{rate:.0%}" for rate in each.values())]
            for name, each in zip(["None", *PLANTED], rates, strict=True)
        )
        print_table("How often each check fires", ["Fault planted", *PLANTED], rows)
