"""How often each check fires, and how often a sound species gets a warning of any kind."""

from collections import Counter
from dataclasses import replace

import numpy as np

from benchmarks.lakes import PLANTED, Faults, netted_season
from benchmarks.reporting import print_table
from netlift.analysis.estimates import Analysis

SOUND_LAKES, FAULTY_LAKES = 300, 100
HEADLINES = ("likelihood", "schnabel-chapman", "leslie")
CHECKS = (*PLANTED, "Curvature", "Agreement with the marks")
ANY_WARNING = "Any warning"


def firing_rates(faults: Faults, lakes: int, headlines: tuple[str, ...]) -> dict[str, dict[str, float]]:
    """By headline method, and then by check."""
    rng, fired = np.random.default_rng(5), {method: Counter[str]() for method in headlines}
    for _ in range(lakes):
        season = netted_season(rng, faults)
        for method in headlines:
            analysis = Analysis.of(season, method)
            fired[method].update(check.name for check in analysis.checks(season.species[0]) if check.fired)
            if analysis.estimate(season.species[0]).warnings:
                fired[method][ANY_WARNING] += 1
    return {method: {name: fired[method][name] / lakes for name in (*CHECKS, ANY_WARNING)} for method in headlines}


def main() -> None:
    # Every crew records repeat recaptures, so that all of the checks run and are judged together.
    sound = firing_rates(Faults(spread=0), SOUND_LAKES, HEADLINES)
    rates = {f"None, {method}": each for method, each in sound.items()}
    for name, faults in PLANTED.items():
        with_repeats = replace(faults, spread=faults.spread or 0)
        rates[name] = firing_rates(with_repeats, FAULTY_LAKES, ("schnabel-chapman",))["schnabel-chapman"]
    rows = ([name, *(f"{rate:.0%}" for rate in each.values())] for name, each in rates.items())
    print_table("How often each check fires", ["Fault planted", *CHECKS, ANY_WARNING], rows)
