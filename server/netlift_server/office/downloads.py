"""The season summary and the other files that the office hands out."""

import io
import re
from pathlib import PurePath

from flask import Blueprint, Response, abort, request, send_file

from netlift.analysis.estimates import Analysis, methods_for, running_methods
from netlift.presentation.printing import daily_rows
from netlift.sheets.table.cells import csv_bytes
from netlift_server.boats import analysis_of
from netlift_server.exports import FORMATS, export
from netlift_server.exports.field_sheet import field_sheet
from netlift_server.exports.map_files import MAP_FORMATS, map_file
from netlift_server.exports.sheet_template import template_workbook
from netlift_server.office.pages import store, survey_page

blueprint = Blueprint("downloads", __name__)

# Listed here because on Windows, Python takes them from the registry, which may lack them.
_TYPES = {
    ".csv": "text/csv",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".geojson": "application/geo+json",
    ".gpx": "application/gpx+xml",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".zip": "application/zip",
}
_TITLES = {
    "csv": "catch sheet",
    "json": "estimates",
    "xlsx": "summary",
    "pdf": "report",
    "docx": "report",
    "zip": "tables",
}


def attachment(content: bytes, name: str) -> Response:
    safe = PurePath(" ".join(re.sub(r"[^\w '.,()+=-]", " ", name).split()).lstrip(". "))
    return send_file(io.BytesIO(content), _TYPES[safe.suffix], as_attachment=True, download_name=safe.name)


@blueprint.get("/surveys/<survey_id>/downloads")
def page(survey_id: str) -> str:
    season = store().season(survey_id)
    return survey_page(
        "downloads.html",
        season,
        methods=methods_for(season.survey),
        headline=Analysis.of(season).method,
    )


@blueprint.get("/surveys/<survey_id>/download")
def download(survey_id: str) -> Response:
    season, form = store().season(survey_id), request.args.get("format", "")
    analysis, name = analysis_of(store(), season, request.args.get("method")), season.survey.name[:100]
    if form == "daily":
        methods = dict.fromkeys([analysis.method, *running_methods(season.survey)])
        return attachment(csv_bytes(daily_rows(*map(analysis.using, methods))), f"{name} daily estimates.csv")
    if form == "field-sheet":
        return attachment(field_sheet(season.plan), f"{name} field sheet.pdf")
    if form in MAP_FORMATS:
        return attachment(map_file(store(), season.plan, form), f"{name} map.{form}")
    if form not in FORMATS:
        abort(404, "There is no such download.")
    appendix = form in ("pdf", "docx") and request.args.get("appendix") == "yes"
    title = "report with appendix" if appendix else _TITLES[form]
    return attachment(export(store(), analysis, form, appendix), f"{name} {title}.{form}")


@blueprint.get("/template.xlsx")
def template() -> Response:
    return attachment(template_workbook(), "Netlift catch sheet template.xlsx")
