"""Tables of estimates, and the daily worksheets from which they can be checked by hand."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netlift.analysis.estimates import Analysis
from netlift.analysis.fitting import Part
from netlift.estimators.counts import Counts, running_sum
from netlift.estimators.depletion import leslie_points
from netlift.estimators.methods import Method
from netlift.estimators.result import Estimate
from netlift.presentation.table import (
    AS_ENTERED,
    COUNT,
    DAY,
    ESTIMATE_COLUMNS,
    ONE_PLACE,
    PERCENT,
    TEXT,
    TWO_PLACES,
    Column,
    Table,
    estimate_cells,
)
from netlift.records import Species
from netlift.wording import species_name

_SURVEY_COLUMNS = (Column("±", PERCENT), Column("Standard error"), Column("Handled"))


class _DailyColumn(NamedTuple):
    column: Column
    values: NDArray[np.float64]
    has_total: bool

    def cells(self) -> list[float | None]:
        return [None if np.isnan(value) else value for value in self.values.tolist()]

    def total(self) -> float | str:
        return float(self.values.sum()) if self.has_total else ""


def _survey_cells(result: Estimate) -> tuple[Any, ...]:
    return *estimate_cells(result), result.precision, result.standard_error, result.handled


def estimates_table(analysis: Analysis) -> Table:
    rows = [
        (species_name(species.code), part.size_group or "all", *_survey_cells(part))
        for species, result in analysis.estimates()
        for part in (result, *size_group_rows(result, analysis.parts(species)))
    ]
    title = f"{analysis.method.title} estimates, with {analysis.settings.level * 100:g}% limits"
    return Table(
        title,
        (Column("Species", TEXT), Column("Size group", TEXT), *ESTIMATE_COLUMNS, *_SURVEY_COLUMNS),
        rows,
    )


def size_group_rows(result: Estimate, parts: list[Part]) -> Iterator[Estimate]:
    """What the total adds up. Groups that were joined for it follow their joint row."""
    groups = {group.size_group: group for group in result.size_groups}
    for part in parts if groups else ():
        yield part.result
        if len(part.labels) > 1:
            yield from (replace(groups[label], size_group=f"{label} alone (not added)") for label in part.labels)


def size_groups_table(analysis: Analysis, species: Species) -> Table:
    result = analysis.estimate(species)
    groups = size_group_rows(result, analysis.parts(species))
    rows = [(part.size_group or "Total", *_survey_cells(part)) for part in (*groups, result)]
    return Table("Size groups", (Column("Size group", TEXT), *ESTIMATE_COLUMNS, *_SURVEY_COLUMNS), rows, has_total=True)


def methods_table(analysis: Analysis, species: Species) -> Table:
    return _methods_table("Methods side by side", analysis, species, analysis.methods_side_by_side(species))


def suited_and_other_methods(analysis: Analysis, species: Species) -> tuple[Table, Table]:
    """The rows of `methods_table`, as two tables."""
    suited = analysis.methods_that_suit(species)
    others = [method for method in analysis.methods_side_by_side(species) if method not in suited]
    return (
        _methods_table("Methods that suit this survey", analysis, species, suited),
        _methods_table("Other methods", analysis, species, others),
    )


def _methods_table(title: str, analysis: Analysis, species: Species, methods: list[Method]) -> Table:
    rows = []
    for method in methods:
        result = analysis.using(method).estimate(species)
        why = _reason(result, analysis.estimate(species))
        rows.append((method.title, *estimate_cells(result), result.precision, why))
    columns = (Column("Method", TEXT), *ESTIMATE_COLUMNS, Column("±", PERCENT), Column("Why", TEXT))
    return Table(title, columns, rows)


def _reason(result: Estimate, headline: Estimate) -> str:
    if result.status != "ok":
        return result.notes[0]
    own = [warning for warning in result.warnings if warning not in headline.warnings]
    if own:
        return own[0]
    return "See the warnings." if result.warnings else ""


def days_table(result: Estimate, title: str) -> Table:
    rows = [(day.day, *estimate_cells(day), day.precision) for day in result.days]
    return Table(title, (Column("Day", DAY), *ESTIMATE_COLUMNS, Column("±", PERCENT)), rows)


def parts_of(analysis: Analysis, species: Species) -> Iterator[tuple[Estimate, Counts]]:
    """Each size group's estimate with its counts, or the pooled ones; then any that were joined for the total."""
    if species.count_only:
        return
    result, tallies = analysis.estimate(species), analysis.tallies(species)
    yield from zip(result.size_groups or [result], list(tallies.groups.values()) or [tallies.pooled], strict=False)
    yield from ((part.result, part.counts) for part in analysis.parts(species) if len(part.labels) > 1)


def worksheets(analysis: Analysis, species: Species) -> list[Table]:
    """Laid out like Workman's table 3 for a marking survey, and like Peterson's table 1 for a removal."""
    tables = []
    for result, counts in parts_of(analysis, species):
        daily = _removal_columns(counts, analysis) if analysis.method.uses_depletion else _marking_columns(counts)
        values = [each.cells() for each in daily]
        rows = [(day.day, *cells, *estimate_cells(day)) for day, *cells in zip(result.days, *values, strict=True)]
        totals = ("Total", *(each.total() for each in daily), *("" for _ in ESTIMATE_COLUMNS))
        group = f", size group {result.size_group}" if result.size_group else ""
        columns = (Column("Day", DAY), *(each.column for each in daily), *ESTIMATE_COLUMNS)
        title = f"Daily worksheet: {species_name(species.code)}{group} ({analysis.method.title})"
        unit = analysis.tallies(species).effort_unit
        note = f"Effort is in {unit}s." if unit and analysis.method.uses_depletion else ""
        tables.append(Table(title, columns, [*rows, totals], note, has_total=True))
    return tables


def _fish_format(counts: Counts) -> str:
    """Counts are fractions when unmeasured fish are shared among size groups, or homing is corrected for."""
    return ONE_PLACE if (counts.unmarked % 1).any() or (counts.recaptures % 1).any() else COUNT


def _marking_columns(counts: Counts) -> list[_DailyColumn]:
    fish, cm = _fish_format(counts), counts.caught * counts.at_large
    return [
        _DailyColumn(Column("Caught C", fish), counts.caught, has_total=True),
        _DailyColumn(Column("Recaptured R", fish), counts.recaptures, has_total=True),
        _DailyColumn(Column("Marked", fish), counts.marked, has_total=True),
        _DailyColumn(Column("At large M", fish), counts.at_large, has_total=False),
        _DailyColumn(Column("CM"), cm, has_total=True),
        _DailyColumn(Column("Σ CM"), running_sum(cm), has_total=False),
        _DailyColumn(Column("Σ R", fish), running_sum(counts.recaptures), has_total=False),
    ]


def _removal_columns(counts: Counts, analysis: Analysis) -> list[_DailyColumn]:
    with np.errstate(invalid="ignore"):
        cumulative, rate, _ = leslie_points(counts, analysis.settings)
    return [
        _DailyColumn(Column("Effort f", AS_ENTERED), counts.effort, has_total=True),
        _DailyColumn(Column("Unmarked U", _fish_format(counts)), counts.unmarked, has_total=True),
        _DailyColumn(Column("Catch per effort", TWO_PLACES), rate, has_total=False),
        _DailyColumn(Column("Cumulative U", ONE_PLACE), cumulative, has_total=False),
    ]
