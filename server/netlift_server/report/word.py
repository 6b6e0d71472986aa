"""A report as a Word file, to edit. Its look is all in its styles, so one change there changes every page."""

import io
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import docx
from docx.document import Document
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.shared import Pt
from docx.table import Table
from docx.text.paragraph import Paragraph as WordParagraph

from netlift.presentation.fonts import without_control_characters
from netlift.version import VERSION
from netlift_server.report import look
from netlift_server.report.blocks import Block, Bullets, CaptionedTable, FigureRow, Heading, NewPage, Paragraph, Report
from netlift_server.report.fitting import fitted_blocks
from netlift_server.report.look import Span, Type
from netlift_server.report.pictures import GUTTER, Picture, pictures
from netlift_server.report.table_layout import TablePart, lay_out
from netlift_server.report.word_styles import AFTER_TABLE, FIGURE, FIGURES, RULE, TABLE, define_styles, element

_LONGEST_PROPERTY = 255  # Word's limit
_LONGEST_UNBROKEN_ROW = 600  # characters; a longer row may be taller than a page, and Word would clip it
_SPARE = 10  # points more on each page than the PDF has, so that what fills a page there does not spill here


def report_word(report: Report) -> bytes:
    document = docx.Document()
    define_styles(document)
    _set_properties(document, report)
    writer = _Writer(document)
    writer.set_page(report)
    for words, style in look.title_lines(report):
        writer.paragraph([Span(words)], style)
    document.add_paragraph(style=RULE)
    for block in fitted_blocks(report):
        writer.add(block)
    out = io.BytesIO()
    document.save(out)
    return out.getvalue()


def _set_properties(document: Document, report: Report) -> None:
    properties = document.core_properties
    properties.title = without_control_characters(report.title)[:_LONGEST_PROPERTY]
    properties.subject = without_control_characters(report.subtitle)[:_LONGEST_PROPERTY]
    properties.author = without_control_characters(report.author or report.agency)[:_LONGEST_PROPERTY]
    properties.comments = f"Made by Netlift {VERSION}"
    properties.created = properties.modified = datetime.now(UTC)


def _field(paragraph: WordParagraph, instruction: str, shown: str, bold: bool | None = None) -> None:
    """A number that Word keeps up to date."""
    run = paragraph.add_run(shown)
    run.bold = bold
    field = element("fldSimple", instr=instruction)
    paragraph._p.append(field)
    field.append(run._r)


