"""The files that the office downloads and `netlift-server export` writes."""

from netlift.analysis.estimates import Analysis
from netlift.presentation.printing import json_text
from netlift.sheets.catch.writing import catch_sheet_rows
from netlift.sheets.table.cells import csv_bytes
from netlift.store import Store

FORMATS = ("csv", "json", "xlsx", "pdf", "zip")


def export(store: Store, analysis: Analysis, form: str) -> bytes:
    """The libraries behind the summaries are slow to import, so each is loaded when it is asked for."""
    if form == "csv":
        return csv_bytes(catch_sheet_rows(analysis.season))
    if form == "json":
        return json_text(analysis.as_json()).encode()
    from netlift_server.exports.summary import state_of_data

    about = state_of_data(store, analysis)
    if form == "xlsx":
        from netlift_server.exports.season_workbook import season_workbook

        return season_workbook(analysis, about)
    if form == "pdf":
        from netlift_server.exports.report import season_report

        return season_report(analysis, about)
    from netlift_server.exports.archive import season_archive

    return season_archive(analysis, about)
