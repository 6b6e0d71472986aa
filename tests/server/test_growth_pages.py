"""Growth, year classes and scales at the office. The fish are simulated."""

import io

import openpyxl
from pypdf import PdfReader

from netlift.sheets.imports.ages import import_ages
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import open_sheet
from netlift_server.boats import analysis_of
from netlift_server.exports import export
from tests.support.records import add_lift, add_survey

TITLES = ("Growth curve: Bluegill", "Year-class strength: Bluegill", "Length at each annulus: Bluegill")
AGES = """envelope,age,scale radius,S1,S2,S3,S4,scale intercept (mm)
1,1,30,20,,,,20
2,2,50,20,40,,,20
3,3,62,20,40,55,,20
4,4,69,20,40,55,70,20
"""


def test_the_tab_the_workbook_and_the_report_show_growth(office, tmp_path):
    survey = add_survey(office.store)
    lengths = enumerate((3, 5, 6.2, 6.9), 1)
    fish = [{"envelope": str(number), "length": length, "length_unit": "in"} for number, length in lengths]
    add_lift(office.store, survey, 1, *fish)
    assert not any(title in office.open(f"/surveys/{survey.id}/fishery").text for title in TITLES)
    (tmp_path / "ages.csv").write_text(AGES)
    import_ages(office.store, open_sheet(tmp_path / "ages.csv", SheetOptions()), survey.id, "ages.csv", recorded=True)

    analysis = analysis_of(office.store, office.store.season(survey.id))
    book = openpyxl.load_workbook(io.BytesIO(export(office.store, analysis, "xlsx")))
    in_workbook = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    pages = PdfReader(io.BytesIO(export(office.store, analysis, "pdf", appendix=True))).pages
    in_report = " ".join(" ".join(page.extract_text() for page in pages).split())
    for words in (office.open(f"/surveys/{survey.id}/fishery").text, in_workbook, in_report):
        for expected in (*TITLES, "Weighted mean", "envelope 4: annulus 4 (70) passes"):
            assert expected in words
    assert "20, 40, 55" in office.open(f"/surveys/{survey.id}/fish").text


def test_the_import_page_reads_a_column_for_each_annulus(office):
    add_lift(office.store, add_survey(office.store), 1, 5)
    sheet = (io.BytesIO(b"age,length (in),scale radius,S1,S2\n2,6,60,20,50\n"), "lab.csv")
    office.open("/import", kind="ages").press("Preview", file=[sheet], survey="Long Lake")
    assert office.text.count("Read as: Annulus radii") == 2
