"""The ZIP of tidy CSV files, for R and other tools."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

import numpy as np

from netlift.analysis.estimates import Analysis
from netlift.estimators.depletion import equivalent_effort
from netlift.estimators.result import Estimate
from netlift.presentation.printing import daily_rows
from netlift.presentation.table import AS_ENTERED, DAY, TEXT, Table
from netlift.presentation.worksheets import parts_of
from netlift.records.base import json_value
from netlift.sheets.table.cells import csv_bytes
from netlift_server.exports.r_example import r_example
from netlift_server.exports.raw_tables import DescribedColumn, raw_tables, tidy_table

_GROUP = {"species": (TEXT, "Common name"), "size_group": (TEXT, "Blank: the species as a whole")}
_DAILY = _GROUP | {
    "day": (DAY, "The survey date, or a day number"),
    "caught": (AS_ENTERED, "Unmarked fish and recaptures. mrClosed's n"),
    "recaptures": (AS_ENTERED, "Marked fish caught. mrClosed's m"),
    "at_large": (AS_ENTERED, "Marks at large at the start of the day, less known deaths. mrClosed's M"),
    "marked": (AS_ENTERED, "New marks released"),
    "unmarked": (AS_ENTERED, "Unmarked fish caught. depletion's catch"),
    "effort": (
        AS_ENTERED,
        "Net-nights, unless most lifts have another unit. A lift that is compromised, or in a different unit, adds "
        "what its catch would have taken. depletion's effort",
    ),
}
_RESULT = {
    "estimate": (AS_ENTERED, "Fish; blank when there is no estimate"),
    "lower": (AS_ENTERED, "Lower limit"),
    "upper": (AS_ENTERED, "Upper limit; blank when there is no bound"),
    "status": (TEXT, "ok, weak or none"),
}
_METHOD = {"method": (TEXT, "As --method names it"), "level": (AS_ENTERED, "Of the limits")}
_ESTIMATES = (
    _GROUP
    | _METHOD
    | _RESULT
    | {
        "handled": (AS_ENTERED, "Distinct fish caught"),
        "notes": (TEXT, "Why the status is what it is, and how the fish were counted"),
        "warnings": (TEXT, "What is known against the estimate, whatever its status"),
    }
)
_DAILY_ESTIMATES = _GROUP | _METHOD | {"day": _DAILY["day"]} | _RESULT

_ABOUT_THE_FILES = """
dictionary.csv describes every column. Text that a spreadsheet would run as a formula, such as =1+1, or take
for a blank, such as NA, starts with an apostrophe.

daily.csv has the counts that the estimates were made from. Fish below the minimum size are left out, and
fractions are unmeasured fish that were shared among size groups.

"""


def season_archive(analysis: Analysis, about: Table) -> bytes:
    estimates = [
        _estimate_row(species.code, part)
        for species, result in analysis.estimates()
        for part in (result, *result.size_groups)
    ]
    tables = [
        tidy_table("daily", _DAILY, _daily_counts(analysis)),
        tidy_table("estimates", _ESTIMATES, estimates),
        tidy_table("daily_estimates", _DAILY_ESTIMATES, list(daily_rows(analysis))[1:]),
        *raw_tables(analysis.season),
    ]
    dictionary = [
        (f"{t.title}.csv", c.title, c.meaning) for t in tables for c in t.columns if isinstance(c, DescribedColumn)
    ]
    facts = "".join(f"{item}: {value}\n" for item, value in about.rows)
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", facts + _ABOUT_THE_FILES + r_example(analysis, list(_DAILY)))
        archive.writestr("dictionary.csv", csv_bytes([("file", "column", "meaning"), *dictionary]))
        for table in tables:
            rows = (list(map(json_value, row)) for row in table.rows)
            archive.writestr(f"{table.title}.csv", csv_bytes([[column.title for column in table.columns], *rows]))
    return out.getvalue()


def _estimate_row(species: str, part: Estimate) -> tuple[Any, ...]:
    figures = (part.method, part.level, part.estimate, part.lower, part.upper, part.status, part.handled)
    return species, part.size_group, *figures, " ".join(part.notes), " ".join(part.warnings)


def _daily_counts(analysis: Analysis) -> Iterator[tuple[Any, ...]]:
    for species in analysis.season.species:
        tallies = analysis.tallies(species)
        parts = {"": tallies.pooled}
        for result, counts in parts_of(analysis, species):
            if result.size_group in tallies.groups:
                parts[result.size_group] = counts
        for label, counts in parts.items():
            with np.errstate(all="ignore"):
                effort = equivalent_effort(counts)
            columns = (counts.caught, counts.recaptures, counts.at_large, counts.marked, counts.unmarked, effort)
            for day, *cells in zip(tallies.days, *(column.tolist() for column in columns), strict=True):
                yield species.code, label, day, *cells
