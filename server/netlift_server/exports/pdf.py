"""The look of Netlift's PDFs. `text` keeps users' words from being read as markup or printed as boxes."""

import io
from collections.abc import Sequence
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib import colors
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics

from netlift.presentation import chart as chart_model
from netlift.presentation.chart_pictures import PANEL_INCHES, render
from netlift.presentation.table import Table
from netlift.version import VERSION
from netlift_server.report.pdf_fonts import BOLD, FONT, printable_runs

MARGIN = 46
WIDTH = letter[0] - 2 * MARGIN - 12  # the frame's own padding
BLUE, GREY, RULE = (colors.HexColor(colour) for colour in (chart_model.BLUE, chart_model.GREY, "#c3ccd4"))


def _style(size: float, font: str = FONT, **more: Any) -> ParagraphStyle:
    return ParagraphStyle(f"{font}{size}", fontName=font, fontSize=size, leading=size * 1.3, **more)


TITLE = _style(20, BOLD, textColor=BLUE, spaceAfter=4)
HEADING = _style(14, BOLD, textColor=BLUE, spaceBefore=14, spaceAfter=4)
CAPTION = _style(9.5, BOLD, spaceBefore=11, spaceAfter=3)
BODY = _style(9, spaceAfter=3)
NOTE = _style(7.5, textColor=GREY, spaceBefore=3)
_CELL_SIZE = 7
_CELL, _HEAD, _RIGHT_HEAD = _style(_CELL_SIZE), _style(_CELL_SIZE, BOLD), _style(_CELL_SIZE, BOLD, alignment=TA_RIGHT)
_PADDING = 3


def text(words: str, style: ParagraphStyle = BODY) -> platypus.Flowable:
    markup = ""
    for run in printable_runs(words, style.fontName):
        escaped = escape(run.words).replace("\n", "<br/>")
        markup += escaped if run.font == style.fontName else f'<font name="{run.font}">{escaped}</font>'
    return platypus.Paragraph(markup, style)


def chart(
    title: str, content: chart_model.Chart | chart_model.NoChart, width: float = WIDTH * 0.8
) -> platypus.Flowable:
    height = width * PANEL_INCHES[1] / PANEL_INCHES[0]
    return platypus.Image(io.BytesIO(render([(title, content)])), width, height)


def table(content: Table, *, with_header: bool = True) -> list[platypus.Flowable]:
    if not content.rows:
        return []
    content, flags = content.without_empty_columns().with_flags_apart()
    rows = content.shown_rows()
    widths = _column_widths(content, rows)
    header = [text(column.title, _RIGHT_HEAD if column.numeric else _HEAD) for column in content.columns]
    body = [
        [
            cell if _is_one_plain_line(cell, width) else text(cell, _CELL)
            for cell, width in zip(row, widths, strict=True)
        ]
        for row in rows
    ]
    style: list[Any] = [
        ("FONT", (0, 0), (-1, -1), FONT, _CELL_SIZE),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 0), (-1, -1), 0.25, RULE),
        *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
        *(("ALIGN", (i, 0), (i, -1), "RIGHT") for i, column in enumerate(content.columns) if column.numeric),
    ]
    if with_header:
        style += [("VALIGN", (0, 0), (-1, 0), "BOTTOM"), ("LINEBELOW", (0, 0), (-1, 0), 0.9, BLUE)]
    if content.has_total:
        style += [("LINEABOVE", (0, -1), (-1, -1), 0.9, BLUE)]
    lines: list[Any] = [header, *body] if with_header else body
    grid = platypus.LongTable(
        lines, widths, style=style, repeatRows=1 if with_header else 0, hAlign="LEFT", splitInRow=1
    )
    parts = [platypus.CondPageBreak(min(95 + 16 * len(rows), 260)), text(content.title, CAPTION), grid]
    for row, flag in zip(rows, flags, strict=True):
        if flag:
            names = [cell for cell, column in zip(row, content.columns, strict=True) if not column.numeric]
            parts.append(text(f"• {'. '.join(names)}. {flag}"))
    if content.note:
        parts.append(text(content.note, NOTE))
    return parts


def _is_one_plain_line(cell: str, width: float) -> bool:
    """Such a cell needs no paragraph, which is slow to lay out."""
    return _span(cell) <= width and "\n" not in cell and printable_runs(cell) == [(cell, FONT)]


def _span(words: str, font: str = FONT) -> float:
    widths = (pdfmetrics.stringWidth(run.words, run.font, _CELL_SIZE) for run in printable_runs(words, font))
    return float(sum(widths)) + 2 * _PADDING + 0.5


def _column_widths(content: Table, rows: list[list[str]]) -> list[float]:
    """Each column gets its longest word, and the room that is left goes to those that would have to wrap."""
    least, most = [], []
    for column, cells in zip(content.columns, zip(*rows, strict=True), strict=True):
        words = {word for cell in cells for word in cell.split()}
        word_widths = [_span(word) for word in words] + [_span(word, BOLD) for word in column.title.split()]
        narrowest = min(max([*word_widths, 12]), 110)
        title_width = _span(column.title, BOLD) if len(content.columns) < 9 else 0  # a wide table wraps its titles
        least.append(narrowest)
        most.append(max(*map(_span, set(cells)), title_width, narrowest))
    if sum(most) <= WIDTH:
        return [width * min(WIDTH / sum(most), 1.6) for width in most]
    if sum(least) >= WIDTH:
        return [max(width * WIDTH / sum(least), 2 * _PADDING + 8) for width in least]
    # Short columns are satisfied first, so that names stay on one line and only sentences wrap.
    widths, room = list(least), WIDTH - sum(least)
    order = sorted(range(len(least)), key=lambda i: most[i] - least[i])
    for served, index in enumerate(order):
        extra = min(most[index] - least[index], room / (len(order) - served))
        widths[index], room = widths[index] + extra, room - extra
    return widths


def _draw_footer_title(canvas: Any, title: str, room: float) -> None:
    """Cut short where it would reach the page number."""
    while _span(title) > room:
        title = title[:-1]
    line = canvas.beginText(MARGIN + 6, 28)
    for run in printable_runs(title):
        line.setFont(run.font, 7)
        line.textOut(run.words)
    canvas.drawText(line)


def document(title: str, story: Sequence[platypus.Flowable], size: tuple[float, float] = letter) -> bytes:
    def footer(canvas: Any, page: Any) -> None:
        canvas.setFillColor(GREY)
        _draw_footer_title(canvas, title[:90], room=size[0] - 2 * MARGIN - 110)
        canvas.setFont(FONT, 7)
        canvas.drawRightString(size[0] - MARGIN - 6, 28, f"Netlift {VERSION} · page {page.page}")

    out = io.BytesIO()
    margins: dict[str, Any] = {f"{side}Margin": MARGIN for side in ("left", "right", "top", "bottom")}
    pages = platypus.SimpleDocTemplate(
        out, pagesize=size, title=title, author="", creator=f"Netlift {VERSION}", **margins
    )
    pages.build(list(story), onFirstPage=footer, onLaterPages=footer)
    return out.getvalue()
