"""The files that the office downloads and `netlift-server export` writes."""

from netlift.analysis.estimates import Analysis
from netlift.presentation.printing import json_text
from netlift.sheets.catch.writing import catch_sheet_rows
from netlift.sheets.table.cells import csv_bytes
from netlift.store import Store

FORMATS = ("csv", "json", "xlsx", "pdf", "docx", "zip")


def export(store: Store, analysis: Analysis, form: str, appendix: bool = False) -> bytes:
    """The libraries behind the summaries are slow to import, so each is loaded when it is asked for."""
    if form == "csv":
        return csv_bytes(catch_sheet_rows(analysis.season))
    if form == "json":
        return json_text(analysis.as_json()).encode()
    if form in ("pdf", "docx"):
        return _lake_report(store, analysis, form, appendix)
    from netlift_server.exports.summary import state_of_data

    about = state_of_data(store, analysis)
    if form == "xlsx":
        from netlift_server.exports.season_workbook import season_workbook

        return season_workbook(analysis, about)
    from netlift_server.exports.archive import season_archive

    return season_archive(analysis, about)


def _lake_report(store: Store, analysis: Analysis, form: str, appendix: bool) -> bytes:
    from netlift_server.report.contents import lake_report

    report = lake_report(store, analysis, appendix=appendix)
    if form == "docx":
        from netlift_server.report.word import report_word

        return report_word(report)
    from netlift_server.report.pdf import report_pdf

    return report_pdf(report)
