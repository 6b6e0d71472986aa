"""Would part of the nets have given the same answer? After Cooper (1952, table IX)."""

import re
from dataclasses import dataclass, replace

import numpy as np
from scipy import stats

from netlift.analysis.checks.outcome import SIGNIFICANCE, Check
from netlift.analysis.estimates import Analysis
from netlift.analysis.origins import chosen_lifts
from netlift.estimators.result import Estimate
from netlift.records import Season, Species
from netlift.records.codes import code_order


@dataclass(frozen=True)
class Subset:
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
    subsets: list[Subset]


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


def check_coverage(analysis: Analysis, species: Species) -> Check:
    species = replace(species, homing_corrected=False)
    subsets = station_subsets(analysis.season, species)
    whole = analysis.tallies(species).pooled
    recaptures, exposure = round(whole.recaptures.sum()), float(whole.caught @ np.maximum(whole.at_large, 0))
    if not subsets or not recaptures or not exposure:
        return Check("Coverage", "It takes recaptures, and numbered stations or more than one gear.")
    tested = []
    for name, stations in subsets.items():
        chosen = replace(species, stations=stations)
        part = analysis.tallies(chosen).pooled
        # Were all stations alike, a subset would hold the share of recaptures that it holds of ΣCM.
        share = min(float(part.caught @ np.maximum(part.at_large, 0)) / exposure, 1)
        own = min(round(part.recaptures.sum()), recaptures)
        own_p = float(stats.binomtest(own, recaptures, share).pvalue)
        tested.append(Subset(name, analysis.estimate(chosen), own, share * recaptures, own_p))
    odd_one = min(tested, key=lambda subset: subset.p)
    p = min(odd_one.p * len(tested), 1)  # Bonferroni's correction, because several subsets were tested
    if p < SIGNIFICANCE:
        sentence = (
            f"One subset ({odd_one.name}) disagrees with the whole, so the estimate depends on where the nets stood "
            "and is less sure than its interval says."
        )
    else:
        sentence = "Subsets of the stations agree with the whole, so the estimate does not hang on a few nets."
    figures = CoverageFigures(analysis.method.title, analysis.estimate(species), recaptures, tested)
    return Check("Coverage", sentence, p, figures)
