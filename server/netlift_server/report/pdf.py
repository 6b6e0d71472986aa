"""A report as a PDF."""

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from reportlab.lib.colors import HexColor
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from netlift.presentation.fonts import without_control_characters
from netlift.version import VERSION
from netlift_server.report import look
from netlift_server.report.blocks import Block, FigureRow, NewPage, Report
from netlift_server.report.flowables import Bookmarked, flowables, title_block
from netlift_server.report.pdf_fonts import printable_runs

_NEARLY_EMPTY = 0.3  # of a page
_FIGURE_SCALES = (0.92, 0.84, 0.76)  # tried in turn, to draw back what spills on to a page of its own
_LOWEST_FIGURE_INCHES = 1.7


def report_pdf(report: Report) -> bytes:
    out = io.BytesIO()
    _Pages(out, report).build([*title_block(report), *flowables(fitted_blocks(report))])
    return out.getvalue()


def fitted_blocks(report: Report) -> list[Block]:
    """The blocks, arranged to leave no page nearly empty.

    Where a section spills a little on to another page, its figures are drawn lower. If the page is still nearly
    empty, the next section starts on it.
    """
    fitted: list[Block] = []
    in_hand: list[Block] = []
    for section in _sections(report.blocks):
        in_hand, extent = _tightened(report, in_hand + section, with_title=not fitted)
        if extent.last_page_filled >= _NEARLY_EMPTY:
            fitted += [*in_hand, NewPage()]
            in_hand = []
    return fitted + in_hand if in_hand else fitted[:-1]


class _Extent(NamedTuple):
    pages: int
    last_page_filled: float


def _sections(blocks: Sequence[Block]) -> list[list[Block]]:
    sections: list[list[Block]] = [[]]
    for block in blocks:
        if isinstance(block, NewPage):
            sections.append([])
        else:
            sections[-1].append(block)
    return [section for section in sections if section]


def _tightened(report: Report, blocks: list[Block], with_title: bool) -> tuple[list[Block], _Extent]:
    extent = _extent(report, blocks, with_title)
    has_figures = any(isinstance(block, FigureRow) for block in blocks)
    if has_figures and extent.pages > 1 and extent.last_page_filled < 0.5:
        for scale in _FIGURE_SCALES:
            lower = [_lowered(block, scale) for block in blocks]
            if (tighter := _extent(report, lower, with_title)).pages < extent.pages:
                return lower, tighter
    return blocks, extent


def _lowered(block: Block, scale: float) -> Block:
    if isinstance(block, FigureRow) and block.inches_high > _LOWEST_FIGURE_INCHES:
        return replace(block, inches_high=max(block.inches_high * scale, _LOWEST_FIGURE_INCHES))
    return block


def _extent(report: Report, blocks: list[Block], with_title: bool) -> _Extent:
    pages = _Pages(io.BytesIO(), report)
    pages.build([*(title_block(report) if with_title else []), *flowables(blocks, draft=True)])
    return _Extent(pages.page, pages.filled)


class _Pages(BaseDocTemplate):
    def __init__(self, out: io.BytesIO, report: Report) -> None:
        width, height = look.PAPERS[report.paper]
        self._left, self._footer = (width - look.WIDTH) / 2, look.footer_words(report)
        self._top, self._room = height - look.TOP_MARGIN, height - look.TOP_MARGIN - look.BOTTOM_MARGIN
        self._bookmarks, self._has_chapter = 0, False
        self.filled = 0.0  # the share of the page in hand
        frame = Frame(self._left, look.BOTTOM_MARGIN, look.WIDTH, self._room, 0, 0, 0, 0)
        super().__init__(
            out,
            pagesize=(width, height),
            pageTemplates=[PageTemplate(frames=[frame], onPageEnd=self._draw_footer)],
            title=without_control_characters(report.title),
            subject=without_control_characters(report.subtitle),
            author=without_control_characters(report.author or report.agency),
            creator=f"Netlift {VERSION}",
            lang="en",
            initialFontName=look.BODY.font,
        )

    def afterFlowable(self, flowable: Flowable) -> None:
        frame: Any = self.frame
        if frame is None:  # between two pages
            return
        self.filled = (self._top - frame._y) / self._room  # ReportLab has no public name for how far it has got
        if isinstance(flowable, Bookmarked) and flowable.heading:
            self._bookmarks += 1
            self._has_chapter |= flowable.heading.level == 1
            key, depth = f"heading{self._bookmarks}", flowable.heading.level - 1 if self._has_chapter else 0
            self.canv.bookmarkHorizontalAbsolute(key, frame._y + flowable.height + 12)
            self.canv.addOutlineEntry(without_control_characters(flowable.heading.words) or " ", key, depth)

    def _draw_footer(self, canvas: Any, _: Any) -> None:
        canvas.setFillColor(HexColor(look.FOOTER.colour))
        line = canvas.beginText(self._left, look.FOOTER_HEIGHT)
        for run in printable_runs(self._footer, look.FOOTER.font):
            line.setFont(run.font, look.FOOTER.size)
            line.textOut(run.words)
        canvas.drawText(line)
        canvas.setFont(look.FOOTER.font, look.FOOTER.size)
        canvas.drawRightString(self._left + look.WIDTH, look.FOOTER_HEIGHT, f"Page {self.page}")
