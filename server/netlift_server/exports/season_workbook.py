"""The workbooks of results: a season's summary, and a lake over the years."""

from collections.abc import Sequence
from dataclasses import replace

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.lake import SpeciesHistory
from netlift.presentation import catch_tables
from netlift.presentation.check_tables import check_tables
from netlift.presentation.lake_tables import growth_table, means_table, years_table
from netlift.presentation.sex_tables import sexes_table
from netlift.presentation.size_tables import season_size_tables
from netlift.presentation.table import AS_ENTERED, TEXT, Column, Table
from netlift.presentation.worksheets import estimates_table, methods_table, parts_of, worksheets
from netlift.records import Period
from netlift.wording import species_name
from netlift_server.exports.raw_tables import raw_tables
from netlift_server.exports.summary import checks_table, fishery_tables, notes_table
from netlift_server.exports.workbook import workbook_bytes

_SPECIES, _GROUP = Column("Species", TEXT), Column("Size group", TEXT)


def season_workbook(analysis: Analysis, about: Table) -> bytes:
    season = analysis.season
    names = {species: species_name(species.code) for species in season.species}
    days = [
        ((name, part.size_group or "all"), replace(table, rows=table.rows[:-1]))  # without the total
        for species, name in names.items()
        for (part, _), table in zip(parts_of(analysis, species), worksheets(analysis, species), strict=True)
    ]
    details = [
        replace(table, title=f"{name}, {check.name.lower()}: {table.title}")
        for species, name in names.items()
        for check in analysis.checks(species)
        for table in check_tables(check)
    ]
    sexes = sexes_table(analysis, season.species)
    sizes = season_size_tables(season)
    sheets = {
        "Estimates": [_estimates_with_their_source(analysis)],
        "About": [about],
        "Notes": [notes_table(analysis)],
        "Methods": _stacked([_SPECIES], [((name,), methods_table(analysis, s)) for s, name in names.items()]),
        "By sex": [sexes] if sexes.rows else [],
        "Daily worksheets": _stacked([_SPECIES, _GROUP], days),
        "By species": [catch_tables.by_species(season)],
        "By day": [catch_tables.by_day(season)],
        "By station": [catch_tables.by_station(season)],
        "Catch per effort": [catch_tables.catch_per_effort(season)],
        "Sizes": [table for table in sizes if not _is_all_text(table)],
        "Size notes": [table for table in sizes if _is_all_text(table)],
        "Checks": [checks_table(analysis)],
        "Check tables": details,
        "Fishery": fishery_tables(analysis),
    }
    sheets |= {table.title.capitalize(): [table] for table in raw_tables(season)}
    return workbook_bytes(sheets, notice="" if season.species else _nothing_to_estimate(analysis))


def _is_all_text(table: Table) -> bool:
    """Its sentences would widen the columns of the tables of numbers that it was stacked with."""
    return not any(column.numeric for column in table.columns)


def _estimates_with_their_source(analysis: Analysis) -> Table:
    """The source is in the last columns and not in a heading, because scripts expect the header in the first row."""
    table, survey = estimates_table(analysis), analysis.season.survey
    source = {
        Column("Lake", TEXT): survey.lake,
        Column("Survey", TEXT): survey.name,
        Column("Method", TEXT): analysis.method.title,
        Column("Confidence level", AS_ENTERED): analysis.settings.level,
    }
    return replace(table, columns=[*table.columns, *source], rows=[(*row, *source.values()) for row in table.rows])


def _nothing_to_estimate(analysis: Analysis) -> str:
    survey = analysis.season.survey
    place = f"{survey.name} ({survey.lake})" if survey.lake else survey.name
    return f"{place}\n{estimates_table(analysis).title}\nNo fish have been recorded, so there are none yet."


def _stacked(labels: list[Column], parts: Sequence[tuple[tuple[str, ...], Table]]) -> list[Table]:
    """Tables of one shape as one long table, which can be filtered."""
    rows = [(*label, *row) for label, table in parts for row in table.rows]
    return [Table("", [*labels, *parts[0][1].columns], rows)] if parts else []


def lake_workbook(histories: list[SpeciesHistory], periods: list[Period], catches: Sequence[Table] = ()) -> bytes:
    years = [((history.species,), years_table(history)) for history in histories]
    means = [((history.species,), means_table(history, periods)) for history in histories]
    growth = [growth_table(history) for history in histories]
    return workbook_bytes(
        {
            "Year by year": _stacked([_SPECIES], years),
            "Means": _stacked([_SPECIES], means),
            "Growth": [table for table in growth if table.rows],
            "Catch and sizes": catches,
        }
    )
