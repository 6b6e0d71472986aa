"""The figures behind each check on the assumptions, as tables."""

from typing import Any

from netlift.analysis.checks import Check
from netlift.analysis.checks.catchability import CatchabilityFigures
from netlift.analysis.checks.closure import ClosureFigures
from netlift.analysis.checks.coverage import CoverageFigures
from netlift.analysis.checks.homing import HomingFigures
from netlift.analysis.checks.mixing import MixingFigures
from netlift.analysis.checks.outcome import ChiSquare
from netlift.analysis.checks.selectivity import SelectivityFigures
from netlift.presentation.table import (
    DAY,
    ESTIMATE_COLUMNS,
    ONE_PLACE,
    PERCENT,
    TEXT,
    THREE_PLACES,
    Column,
    Table,
    estimate_cells,
)


def check_tables(check: Check) -> list[Table]:
    match check.figures():
        case None:
            return []
        case MixingFigures() as mixing:
            return [_mixing_table(mixing)]
        case HomingFigures() as homing:
            return _homing_tables(homing)
        case SelectivityFigures() as selectivity:
            return [_selectivity_table(selectivity)]
        case ClosureFigures() as closure:
            return [_closure_table(closure)]
        case CoverageFigures() as coverage:
            return [_coverage_table(coverage)]
        case CatchabilityFigures() as catchability:
            return [_catchability_table(catchability)]
    raise TypeError(f"The figures of the {check.name} check have no table.")


def _p_in_words(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def _test_in_words(test: ChiSquare) -> str:
    return f"Chi-square {test.statistic:.1f}, {test.df} df, {_p_in_words(test.p)}."


def _catchability_table(figures: CatchabilityFigures) -> Table:
    columns = (Column("Repeat recaptures"), Column("Expected", ONE_PLACE), Column("z", THREE_PLACES))
    row = (figures.repeats, figures.expected, figures.z)
    return Table("Fish caught on two or more earlier days", columns, [row], f"One-sided, {_p_in_words(figures.p)}.")


def _mixing_table(figures: MixingFigures) -> Table:
    columns = (
        Column("Marked in", TEXT),
        *(Column(each.area) for each in figures.areas),
        Column("Recaptures"),
        Column("At home", PERCENT),
    )
    rows = [(each.area, *each.recaptured_in, each.recaptures, each.share_at_home) for each in figures.areas]
    return Table("Area marked against area recaptured", columns, rows, _test_in_words(figures.test))


def _homing_tables(figures: HomingFigures) -> list[Table]:
    columns = (
        Column("Test", TEXT),
        Column("Home"),
        Column("Away"),
        Column("Expected at home", ONE_PLACE),
        Column("Excess", ONE_PLACE),
        Column("Chi-square", ONE_PLACE),
        Column("p", THREE_PLACES),
    )
    rows = [
        (test.name, test.home, test.away, test.expected_at_home, test.excess, test.chi_square, test.p)
        for test in figures.tests
    ]
    tables = [Table("Recaptures at home and away", columns, rows)]
    if correction := figures.correction:
        estimates = [
            ("As recorded", *estimate_cells(correction.as_recorded)),
            ("Corrected for homing", *estimate_cells(correction.corrected)),
        ]
        tables.append(Table(f"{correction.method_title} estimate", (Column("", TEXT), *ESTIMATE_COLUMNS), estimates))
    return tables


def _selectivity_table(figures: SelectivityFigures) -> Table:
    columns = (
        Column("Size group", TEXT),
        Column("Marks at large"),
        Column("Recaptures"),
        Column("Expected", ONE_PLACE),
        Column("Recaptures per mark", PERCENT),
    )
    rows = [(each.size_group, each.at_large, each.recaptures, each.expected, each.per_mark) for each in figures.groups]
    note = _test_in_words(figures.test) if figures.test else ""
    return Table("Recaptures per mark, by size group", columns, rows, note)


def _closure_table(figures: ClosureFigures) -> Table:
    columns = (
        Column("Day", DAY),
        Column("At large M"),
        Column("Recaptured R"),
        Column("On the line", ONE_PLACE),
        Column("R/C", THREE_PLACES),
        Column("Running estimate"),
    )
    rows = [
        (each.day, each.at_large, each.recaptures, each.expected, each.marked_share, each.running_estimate)
        for each in figures.days
    ]
    note = f"Recaptures move {figures.drift:+.1%} a day from the line, {_p_in_words(figures.p)}."
    return Table("Marked share against marks at large", columns, rows, note)


def _coverage_table(figures: CoverageFigures) -> Table:
    columns = (
        Column("Stations", TEXT),
        *ESTIMATE_COLUMNS,
        Column("Recaptures"),
        Column("Expected", ONE_PLACE),
        Column("p", THREE_PLACES),
    )
    rows: list[tuple[Any, ...]] = [("All stations", *estimate_cells(figures.whole), figures.recaptures, None, None)]
    for subset in figures.subsets:
        rows.append((subset.name, *estimate_cells(subset.result), subset.recaptures, subset.expected, subset.p))
    return Table(f"{figures.method_title} estimates from subsets", columns, rows)
