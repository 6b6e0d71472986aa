"""Do marked fish spread over the lake? After Workman (1971, tables 2 and 6)."""

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from netlift.analysis.checks.outcome import SIGNIFICANCE, TRIALS, Check, chi_square_test, p_in_words
from netlift.analysis.estimates import Analysis
from netlift.analysis.origins import movements
from netlift.presentation.table import PERCENT, TEXT, Column, Table
from netlift.records import Season, Species
from netlift.records.codes import code_order, fold


def area_moves(season: Season, species: Species) -> tuple[list[str], NDArray[np.float64]]:
    """The areas, and the recaptures by area marked (rows) and area recaptured (columns)."""
    stations = [station for station in season.plan.stations if station.area]
    areas = sorted({fold(s.area): s.area for s in stations}.values(), key=code_order)
    index = {fold(s.code): [fold(area) for area in areas].index(fold(s.area)) for s in stations}
    table = np.zeros((len(areas), len(areas)))
    for (origin, station), fish in movements(season, species).items():
        marked_in = {index.get(code) for code in origin}
        if len(marked_in) == 1 and (row := marked_in.pop()) is not None and station in index:
            table[row, index[station]] += fish
    return areas, table


def independence(table: NDArray[np.float64]) -> tuple[float, int, float]:
    """Chi-square, df and p. Small expected counts make the chi-square law unsafe, so p is then simulated."""
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    df = (table.shape[0] - 1) * (table.shape[1] - 1)
    statistic, p = chi_square_test(table, expected, df)
    if expected.min() < 5:
        margins = table.sum(axis=1).astype(int), table.sum(axis=0).astype(int)
        tables = stats.random_table(*margins, seed=np.random.default_rng(0)).rvs(TRIALS)
        as_extreme = ((tables - expected) ** 2 / expected).sum(axis=(1, 2)) >= statistic - 1e-9
        p = (1 + int(as_extreme.sum())) / (1 + TRIALS)
    return statistic, df, p


def check_mixing(analysis: Analysis, species: Species) -> Check:
    areas, moves = area_moves(analysis.season, species)
    used = moves[moves.any(axis=1)][:, moves.any(axis=0)]
    if min(used.shape) < 2:
        return Check("Mixing", "It takes recaptures in two or more areas, of marks that tell those areas apart.")
    statistic, df, p = independence(used)
    rows = [
        (area, *row.tolist(), row.sum(), row[i] / row.sum() if row.any() else None)
        for i, (area, row) in enumerate(zip(areas, moves, strict=True))
    ]
    columns = (
        Column("Marked in", TEXT),
        *map(Column, areas),
        Column("Recaptures"),
        Column("At home", PERCENT),
    )
    note = f"Chi-square {statistic:.1f}, {df} df, {p_in_words(p)}."
    home = moves.trace() / moves.sum()
    sentence = (
        f"Marked fish have not mixed ({home:.0%} came back in their own area), so the estimate holds only "
        "if every part of the lake was netted alike."
        if p < SIGNIFICANCE
        else f"Where a fish was recaptured does not depend on where it was marked ({home:.0%} at home), "
        "as the estimate assumes."
    )
    return Check("Mixing", sentence, p, (Table("Area marked against area recaptured", columns, rows, note),))
