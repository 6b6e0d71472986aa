"""A blank paper sheet, for when a tablet cannot be used. Its columns are the catch sheet's."""

import io
from typing import Any

from reportlab.lib import colors
from reportlab.lib.pagesizes import landscape, letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, KeepInFrame, Paragraph, SimpleDocTemplate, Spacer, Table

from netlift.forms.describing import particulars
from netlift.presentation.chart import BLUE, GREY
from netlift.presentation.fonts import without_control_characters
from netlift.records import Plan
from netlift.records.units import effort_name
from netlift.version import VERSION
from netlift_server.report.pdf_fonts import BOLD, FONT, draw_line, markup, printed_width

_ROWS = 14
_SIZE = landscape(letter)
_MARGIN, _FRAME_PADDING = 46, 6
_WIDTH, _HEIGHT = (side - 2 * (_MARGIN + _FRAME_PADDING) for side in _SIZE)
_HEADING = ParagraphStyle(
    "heading", fontName=BOLD, fontSize=14, leading=18, textColor=colors.HexColor(BLUE), spaceAfter=4
)
_NOTE = ParagraphStyle("note", fontName=FONT, fontSize=7.5, leading=10, textColor=colors.HexColor(GREY), spaceBefore=3)


def _text(words: str, style: ParagraphStyle) -> Flowable:
    return Paragraph(markup(words, style.fontName), style)


def _grid(rows: list[list[str]], shares: list[float], heights: list[int], *style: Any) -> Table:
    lines: list[Any] = [("GRID", (0, 0), (-1, -1), 0.6, colors.black), ("FONT", (0, 0), (-1, -1), FONT, 7.5), *style]
    return Table(rows, [share * _WIDTH / sum(shares) for share in shares], heights, style=lines)


def field_sheet(plan: Plan) -> bytes:
    survey = plan.survey
    units = sorted({f"{effort_name(plan.effort_unit(gear))}s" for gear in plan.gear_names or [""]})
    lift = [
        ["Date", "Station", "Gear", "Crew", "Water temperature"],
        ["Set at", "Lifted at", f"Effort ({' or '.join(units)})", "Mark applied here", "☐ Empty    ☐ Compromised"],
    ]
    columns = {
        "Species": 3,
        f"Size group or\nlength ({survey.length_unit})": 2,
        "Unmarked\n(alive or dead)": 5,
        "Recaptures\n(alive or dead)": 3,
        "Mark seen": 1.7,
        "Dead\nunmarked": 1.7,
        "Dead\nmarked": 1.5,
        "Tag, weight, note": 3.2,
    }
    species = "; ".join(
        f"{each.code} ({particulars(each)})" if each.size_groups else each.code for each in plan.species
    )
    marks = "; ".join(f"{mark.code}: {particulars(mark)}" for mark in plan.marks)
    story = [
        _text(f"Field sheet: {survey.name[:60]}", _HEADING),
        _grid(lift, [1] * 5, [28, 28], ("VALIGN", (0, 0), (-1, -1), "TOP")),
        Spacer(1, 8),
        _grid(
            [list(columns)] + [[""] * len(columns)] * _ROWS,
            list(columns.values()),
            [26] + [23] * _ROWS,
            ("FONT", (0, 0), (-1, 0), BOLD, 7.5),
        ),
        *(_text(f"{label}: {words}", _NOTE) for label, words in (("Species", species), ("Marks", marks)) if words),
    ]
    return _one_page(f"{survey.name}: one sheet for each lift", story)


def _one_page(title: str, story: list[Flowable]) -> bytes:
    def draw_footer(canvas: Any, _: Any) -> None:
        left, words = _MARGIN + _FRAME_PADDING, title[:200]
        while printed_width(words, FONT, 7) > _WIDTH - 100:
            words = words[:-1]
        canvas.setFillColor(GREY)
        draw_line(canvas, left, 28, words, FONT, 7)
        canvas.setFont(FONT, 7)
        canvas.drawRightString(left + _WIDTH, 28, f"Netlift {VERSION}")

    out = io.BytesIO()
    margins: dict[str, Any] = {f"{side}Margin": _MARGIN for side in ("left", "right", "top", "bottom")}
    page = SimpleDocTemplate(
        out, pagesize=_SIZE, title=without_control_characters(title), author="", creator=f"Netlift {VERSION}", **margins
    )
    page.build([KeepInFrame(_WIDTH, _HEIGHT, story)], onFirstPage=draw_footer)
    return out.getvalue()
