import io
import zipfile

import openpyxl
import pytest

from netlift.presentation.table import TEXT, Column, Table
from netlift_server.exports import export
from netlift_server.exports.workbook import workbook_bytes
from tests.support.records import add_lift, add_survey, analyse, recaptures

RELEASE_1_HEADER = ("Species", "Size group", "Estimate", "Lower", "Upper", "Status", "±", "Standard error", "Handled")


def test_the_first_sheet_names_its_source_after_the_columns_that_scripts_read(store):
    survey = add_survey(store, lake="Lac Vert")
    add_lift(store, survey, 1, 100)
    add_lift(store, survey, 2, 40, recaptures(10))
    first = openpyxl.load_workbook(io.BytesIO(export(store, analyse(store), "xlsx"))).worksheets[0]
    header, row = first.values
    assert (first.title, header[:9]) == ("Estimates", RELEASE_1_HEADER)
    assert row[9:] == ("Lac Vert", "Long Lake", "Schnabel-Chapman", 0.95)


def test_an_empty_survey_names_its_source_without_adding_a_row(store):
    add_survey(store, lake="Lac Vert")
    book = io.BytesIO(export(store, analyse(store), "xlsx"))
    assert openpyxl.load_workbook(book).worksheets[0].max_row == 1
    notice = zipfile.ZipFile(book).read("xl/drawings/drawing1.xml").decode()
    assert "Lac Vert" in notice
    assert "Schnabel-Chapman estimates, with 95% limits" in notice


def test_a_filter_leaves_out_the_total_and_wrapped_rows_are_tall_enough():
    rows = [("short", 1), ("word " * 50, 2), ("two\nlines", 3), ("湖" * 60, 4), ("Total", 10)]
    table = Table("", (Column("Words", TEXT), Column("Fish")), rows, "A note", has_total=True)
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"Sheet": [table]}))).active
    assert sheet.auto_filter.ref == "A1:B5"
    assert [sheet.row_dimensions[row].height for row in (2, 3, 4, 5)] == [None, 60, 30, 30]
    assert sheet["A4"].alignment.wrap_text
    assert sheet["A8"].value == "A note"


@pytest.mark.filterwarnings("error")  # XlsxWriter only warns of a table that it leaves out
def test_each_stacked_table_has_filters_and_the_first_with_twin_titles_keeps_them():
    twins = (Column("Lower"), Column("Lower"))
    tables = [
        Table("Totals", (Column("Gear", TEXT), Column("Share", ".1%")), [("Fyke", 0.25), ("Total", 1)], has_total=True),
        Table("Limits", twins, [(1, 2), (3, 4)]),
        Table("Areas", (Column("", TEXT), Column("East"), Column("east")), [("East", 5, 6)]),
    ]
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"Stack": tables, "Alone": tables[:1]})))
    sheet = book["Stack"]
    assert [table.autoFilter.ref for table in sheet.tables.values()] == ["A2:B3", "A12:C13"]
    assert (sheet.auto_filter.ref, sheet["A7"].value, sheet["B7"].value) == ("A7:B9", "Lower", "Lower")
    assert [cell.value for cell in sheet[12]] == sheet.tables["Table2"].column_names == ["Item", "East", "east (2)"]
    assert sheet["B3"].number_format == "0.0%"
    assert list(book["Alone"].values) == [("Gear", "Share"), ("Fyke", 0.25), ("Total", 1)]
