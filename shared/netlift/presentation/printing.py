"""Estimates as text: a readable table, JSON or CSV."""

import json
from collections.abc import Iterator
from typing import Any

from netlift.analysis.estimates import Analysis
from netlift.estimators.result import other_notes
from netlift.presentation.table import interval_in_words, status_word, unequal_in_words
from netlift.presentation.worksheets import days_table, size_groups_table
from netlift.records import Species
from netlift.records.days import day_json
from netlift.sheets.table.cells import csv_text
from netlift.wording import species_name

FORMATS = ("table", "json", "csv")


def json_text(content: Any) -> str:
    return json.dumps(content, indent=2, allow_nan=False) + "\n"


def daily_rows(*analyses: Analysis) -> Iterator[list[Any]]:
    """A header, then each day of each species. A blank size group is the species as a whole."""
    yield ["species", "size_group", "method", "level", "day", "estimate", "lower", "upper", "status"]
    for analysis in analyses:
        for species, result in analysis.estimates():
            for part in (*result.size_groups, result):
                for day in part.days:
                    which = [species.code, part.size_group, day.method, day.level, day_json(day.day or 0)]
                    yield [*which, day.estimate, day.lower, day.upper, day.status]


def estimates_text(analysis: Analysis, form: str) -> str:
    if form == "json":
        return json_text(analysis.as_json())
    if form == "csv":
        return csv_text(daily_rows(analysis))
    return "\n".join(_readable(analysis)) + "\n"


def _only_counted(analysis: Analysis, species: Species) -> Iterator[str]:
    # Imported here so that `netlift estimate` does not wait for them.
    from netlift.analysis.catch_rates import catch_rates
    from netlift.presentation.catch_tables import rate_in_words

    result = analysis.estimate(species)
    yield f"\n{species_name(species.code)}: {result.handled:,} caught."
    yield from (f"  - {note}" for note in result.notes)
    yield from (f"  - {rate_in_words(rate)}" for rate in catch_rates(analysis.season, species))


def _readable(analysis: Analysis) -> Iterator[str]:
    yield f"{analysis.method.title} estimates ({analysis.method.name}), {analysis.settings.level * 100:g}% limits"
    if not analysis.season.species:
        yield "No fish have been recorded yet."
    for species, result in analysis.estimates():
        if species.count_only:
            yield from _only_counted(analysis, species)
            continue
        figure = "no estimate" if result.estimate is None else f"{result.estimate:,.0f} ({interval_in_words(result)})"
        status = status_word(result)
        yield f"\n{species_name(species.code)}: {figure}. Status: {status}. Fish handled: {result.handled:,}."
        if unequal := unequal_in_words(analysis.unequal_beside(species)):
            yield f"  {unequal}"
        yield from (f"  ! {warning}" for warning in result.warnings)
        yield from (f"  - {note}" for note in other_notes(result))
        if result.estimate is not None:
            yield f"  - {analysis.forecast(species).sentence}"
        if result.size_groups:
            yield "\n" + size_groups_table(analysis, species).as_text()
        if result.days:
            yield "\n" + days_table(result, "").as_text()
