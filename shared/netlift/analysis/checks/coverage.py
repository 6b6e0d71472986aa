"""Would part of the nets have given the same answer? After Cooper (1952, table IX)."""

import re
from dataclasses import replace

import numpy as np
from scipy import stats

from netlift.analysis.checks.outcome import SIGNIFICANCE, Check
from netlift.analysis.estimates import Analysis
from netlift.analysis.origins import chosen_lifts
from netlift.presentation.table import ESTIMATE_COLUMNS, ONE_PLACE, TEXT, THREE_PLACES, Column, Table, estimate_cells
from netlift.records import Season, Species
from netlift.records.codes import code_order


def station_subsets(season: Season, species: Species) -> dict[str, tuple[str, ...]]:
    """Each gear's stations, and the odd and the even ones, where those are a real part of the whole."""
    lifts = [recorded.lift for recorded in chosen_lifts(season, species) if recorded.lift.station]
    subsets: dict[str, set[str]] = {}
    for lift in lifts:
        if lift.gear:
            subsets.setdefault(f"Gear {lift.gear}", set()).add(lift.station)
        if digit := re.search(r"([0-9])[^0-9]*$", lift.station):
            subsets.setdefault("Odd stations" if int(digit[1]) % 2 else "Even stations", set()).add(lift.station)
    everywhere = {lift.station for lift in lifts}
    return {n: tuple(sorted(codes, key=code_order)) for n, codes in sorted(subsets.items()) if codes != everywhere}


def check_coverage(analysis: Analysis, species: Species) -> Check:
    species = replace(species, homing_corrected=False)
    subsets = station_subsets(analysis.season, species)
    whole = analysis.tallies(species).pooled
    recaptures, exposure = round(whole.recaptures.sum()), float(whole.caught @ np.maximum(whole.at_large, 0))
    if not subsets or not recaptures or not exposure:
        return Check("Coverage", "It takes recaptures, and numbered stations or more than one gear.")
    rows = [("All stations", *estimate_cells(analysis.estimate(species)), recaptures, None, None)]
    p_values = {}
    for name, stations in subsets.items():
        chosen = replace(species, stations=stations)
        part = analysis.tallies(chosen).pooled
        # Were all stations alike, a subset would hold the share of recaptures that it holds of ΣCM.
        share = min(float(part.caught @ np.maximum(part.at_large, 0)) / exposure, 1)
        own = min(round(part.recaptures.sum()), recaptures)
        p_values[name] = float(stats.binomtest(own, recaptures, share).pvalue)
        rows.append((name, *estimate_cells(analysis.estimate(chosen)), own, share * recaptures, p_values[name]))
    odd_one = min(p_values, key=lambda name: p_values[name])
    p = min(p_values[odd_one] * len(p_values), 1)  # Bonferroni, for trying several
    sentence = (
        f"One subset ({odd_one}) disagrees with the whole, so the estimate depends on where the nets stood "
        "and is less sure than its interval says."
        if p < SIGNIFICANCE
        else "Subsets of the stations agree with the whole, so the estimate does not hang on a few nets."
    )
    columns = (
        Column("Stations", TEXT),
        *ESTIMATE_COLUMNS,
        Column("Recaptures"),
        Column("Expected", ONE_PLACE),
        Column("p", THREE_PLACES),
    )
    return Check("Coverage", sentence, p, (Table(f"{analysis.method.title} estimates from subsets", columns, rows),))
