"""Do marked fish spread over the lake? After Workman (1971, tables 2 and 6)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from netlift.analysis.checks.outcome import ChiSquare, Subject, Test, chi_square_test
from netlift.analysis.origins import movements
from netlift.records import Season, Species
from netlift.records.caching import cached
from netlift.records.codes import code_order, fold

TRIALS = 1999  # random tables behind a simulated p-value


@dataclass(frozen=True)
class MarkedInArea:
    area: str
    recaptured_in: list[float]  # each area, in the order of MixingFigures.areas
    recaptures: float
    share_at_home: float | None


@dataclass(frozen=True)
class MixingFigures:
    areas: list[MarkedInArea]
    test: ChiSquare


@cached
def area_moves(season: Season, species: Species) -> tuple[list[str], NDArray[np.float64]]:
    """The areas, and the recaptures by area marked (rows) and area recaptured (columns)."""
    stations = [station for station in season.plan.stations if station.area]
    areas = sorted({fold(s.area): s.area for s in stations}.values(), key=code_order)
    folded_areas = [fold(area) for area in areas]
    index = {fold(s.code): folded_areas.index(fold(s.area)) for s in stations}
    table = np.zeros((len(areas), len(areas)))
    if not areas:
        return areas, table
    for (origin, station), fish in movements(season, species).items():
        marked_in = {index.get(code) for code in origin}
        if len(marked_in) == 1 and (row := marked_in.pop()) is not None and station in index:
            table[row, index[station]] += fish
    return areas, table


def independence(table: NDArray[np.float64]) -> ChiSquare:
    """With small expected counts the chi-square distribution is a poor guide, so p is then simulated."""
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    df = (table.shape[0] - 1) * (table.shape[1] - 1)
    statistic, _, p = chi_square_test(table, expected, df)
    if expected.min() < 5:
        tables = _random_tables(table)
        as_extreme = ((tables - expected) ** 2 / expected).sum(axis=(1, 2)) >= statistic - 1e-9
        p = (1 + int(as_extreme.sum())) / (1 + TRIALS)
    return ChiSquare(statistic, df, p)


def _random_tables(table: NDArray[np.float64]) -> NDArray[np.int64]:
    """TRIALS tables with the same row and column totals, each cell drawn from the fish that are still to be placed."""
    rng = np.random.default_rng(0)
    tables = np.zeros((TRIALS, *table.shape), dtype=np.int64)
    left_in_columns = np.tile(table.sum(axis=0).astype(np.int64), (TRIALS, 1))
    for row, total in enumerate(table.sum(axis=1)):
        left_in_row = np.full(TRIALS, int(total))
        for column in range(table.shape[1]):
            in_later_columns = left_in_columns[:, column + 1 :].sum(axis=1)
            cell = rng.hypergeometric(left_in_columns[:, column], in_later_columns, left_in_row)
            tables[:, row, column] = cell
            left_in_columns[:, column] -= cell
            left_in_row -= cell
    return tables


def check_mixing(subject: Subject) -> Test:
    areas, moves = area_moves(subject.season, subject.species)
    marked_there, recaptured_there = moves.any(axis=1), moves.any(axis=0)
    used = moves[np.ix_(marked_there, recaptured_there)]
    if min(used.shape) < 2:
        needs = "It takes recaptures in two or more areas, of marks that tell those areas apart."
        return Test(name="Mixing", if_quiet=needs)
    test = independence(used)
    home = moves.trace() / moves.sum()
    marked_in = []
    for index, area in enumerate(areas):
        recaptures = moves[index].sum()
        share_at_home = moves[index, index] / recaptures if recaptures else None
        marked_in.append(MarkedInArea(area, moves[index].tolist(), recaptures, share_at_home))
    return Test(
        name="Mixing",
        p=test.p,
        if_quiet=(
            f"Where a fish was recaptured does not depend on where it was marked ({home:.0%} at home), "
            "as the estimate assumes."
        ),
        if_fired=(
            f"marked fish have not mixed ({home:.0%} came back in their own area), so the estimate holds only "
            "if every part of the lake was netted alike."
        ),
        figures=lambda: MixingFigures(marked_in, test),
    )
