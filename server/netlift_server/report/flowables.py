"""A report's blocks as ReportLab's flowables."""

import io
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable

from netlift.presentation.chart import BLUE
from netlift_server.report import look
from netlift_server.report.blocks import Block, Bullets, CaptionedTable, FigureRow, Heading, NewPage, Paragraph, Report
from netlift_server.report.look import WIDTH, Span, Type
from netlift_server.report.pdf_fonts import SERIF, markup, printable_runs
from netlift_server.report.pictures import GUTTER, pictures
from netlift_server.report.table_layout import FEWEST_ROWS_AT_A_BREAK, TablePart, lay_out

_MOST_KEPT_TOGETHER = 400  # points; anything taller starts where it is, and breaks across pages
_TALLEST_WHOLE_ROW = 130  # so that a header and the fewest rows at a break always fit on a page
_ROW_RULE = 0.5


class _Piece(NamedTuple):
    flowables: list[Flowable]
    opening: float  # the height that must fit on the page for it to start there
    leads_on: bool = False  # it stays with what follows, as a heading does, or a table with its note


class Bookmarked(platypus.Paragraph):
    """A heading, which the PDF's outline lists."""

    heading: Heading | None = None


class _LongTable(platypus.LongTable):
    def split(self, availWidth: float, availHeight: float) -> list[Any]:
        """ReportLab would start the rest, header and all, in whatever room is left on the same page."""
        parts = super().split(availWidth, availHeight)
        return [parts[0], platypus.FrameBreak(), *parts[1:]] if len(parts) > 1 else parts


def title_block(report: Report) -> list[Flowable]:
    lines = [_paragraph([Span(words)], style) for words, style in look.title_lines(report)]
    return [*lines, platypus.HRFlowable(WIDTH, 1.2, color=HexColor(BLUE), spaceBefore=5, spaceAfter=8)]


def flowables(blocks: Sequence[Block], *, draft: bool = False) -> list[Flowable]:
    """A draft has blanks for pictures. ReportLab's own keepWithNext would move all of a long table to a new page."""
    pieces = [piece for block in blocks for piece in _pieces(block, draft)]
    story: list[Flowable] = []
    for index, piece in enumerate(pieces):
        # A new page needs no room. Asking for none on a page that is just full would leave a blank page.
        if piece.opening and (index == 0 or not pieces[index - 1].leads_on):
            story.append(platypus.CondPageBreak(min(_opening(pieces[index:]), _MOST_KEPT_TOGETHER)))
        story += piece.flowables
    return story


def _opening(pieces: list[_Piece]) -> float:
    height = 0.0
    for piece in pieces:
        height += piece.opening
        if not piece.leads_on:
            break
    return height


def _pieces(block: Block, draft: bool) -> list[_Piece]:
    match block:
        case Heading():
            style = look.HEADINGS[block.level]
            heading = Bookmarked(_markup(look.heading_spans(block.words, block.scientific_name), style), _style(style))
            heading.heading = block
            return [_Piece([heading], _height([heading]), leads_on=True)]
        case Paragraph():
            return [_prose(block.words, look.PARAGRAPHS[block.style])]
        case Bullets():
            return [_prose(item, look.BULLET, bullet="•") for item in block.items]
        case CaptionedTable():
            parts, notes = lay_out(block)
            tables = [_table(part) for part in parts]
            if tables and notes:
                tables[-1] = tables[-1]._replace(leads_on=True)
            return [*tables, *(_prose(note, look.NOTE) for note in notes)]
        case FigureRow():
            return [_figures(block, draft)] if block.figures else []
        case NewPage():
            return [_Piece([platypus.PageBreakIfNotEmpty()], 0)]


@cache
def _style(style: Type, bulleted: bool = False) -> ParagraphStyle:
    return ParagraphStyle(
        style.name,
        fontName=style.font,
        fontSize=style.size,
        leading=style.leading,
        textColor=HexColor(style.colour),
        spaceBefore=style.before,
        spaceAfter=style.after,
        leftIndent=style.indent + style.hanging,
        firstLineIndent=0 if bulleted else -style.hanging,
        alignment=TA_RIGHT if style.right_aligned else TA_LEFT,
        bulletFontName=style.font,
        bulletFontSize=style.size,
        allowWidows=0,
    )


def _markup(spans: Sequence[Span], style: Type) -> str:
    return "".join(markup(span.words, span.font_in(style)) for span in spans)


def _paragraph(spans: Sequence[Span], style: Type, bullet: str | None = None) -> Flowable:
    return platypus.Paragraph(_markup(spans, style), _style(style, bool(bullet)), bulletText=bullet)


def _height(parts: Sequence[Flowable]) -> float:
    return sum(part.wrap(WIDTH, 1e6)[1] + part.getSpaceBefore() + part.getSpaceAfter() for part in parts)


