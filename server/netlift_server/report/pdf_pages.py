"""The pages of the report's PDF, with their footers and bookmarks."""

import io
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from netlift.presentation.fonts import without_control_characters
from netlift.version import VERSION
from netlift_server.report import look
from netlift_server.report.blocks import Report
from netlift_server.report.flowables import Bookmarked
from netlift_server.report.pdf_fonts import draw_line


class Pages(BaseDocTemplate):
    def __init__(self, out: io.BytesIO, report: Report) -> None:
        width, height = look.PAPERS[report.paper]
        self._left, self._footer = (width - look.WIDTH) / 2, look.footer_words(report)
        self._top, self._room = height - look.TOP_MARGIN, look.text_height(report)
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
        draw_line(canvas, self._left, look.FOOTER_HEIGHT, self._footer, look.FOOTER.font, look.FOOTER.size)
        canvas.setFont(look.FOOTER.font, look.FOOTER.size)
        canvas.drawRightString(self._left + look.WIDTH, look.FOOTER_HEIGHT, f"Page {self.page}")
