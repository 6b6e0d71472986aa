"""Would part of the nets have given the same answer? After Cooper (1952, table IX)."""

import re
from dataclasses import dataclass, replace

import numpy as np

from netlift.analysis.checks.outcome import Subject, Test
from netlift.analysis.origins import chosen_lifts
from netlift.estimators.result import Estimate
from netlift.estimators.tails import binomial_two_sided
from netlift.records import Season, Species
from netlift.records.caching import cached
from netlift.records.codes import code_order


@dataclass(frozen=True)
class SubsetFigures:
    name: str
    result: Estimate
    recaptures: int
    expected: float
    p: float


@dataclass(frozen=True)
class CoverageFigures:
    method_title: str
    whole: Estimate
    recaptures: int
    subsets: list[SubsetFigures]


@cached
def station_subsets(season: Season, species: Species) -> dict[str, tuple[str, ...]]:
    """Each gear's stations, and the odd and the even ones, leaving out any set that holds every station."""
    lifts = [recorded.lift for recorded in chosen_lifts(season, species) if recorded.lift.station]
    subsets: dict[str, set[str]] = {}
    for lift in lifts:
        if lift.gear:
            subsets.setdefault(f"Gear {lift.gear}", set()).add(lift.station)
        if digit := re.search(r"([0-9])[^0-9]*$", lift.station):
            subsets.setdefault("Odd stations" if int(digit[1]) % 2 else "Even stations", set()).add(lift.station)
    everywhere = {lift.station for lift in lifts}
    return {
        name: tuple(sorted(codes, key=code_order)) for name, codes in sorted(subsets.items()) if codes != everywhere
    }


def check_coverage(subject: Subject) -> Test:
    species = replace(subject.species, homing_corrected=False)
    subsets = station_subsets(subject.season, species)
    whole = subject.tallies(species).pooled
    recaptures, exposure = round(whole.recaptures.sum()), float(whole.caught @ np.maximum(whole.at_large, 0))
    if not subsets or not recaptures or not exposure:
        return Test(name="Coverage", if_quiet="It takes recaptures, and numbered stations or more than one gear.")
    own, expected, p_values = {}, {}, {}
    for name, stations in subsets.items():
        part = subject.tallies(replace(species, stations=stations)).pooled
        # Were all stations alike, a subset would hold the share of recaptures that it holds of ΣCM.
        share = min(float(part.caught @ np.maximum(part.at_large, 0)) / exposure, 1)
        own[name] = min(round(part.recaptures.sum()), recaptures)
        expected[name] = share * recaptures
        p_values[name] = binomial_two_sided(own[name], recaptures, share)
    odd_one = min(p_values, key=lambda name: p_values[name])

    def figures() -> CoverageFigures:
        results = {name: subject.fit(replace(species, stations=each)).result for name, each in subsets.items()}
        tested = [SubsetFigures(name, results[name], own[name], expected[name], p_values[name]) for name in subsets]
        return CoverageFigures(subject.method.title, subject.fit(species).result, recaptures, tested)

    return Test(
        name="Coverage",
        p=min(p_values[odd_one] * len(subsets), 1),  # Bonferroni's correction, because several subsets were tested
        if_quiet="Subsets of the stations agree with the whole, so the estimate does not hang on a few nets.",
        if_fired=(
            f"one subset ({odd_one}) disagrees with the whole, so the estimate depends on where the nets stood "
            "and is less sure than its interval says."
        ),
        figures=figures,
    )
