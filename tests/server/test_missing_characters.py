"""Only the fonts that come with matplotlib are offered, so the tests do not depend on what is installed."""

import io
import shutil
import warnings

import pytest
from matplotlib import font_manager
from pypdf import PdfReader

from netlift.presentation import fonts
from netlift.presentation.chart import Axis, Chart, NoChart, Tick
from netlift.presentation.chart_pictures import render
from netlift.presentation.table import TEXT, Column, Table
from netlift.records import Species
from netlift_server.exports.field_sheet import field_sheet
from netlift_server.report.blocks import CaptionedTable, Paragraph, Report
from netlift_server.report.pdf import report_pdf
from tests.support.records import add_survey

IN_STIX_ONLY = "\N{SCRIPT SMALL G}"
IN_MONO_ONLY = "\N{SECTOR}"
LAKE, LAKE_IN_CODES = "湖", "[no font for U+6E56]"


@pytest.fixture(autouse=True)
def _only_matplotlibs_fonts(monkeypatch):
    monkeypatch.setattr(fonts, "_other_families", lambda: ["STIXGeneral", "DejaVu Sans Mono"])


def words_of(document):
    return " ".join(PdfReader(io.BytesIO(document)).pages[0].extract_text().split())


def test_text_cells_headers_and_the_footer_use_another_font_or_say_what_is_missing():
    name = f"{IN_MONO_ONLY}{LAKE}"
    table = Table(name, [Column(name, TEXT)], [(name,)])
    document = report_pdf(Report("Lake", "", "", "", name, [Paragraph(name), CaptionedTable("", name, table)]))
    assert words_of(document).count(LAKE_IN_CODES) == 5
    assert words_of(document).count(IN_MONO_ONLY) == 5
    assert b"DejaVuSansMono" in document


def test_a_long_passage_is_counted_and_invisible_characters_are_passed_over():
    words = words_of(report_pdf(Report("Lake", "", "", "", "", [Paragraph(f"Doré\U000e0100 {LAKE * 10}")])))
    assert "Doré [no font for U+6E56 U+6E56 U+6E56 U+6E56 and 6 more]" in words


def test_the_field_sheet_says_what_is_missing_from_a_species_name(store):
    survey = add_survey(store)
    store.add(Species(survey=survey.id, code=LAKE))
    assert LAKE_IN_CODES in words_of(field_sheet(store.season(survey.id).plan))


def test_a_chart_draws_no_missing_glyph():
    name = f"{IN_STIX_ONLY}{LAKE}"
    axis = Axis(title=name, low=0, high=1, ticks=[Tick(0, name), Tick(1, name)])
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        picture = render([(name, Chart("", axis, axis, marks=[], readings=[])), ("", NoChart(name))], "svg").decode()
    assert picture.count(LAKE_IN_CODES) == 8
    assert "STIXGeneral" in picture


def test_a_font_installed_since_matplotlib_listed_them_is_found(monkeypatch, tmp_path):
    installed = shutil.copy(fonts.file_of("DejaVu Sans Mono"), tmp_path)
    (damaged := tmp_path / "damaged.ttf").write_text("Not a font")
    monkeypatch.undo()
    monkeypatch.setattr(font_manager.fontManager, "ttflist", [])
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(damaged), installed])
    assert fonts._other_families.__wrapped__() == ["DejaVu Sans Mono"]
