"""Leslie's line where it misleads: with few fish marked, and with fish that grow harder to catch."""

from statistics import median

import numpy as np

from benchmarks.lakes import falling_season
from benchmarks.reporting import print_table
from benchmarks.scoring import holds, share
from netlift import Estimate
from netlift.analysis.estimates import Analysis

SURVEYS, FISH, DAYS = 300, 3000, 12
# The daily capture probability, the share of it that is lost each day, and whether fish are marked or removed.
CASES = {
    "Marking, 10% marked": (0.009, 0, True),
    "Marking, 60% marked": (0.08, 0, True),
    "Marking, catchability falls 8% a day": (0.08, 0.08, True),
    "Removal": (0.08, 0, False),
    "Removal, catchability falls 8% a day": (0.08, 0.08, False),
}


def leslie_estimates(name: str, surveys: int) -> list[Estimate]:
    p, fall, marking = CASES[name]
    rng = np.random.default_rng(10)
    seasons = (falling_season(rng, FISH, p, DAYS, fall, marking=marking) for _ in range(surveys))
    return [Analysis.of(season, "leslie").estimate(season.species[0]) for season in seasons]


def ever_ok(result: Estimate) -> bool:
    return any(day.status == "ok" for day in result.days)


def _row(name: str) -> list[str]:
    results = leslie_estimates(name, SURVEYS)
    bias = median(each.estimate for each in results if each.estimate) / FISH - 1
    shares = (
        share(map(ever_ok, results)),
        share(bool(each.warnings) for each in results),
        share(each.status == "ok" and not each.warnings and not holds(each, FISH) for each in results),
    )
    return [name, f"{bias:+.0%}", *(f"{each:.0%}" for each in shares)]


def main() -> None:
    print_table("Leslie", ["Survey", "Bias", "Ever `ok`", "Warned", "`ok`, unwarned and missed"], map(_row, CASES))
