"""The total of size groups, when not every fish is measured and when some groups are sparse."""

from dataclasses import replace

import numpy as np

from benchmarks.lakes import sized_season
from benchmarks.reporting import print_table
from benchmarks.scoring import TARGET, holds, share, summary
from netlift import Estimate
from netlift.analysis.estimates import Analysis
from netlift.records import Season

SURVEYS, DAYS = 200, 14
TWO_GROUPS = [(4000, 0.01), (1000, 0.04)]  # fish, and their daily capture probability


def many_groups(number: int) -> list[tuple[int, float]]:
    """About 5,000 fish. The largest are a hundredth as many as the smallest, and twice as catchable."""
    shares = np.geomspace(1, 0.01, number)
    fish = np.rint(5000 * shares / shares.sum()).astype(int)
    return list(zip(fish.tolist(), np.geomspace(0.015, 0.03, number).tolist(), strict=True))


# The groups, and the shares of the new fish and of the recaptures that are measured.
CASES = {
    "Two groups, all measured": (TWO_GROUPS, 1, 1),
    "A tenth measured": (TWO_GROUPS, 0.1, 0.1),
    "No recapture measured": (TWO_GROUPS, 1, 0),
    "No fish measured": (TWO_GROUPS, 0, 0),
    "Six groups": (many_groups(6), 1, 1),
    "Ten groups": (many_groups(10), 1, 1),
}


def _when_reached(season: Season, result: Estimate) -> Estimate | None:
    for index, day in enumerate(result.days):
        if day.status == "ok" and (day.precision or 1) <= TARGET:
            so_far = replace(season, recorded_lifts=season.recorded_lifts[: index + 1])
            if Analysis.of(so_far).forecast(season.species[0]).status == "reached":
                return day
    return None


def _row(name: str) -> list[str]:
    groups, new_measured, recaptures_measured = CASES[name]
    rng, truth = np.random.default_rng(9), sum(fish for fish, _ in groups)
    results, stops = [], []
    for _ in range(SURVEYS):
        season = sized_season(rng, groups, DAYS, new_measured, recaptures_measured)
        results.append(Analysis.of(season).estimate(season.species[0]))
        stops.append(_when_reached(season, results[-1]))
    shares = (
        share(each.status == "ok" for each in results),
        share(each.status == "ok" and not holds(each, truth) for each in results),
        share(each is not None for each in stops),
        share(each is not None and not holds(each, truth) for each in stops),
        share(bool(each.warnings) for each in results),
    )
    return [name, summary(results, truth), *(f"{each:.0%}" for each in shares)]


def main() -> None:
    header = ["Survey", "Last day", "`ok`", "`ok` and missed", "Reached", "Reached and missed", "Warned"]
    print_table("Size groups", header, map(_row, CASES))
