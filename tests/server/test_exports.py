import csv
import io
import zipfile
from datetime import datetime

import openpyxl
import pytest
from pypdf import PdfReader

import netlift
from netlift_server.exports import export
from netlift_server.exports.sheet_template import template_workbook
from tests.support.papers import PLUMMERS, PLUMMERS_CHAPMAN
from tests.support.records import add_lift, add_survey, analyse, estimate, load, recaptures


def exported(store, form, name="Long Lake"):
    return io.BytesIO(export(store, analyse(store, name), form, appendix=True))


@pytest.fixture
def survey(store):
    survey = add_survey(store)
    add_lift(store, survey, 1, 100, {"tag": "00981"}, station="081", note="=HYPERLINK(1)")
    add_lift(store, survey, 2, 60, recaptures(5), recaptures(1, fate="dead"), station="=1+1")
    add_lift(store, survey, 3, 30, recaptures(9), station="081")
    add_lift(store, survey, 3, 12, station="=1+1", compromised=True)
    return survey


def test_the_workbook_has_real_numbers_and_dates_and_codes_as_text(store, survey):
    book = openpyxl.load_workbook(exported(store, "xlsx"))
    assert {
        "Estimates",
        "Daily worksheets",
        "By species",
        "By day",
        "By station",
        "Catch per effort",
        "Checks",
        "Lifts",
    } < set(book.sheetnames)
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    header, _, tagged, *_ = book["Catches"].values
    row = dict(zip(header, tagged, strict=True))
    assert (row["day"], row["station"], row["tag"], row["count"]) == (datetime(2026, 5, 1), "081", "00981", 1)
    assert ("Bluegill", "=1+1", 78, 72, 72, 6, 1, 0) in book["By station"].values
    assert (book["Catches"].freeze_panes, book["Catches"]["C2"].number_format) == ("A2", "@")
    assert book["Lifts"].column_dimensions["B"].width > len("2026-05-01")


def test_the_zips_daily_table_gives_the_same_estimates_by_fsas_formulas(store, survey):
    archive = zipfile.ZipFile(exported(store, "zip"))
    tables = {
        name: list(csv.DictReader(archive.read(name).decode().splitlines()))
        for name in archive.namelist()
        if "csv" in name
    }
    daily = {
        name: [float(row[name]) for row in tables["daily.csv"]]
        for name in ("caught", "recaptures", "at_large", "unmarked", "effort")
    }
    chapman = sum(c * m for c, m in zip(daily["caught"], daily["at_large"], strict=True)) / (
        sum(daily["recaptures"]) + 1
    )
    assert chapman == estimate(store).estimate == (66 * 101 + 51 * 160) / 16
    assert netlift.estimate(daily["unmarked"], effort=daily["effort"]).estimate == pytest.approx(
        estimate(store, method="leslie").estimate
    )
    described = {(row["file"], row["column"]) for row in tables.pop("dictionary.csv") if row["meaning"]}
    assert {(name, column) for name, rows in tables.items() for row in rows for column in row} <= described
    assert tables["lifts.csv"][1]["station"] == "'=1+1"


def test_the_report_names_method_warnings_version_and_the_state_of_the_data(store):
    load(store, PLUMMERS, "Lac à l'Île <b>")
    text = " ".join(
        " ".join(page.extract_text().split()) for page in PdfReader(exported(store, "pdf", "Lac à l'Île <b>")).pages
    )
    for words in (
        "Lac à l'Île <b>",
        f"{PLUMMERS_CHAPMAN:,.0f} fish",
        "Schnabel-Chapman",
        "too narrow",
        f"Netlift {netlift.__version__}",
        "Open: more lifts",
    ):
        assert words in text


def test_an_empty_survey_has_a_report_that_says_so(store):
    add_survey(store)
    assert "No fish have been recorded" in PdfReader(exported(store, "pdf")).pages[0].extract_text()


def test_the_template_filled_in_is_a_catch_sheet(netlift):
    book, out = openpyxl.load_workbook(io.BytesIO(template_workbook())), io.BytesIO()
    for day, unmarked, marked in ((1, 100, None), (2, 40, 10)):
        book["Catch"].append([datetime(2026, 5, day), "081", None, None, "Bluegill", unmarked, marked])
    book.save(out)
    assert netlift.only(out.getvalue())["estimate"] == 5000 / 11
