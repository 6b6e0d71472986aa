"""Tables of estimates, and the daily worksheets from which they can be checked by hand."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from netlift.analysis.estimates import Analysis, methods_for
from netlift.estimators.counts import Counts, running_sum
from netlift.estimators.depletion import leslie_points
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


def _survey_cells(result: Estimate) -> tuple[Any, ...]:
    return *estimate_cells(result), result.precision, result.standard_error, result.handled


def estimates_table(analysis: Analysis) -> Table:
    rows = [
        (species_name(species.code), part.size_group or "all", *_survey_cells(part))
        for species, result in analysis.estimates()
        for part in (result, *result.size_groups)
    ]
    title = f"{analysis.method.title} estimates, with {analysis.settings.level * 100:g}% limits"
    return Table(
        title,
        (Column("Species", TEXT), Column("Size group", TEXT), *ESTIMATE_COLUMNS, *_SURVEY_COLUMNS),
        rows,
    )


def size_groups_table(result: Estimate) -> Table:
    rows = [(part.size_group or "Total", *_survey_cells(part)) for part in (*result.size_groups, result)]
    return Table("Size groups", (Column("Size group", TEXT), *ESTIMATE_COLUMNS, *_SURVEY_COLUMNS), rows, has_total=True)


def methods_table(analysis: Analysis, species: Species) -> Table:
    results = [(m, analysis.using(m).estimate(species)) for m in methods_for(analysis.season.survey)]
    rows = [(m.title, *estimate_cells(r), r.precision, r.notes[0] if r.status != "ok" else "") for m, r in results]
    columns = (Column("Method", TEXT), *ESTIMATE_COLUMNS, Column("±", PERCENT), Column("Why", TEXT))
    return Table("Methods side by side", columns, rows)


def days_table(result: Estimate, title: str) -> Table:
    rows = [(day.day, *estimate_cells(day), day.precision) for day in result.days]
    return Table(title, (Column("Day", DAY), *ESTIMATE_COLUMNS, Column("±", PERCENT)), rows)


def parts_of(analysis: Analysis, species: Species) -> Iterator[tuple[Estimate, Counts]]:
    """Each size group's estimate with its counts, or the pooled ones."""
    result, tallies = analysis.estimate(species), analysis.tallies(species)
    return zip(result.size_groups or [result], list(tallies.groups.values()) or [tallies.pooled], strict=False)


def worksheets(analysis: Analysis, species: Species) -> list[Table]:
    """As Workman (table 3) prints a marking survey, and Peterson (table 1) a removal."""
    tables = []
    for result, counts in parts_of(analysis, species):
        daily = _removal_columns(counts, analysis) if analysis.method.uses_depletion else _marking_columns(counts)
        values = [[None if np.isnan(value) else value for value in column.tolist()] for _, column, _ in daily]
        rows = [(day.day, *cells, *estimate_cells(day)) for day, *cells in zip(result.days, *values, strict=True)]
        totals = (
            "Total",
            *(float(column.sum()) if adds_up else "" for _, column, adds_up in daily),
            "",
            "",
            "",
            "",
        )
        group = f", size group {result.size_group}" if result.size_group else ""
        columns = (Column("Day", DAY), *(column for column, _, _ in daily), *ESTIMATE_COLUMNS)
        title = f"Daily worksheet: {species_name(species.code)}{group} ({analysis.method.title})"
        tables.append(Table(title, columns, [*rows, totals], has_total=True))
    return tables


def _fish_format(counts: Counts) -> str:
    """Shared-out and homing-corrected fish are fractions."""
    return ONE_PLACE if (counts.unmarked % 1).any() or (counts.recaptures % 1).any() else COUNT


def _marking_columns(counts: Counts) -> list[tuple[Column, Any, bool]]:
    fish, cm = _fish_format(counts), counts.caught * counts.at_large
    return [
        (Column("Caught C", fish), counts.caught, True),
        (Column("Recaptured R", fish), counts.recaptures, True),
        (Column("Marked", fish), counts.marked, True),
        (Column("At large M", fish), counts.at_large, False),
        (Column("CM"), cm, True),
        (Column("Σ CM"), running_sum(cm), False),
        (Column("Σ R", fish), running_sum(counts.recaptures), False),
    ]


def _removal_columns(counts: Counts, analysis: Analysis) -> list[tuple[Column, Any, bool]]:
    with np.errstate(invalid="ignore"):
        cumulative, rate, _ = leslie_points(counts, analysis.settings)
    return [
        (Column("Effort f", AS_ENTERED), counts.effort, True),
        (Column("Unmarked U", _fish_format(counts)), counts.unmarked, True),
        (Column("Catch per effort", TWO_PLACES), rate, False),
        (Column("Cumulative U", ONE_PLACE), cumulative, False),
    ]