class _Writer:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._style_ids = {style.name: style.style_id for style in document.styles}
        self._starts_page = False
        self._last_numbers = {"Table": 0, "Figure": 0}

    def set_page(self, report: Report) -> None:
        section = self._document.sections[0]
        width, height = look.PAPERS[report.paper]
        section.page_width, section.page_height = Pt(width), Pt(height)
        section.left_margin = section.right_margin = Pt((width - look.WIDTH) / 2)
        section.top_margin, section.bottom_margin = Pt(look.TOP_MARGIN), Pt(look.BOTTOM_MARGIN - _SPARE)
        section.footer_distance = Pt(look.FOOTER_HEIGHT - 3)
        footer = section.footer.paragraphs[0]
        self._fill(footer, [Span(f"{look.footer_words(report)}\tPage ")], look.FOOTER)
        _field(footer, "PAGE", "1")

    def add(self, block: Block) -> None:
        match block:
            case Heading():
                self.paragraph(look.heading_spans(block.words, block.scientific_name), look.HEADINGS[block.level])
            case Paragraph():
                self.paragraph([Span(block.words)], look.PARAGRAPHS[block.style])
            case Bullets():
                for item in block.items:
                    self.paragraph([Span(item)], look.BULLET)
            case CaptionedTable():
                parts, notes = lay_out(block)
                for part in parts:
                    self._table(part)
                for note in notes:
                    self.paragraph([Span(note)], look.NOTE)
            case FigureRow():
                self._figures(pictures(block))
            case NewPage():
                self._starts_page = True

    def paragraph(self, spans: Sequence[Span], style: Type) -> None:
        self._fill(self._new_paragraph(), spans, style)

    def _new_paragraph(self) -> WordParagraph:
        """A break that belongs to the paragraph cannot leave a blank page, as one on a line of its own can."""
        paragraph = self._document.add_paragraph()
        if self._starts_page:
            paragraph.paragraph_format.page_break_before = True
            paragraph.paragraph_format.space_before = Pt(0)
            self._starts_page = False
        return paragraph

    def _fill(self, paragraph: WordParagraph, spans: Sequence[Span], style: Type) -> None:
        paragraph._p.style = self._style_ids[style.name]  # by name, python-docx searches the styles for every cell
        for span in spans:
            run = paragraph.add_run(without_control_characters(span.words))
            if span.italic or span.bold:
                run.bold, run.italic = span.bold, span.italic

    def _caption(self, paragraph: WordParagraph, spans: Sequence[Span]) -> None:
        """Tables and figures that are numbered in order get Word's own numbers, which make room for a new one."""
        label = re.fullmatch(r"(Table|Figure) (\d+)\. ", spans[0].words)
        if label and int(label[2]) == self._last_numbers[label[1]] + 1:
            self._last_numbers[label[1]] += 1
            self._fill(paragraph, [Span(f"{label[1]} ", bold=True)], look.CAPTION)
            _field(paragraph, f"SEQ {label[1]} \\* ARABIC", label[2], bold=True)
            spans = [Span(". ", bold=True), *spans[1:]]
        self._fill(paragraph, spans, look.CAPTION)

    def _grid(self, rows: int, widths: Sequence[float], style: str) -> Table:
        table: Table = self._document.add_table(0, len(widths), style)
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Pt(width)
        for _ in range(rows):
            table.add_row()  # type: ignore[no-untyped-call]
        return table

    def _table(self, part: TablePart) -> None:
        caption = self._new_paragraph()
        self._caption(caption, part.caption)
        caption.paragraph_format.keep_with_next = True
        table = self._grid(len(part.rows), part.widths, TABLE)
        options = table._tbl.tblPr
        shown = element("tblLook", firstRow=int(part.has_header), lastRow=int(part.has_total))
        options.replace(options.find(shown.tag), shown)
        for index, (row, cells) in enumerate(zip(table.rows, part.rows, strict=True)):
            is_header = part.has_header and index == 0
            if sum(map(len, cells)) <= _LONGEST_UNBROKEN_ROW:
                row._tr.get_or_add_trPr().append(element("cantSplit"))
                if is_header:
                    row._tr.get_or_add_trPr().append(element("tblHeader"))
            for cell, words, style in zip(row.cells, cells, part.styles, strict=True):
                paragraph = cell.paragraphs[0]
                self._fill(paragraph, [Span(words, bold=part.is_bold(index))], style)
                if index < part.rows_kept_with_caption - 1:
                    paragraph.paragraph_format.keep_with_next = True
                if is_header:
                    cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
        self._document.add_paragraph(style=AFTER_TABLE)

    def _figures(self, drawn: list[Picture]) -> None:
        if len(drawn) == 1:
            _place(drawn[0], self._new_paragraph())
            self._caption(self._new_paragraph(), drawn[0].caption)
        elif drawn:
            if self._starts_page:
                self._new_paragraph().style = AFTER_TABLE
            widths = [each.width + GUTTER for each in drawn[:-1]] + [drawn[-1].width]
            row = self._grid(1, widths, FIGURES).rows[0]
            row._tr.get_or_add_trPr().append(element("cantSplit"))
            for cell, picture, width in zip(row.cells, drawn, widths, strict=True):
                _place(picture, cell.paragraphs[0])
                caption = cell.add_paragraph()
                self._caption(caption, picture.caption)
                caption.paragraph_format.right_indent = Pt(width - picture.width)
            self._document.add_paragraph(style=AFTER_TABLE).paragraph_format.line_spacing = Pt(1)


def _place(picture: Picture, paragraph: WordParagraph) -> None:
    paragraph.style = FIGURE
    shape: Any = paragraph.add_run().add_picture(io.BytesIO(picture.png), Pt(picture.width), Pt(picture.height))
    for side in "TBLR":
        shape._inline.set(f"dist{side}", "0")  # or LibreOffice adds a gap, and cuts off the picture's right edge
    shape._inline.docPr.set("descr", without_control_characters(picture.description))
