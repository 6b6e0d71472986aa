"""How a report is set, whatever it says."""

import io
import re
from itertools import combinations

import docx
import pytest
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from matplotlib.text import Text
from PIL import Image
from pypdf import PdfReader

from netlift.presentation.chart import Chart, Point, Points, number_axis
from netlift.presentation.lake_map import LakeMap, Place
from netlift.presentation.table import FLAG_COLUMN, TEXT, Column, Table
from netlift.records.outline import Position
from netlift_server.report.blocks import Bullets, CaptionedTable, Figure, FigureRow, Heading, NewPage, Paragraph, Report
from netlift_server.report.pdf import report_pdf
from netlift_server.report.pictures import pictures
from netlift_server.report.table_layout import lay_out
from netlift_server.report.word import report_word

MARKUP = "<b>Pike</b> &amp; $perch$"
CHART = Chart(
    "Fish by day",
    number_axis("Fish caught so far", 0, 3_000_000),
    number_axis("Fish caught in each net on each night of the survey", 0, 10),
    [Points([Point(count, 2)], f"Series number {count}") for count in range(4)],
    readings=[],
    note="Day one is off the scale.",
)
STATIONS = [Place(f"WM{i}", Position(-84 + i % 4 * 0.001, 45 + i // 4 * 0.001)) for i in range(12)]
MAP = LakeMap("Stations", None, [*STATIONS, Place("Far", Position(-83.98, 45))], True, legend=[("station", "Station")])
FIGURES = FigureRow([Figure("Figure 1", "The catch.", CHART), Figure("Figure 2", "The lake.", MAP)])


def report_of(*blocks, title="Fife Lake", paper="letter"):
    return Report(title, "Netting survey", "A. Biologist", "An agency", "Fife Lake, 1950", blocks, paper)


def table_of(rows, columns=2):
    titles = [Column("Species", TEXT), *(Column(f"Title{i}") for i in range(columns))]
    cells = [[f"Fish{row}", *(1_000_000 + 1000 * row + i for i in range(columns))] for row in range(rows)]
    return CaptionedTable("Table 1", "Numbers.", Table("Unused", titles, cells))


def lines(count):
    return [Paragraph("A line.")] * count


def pdf_pages(report):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(report_pdf(report))).pages]


def words_in(document):
    paragraphs = document.element.body.iter(qn("w:p"))
    return " ".join("".join(text.text for text in each.iter(qn("w:t"))) for each in paragraphs).split()


@pytest.fixture(scope="module")
def both():
    flagged = Table("", [Column(MARKUP, TEXT), FLAG_COLUMN], [(MARKUP, "Few fish.")], note="A note.")
    report = report_of(
        Heading("Bass", 1, "Micropterus salmoides"),
        Heading(MARKUP, 2),
        Paragraph(f"{MARKUP} bell\x07 half\ud83d"),
        Bullets([MARKUP]),
        table_of(2, columns=14),
        CaptionedTable("Table 2", MARKUP, flagged),
        FIGURES,
        title=MARKUP,
        paper="A4",
    )
    return PdfReader(io.BytesIO(report_pdf(report))), docx.Document(io.BytesIO(report_word(report)))


def test_the_pdf_and_the_word_file_have_the_same_words_and_markup_stays_text(both):
    pdf, word = both
    (page,) = pdf.pages
    printed = " ".join(page.extract_text().replace("•", "").split())
    assert printed == " ".join([*words_in(word), "Fife Lake, 1950 Page 1"])
    assert printed.count(MARKUP) == 8
    assert "bell[no font for U+0007] half[no font for U+D83D]" in printed
    assert "Figure 1. The catch. Day one is off the scale." in printed


def test_the_pdf_has_its_paper_properties_and_bookmarks(both):
    pdf, _ = both
    assert [round(side / 72 * 25.4) for side in pdf.pages[0].mediabox[2:]] == [210, 297]
    assert (pdf.metadata.title, pdf.metadata.author) == (MARKUP, "A. Biologist")
    chapter, (section,) = pdf.outline
    assert (chapter.title, section.title) == ("Bass", MARKUP)


def test_the_word_file_is_made_of_words_own_parts(both):
    _, word = both
    assert {"Title", "Heading 1", "Heading 2", "Caption", "List Bullet"} <= {p.style.name for p in word.paragraphs}
    assert (word.core_properties.title, word.core_properties.author) == (MARKUP, "A. Biologist")
    header, first, _ = word.tables[0].rows
    assert header._tr.xpath("w:trPr/w:tblHeader") and not first._tr.xpath("w:trPr/w:tblHeader")
    assert first.cells[1].paragraphs[0].style.paragraph_format.alignment == WD_ALIGN_PARAGRAPH.RIGHT
    assert word.element.xpath("//wp:docPr/@descr") == ["Fish by day", "Map: Stations"]
    assert word.sections[0].footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE"]
    numbered = [field.split()[1] for field in word.element.xpath("//w:fldSimple/@w:instr")]
    assert numbered == ["Table", "Table", "Figure", "Figure"]


def test_no_text_is_under_9_points_or_outside_the_margins(both):
    pdf, word = both
    page, sizes, lefts = pdf.pages[0], [], []

    def visit(words, matrix, text_matrix, font, size):
        if words.strip():
            sizes.append(size * matrix[0] * text_matrix[0])
            lefts.append(matrix[4] + text_matrix[4])

    page.extract_text(visitor_text=visit)
    assert min(sizes) >= 9
    assert max(lefts) < page.mediabox.width - 50
    used = set(word.element.xpath("//w:pStyle/@w:val")) | {"Footer"}
    assert min(style.font.size.pt for style in word.styles if style.style_id in used) >= 9
    assert not word.element.xpath("//w:sz")


def test_pictures_are_printed_at_the_size_at_which_they_were_drawn(both):
    pdf, word = both
    placed = [each for each, operator in pdf.pages[0].get_contents().operations if operator == b"cm" and each[0] > 1]
    for shape, matrix in zip(word.inline_shapes, placed, strict=True):
        part = word.part.related_parts[shape._inline.graphic.graphicData.pic.blipFill.blip.embed]
        image = Image.open(io.BytesIO(part.blob))
        drawn = [pixels / image.info["dpi"][0] * 72 for pixels in image.size]
        assert [shape.width.pt, shape.height.pt] == pytest.approx(drawn, abs=0.5)
        assert [matrix[0], matrix[3]] == pytest.approx(drawn, abs=0.5)


def test_words_in_a_chart_and_a_map_have_9_points_and_are_neither_cut_off_nor_overprinted(monkeypatch):
    drawn, draw = {}, Text.draw

    def watch(label, renderer):
        draw(label, renderer)
        if label.get_visible() and label.get_text():
            figure = label.figure
            box = label.get_window_extent(renderer).transformed(figure.transFigure.inverted())
            drawn.setdefault(figure, {})[label] = box

    monkeypatch.setattr(Text, "draw", watch)
    pictures(FIGURES)
    pictures(FigureRow(FIGURES.figures[1:]))
    assert len(drawn) == 3
    for boxes in drawn.values():
        assert min(label.get_fontsize() for label in boxes) >= 9
        assert all(0 <= edge <= 1 for box in boxes.values() for edge in box.extents)
        assert not any(one.overlaps(other) for one, other in combinations(boxes.values(), 2))


def test_a_maps_caption_says_what_it_leaves_out():
    crowd = [Place(f"Station {i}", Position(-84, 45)) for i in range(40)]
    lake = LakeMap("", None, [*STATIONS, *crowd, Place("Slip", Position(84, 45))], metric=True)
    (page,) = pdf_pages(report_of(FigureRow([Figure("Figure 1", "The lake.", lake)])))
    assert re.search(r"Too far from the lake to draw: Slip\. There is no room to label \d+ of the places", page)


def test_the_parts_of_a_wide_table_repeat_a_second_column_of_names():
    columns = [Column("Species", TEXT), Column("Size group", TEXT), *(Column(f"Title{i}") for i in range(14))]
    table = Table("Unused", columns, [("Bluegill", size, *[1_000_000] * 14) for size in ("under 6", "6+")])
    parts = lay_out(CaptionedTable("Table 1", "Sizes.", table)).parts
    assert len(parts) > 1
    assert all([row[:2] for row in part.rows[1:]] == [["Bluegill", "under 6"], ["Bluegill", "6+"]] for part in parts)
    assert sum(len(part.rows[0]) - 2 for part in parts) == 14


def test_a_wide_table_is_cut_into_parts_that_repeat_the_first_column():
    (page,) = pdf_pages(report_of(table_of(1, columns=14)))
    assert (page.count("Fish0"), page.count("Table 1 (continued)")) == (2, 1)
    assert re.findall(r"1,000,0(\d\d)", page) == [f"{i:02}" for i in range(14)]


@pytest.mark.parametrize("before", range(18, 31))
def test_a_heading_and_a_caption_stay_with_their_table_whose_header_is_on_each_page(before):
    pages = pdf_pages(report_of(*lines(before), Heading("Bass"), table_of(12)))
    (opening,) = [page for page in pages if "Bass" in page]
    assert "Table 1" in opening and "Fish2" in opening
    for page in pages:
        rows = len(re.findall(r"Fish\d", page))
        assert (rows, page.count("Title0")) == (0, 0) or (rows >= 3 and page.count("Title0") == 1)


def test_a_long_table_starts_on_the_page_in_hand():
    assert "Fish0" in pdf_pages(report_of(*lines(3), Heading("Bass"), table_of(90)))[0]


def test_long_words_paragraphs_and_rows_break_across_pages_and_lose_nothing():
    table = Table("", [Column("Note", TEXT), Column("Q " * 3000, TEXT)], [("Z" * 3000, "X " * 3000)])
    report = report_of(Paragraph("J" * 5000), Paragraph("K " * 10_000), CaptionedTable("", "Notes", table))
    printed = "".join(pdf_pages(report))
    assert [printed.count(letter) for letter in "JKQZX"] == [5000, 10_000, 3000, 3000, 3000]


def test_a_new_page_is_started_only_after_one_with_something_on_it():
    report = report_of(*lines(20), NewPage(), NewPage(), Heading("Bass"), NewPage(), Heading("Pike"), NewPage())
    _, second = pdf_pages(report)
    assert second.startswith("Bass Pike")
    word = docx.Document(io.BytesIO(report_word(report)))
    assert [each.text for each in word.paragraphs if each.paragraph_format.page_break_before] == ["Bass"]


def test_a_figure_is_drawn_lower_where_that_saves_a_page():
    row = FigureRow([Figure("Figure 1", "The catch.", CHART)], inches_high=4)  # 288 of the page's 684 points
    assert len(pdf_pages(report_of(row, *lines(18)))) == 1


def test_a_map_grows_into_the_spare_room_of_its_page():
    report = report_of(*lines(18), FigureRow([Figure("Figure 1", "The lake.", MAP)], inches_high=2))
    assert len(pdf_pages(report)) == 1
    (picture,) = docx.Document(io.BytesIO(report_word(report))).inline_shapes
    assert 3 < picture.height.inches < 3.6  # the title, lines and caption take about 6 of the page's 9.5 inches


def test_the_last_page_has_more_than_a_few_stray_lines():
    _, last = pdf_pages(report_of(*lines(20), Heading("Remarks"), *lines(8), Heading("References"), *lines(3)))
    assert last.startswith("Remarks")