def _prose(words: str, style: Type, bullet: str | None = None) -> _Piece:
    paragraph = _paragraph([Span(words)], style, bullet)
    return _Piece([paragraph], min(paragraph.wrap(WIDTH, 1e6)[1], 3 * style.leading))


def _table(part: TablePart) -> _Piece:
    caption = _paragraph(part.caption, look.CAPTION)
    rows = [
        [_cell(*cell, part.is_bold(index)) for cell in zip(row, part.widths, part.styles, strict=True)]
        for index, row in enumerate(part.rows)
    ]
    heights = [max(_cell_height(*cell) for cell in zip(row, part.widths, strict=True)) for row in rows]
    breaks: dict[str, Any] = {"rowSplitRange": (1, -FEWEST_ROWS_AT_A_BREAK)}
    if max(heights) > _TALLEST_WHOLE_ROW:
        breaks = {"splitByRow": 0, "splitInRow": 1}
    repeated = int(part.has_header and heights[0] <= _TALLEST_WHOLE_ROW)
    table = _LongTable(rows, part.widths, style=_table_style(part), repeatRows=repeated, hAlign="LEFT", **breaks)
    table.spaceAfter = look.SPACE_AFTER_TABLE
    return _Piece([caption, table], _height([caption]) + sum(heights[: part.rows_kept_with_caption]))


def _cell_height(cell: Flowable | str, width: float) -> float:
    words = look.CELL.leading if isinstance(cell, str) else cell.wrap(width - 2 * look.CELL_PADDING_ACROSS, 1e6)[1]
    return words + 2 * look.CELL_PADDING_DOWN + _ROW_RULE


def _cell(words: str, width: float, style: Type, bold: bool) -> Flowable | str:
    """One plain line needs no paragraph, which is slow to lay out."""
    is_plain = not bold and words.isprintable() and printable_runs(words, SERIF) == [(words, SERIF)]
    if is_plain and not style.indent and style.width_of(words) <= width - 2 * look.CELL_PADDING_ACROSS:
        return words
    return _paragraph([Span(words, bold=bold)], style)


def _table_style(part: TablePart) -> list[Any]:
    every_cell, first_row, last_row = ((0, 0), (-1, -1)), ((0, 0), (-1, 0)), ((0, -1), (-1, -1))
    style: list[Any] = [
        ("FONT", *every_cell, SERIF, look.CELL.size, look.CELL.leading),
        ("TEXTCOLOR", *every_cell, HexColor(look.INK)),
        ("VALIGN", *every_cell, "TOP"),
        ("LEFTPADDING", *every_cell, look.CELL_PADDING_ACROSS),
        ("RIGHTPADDING", *every_cell, look.CELL_PADDING_ACROSS),
        ("TOPPADDING", *every_cell, look.CELL_PADDING_DOWN),
        ("BOTTOMPADDING", *every_cell, look.CELL_PADDING_DOWN + _ROW_RULE),
        ("LINEBELOW", *every_cell, 0.25, HexColor(look.RULE)),
        ("LINEABOVE", *first_row, 0.75, HexColor(BLUE)),
        ("LINEBELOW", *last_row, 0.75, HexColor(BLUE)),
    ]
    style += [("ALIGN", (i, 0), (i, -1), "RIGHT") for i, each in enumerate(part.styles) if each.right_aligned]
    if part.has_header:
        style += [("VALIGN", *first_row, "BOTTOM"), ("BACKGROUND", *first_row, HexColor(look.PALE))]
    return style


def _figures(row: FigureRow, draft: bool) -> _Piece:
    drawn = pictures(row, draft=draft)
    images = [
        platypus.Spacer(each.width, each.height)
        if draft
        else platypus.Image(io.BytesIO(each.png), each.width, each.height)
        for each in drawn
    ]
    captions = [_paragraph(each.caption, look.CAPTION) for each in drawn]
    widths = [each.width + GUTTER for each in drawn[:-1]] + [drawn[-1].width]
    style: list[Any] = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "BOTTOM")]
    style += [
        ("FONT", (0, 0), (-1, -1), SERIF),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("TOPPADDING", (0, 0), (-1, -1), look.CAPTION.before),
    ]
    if len(drawn) > 1:
        style.append(("RIGHTPADDING", (0, 0), (-2, -1), GUTTER))
    above = platypus.Table([images], widths, style=style, hAlign="LEFT")
    beneath = platypus.Table([captions], widths, style=style, hAlign="LEFT", splitInRow=1)
    beneath.spaceAfter = look.SPACE_AFTER_TABLE
    return _Piece([above, beneath], _height([above, beneath]) - look.SPACE_AFTER_TABLE)
