"""The page and the type of a report, which its PDF and its Word file share. Lengths are in points."""

from dataclasses import dataclass

from netlift.presentation.chart import BLUE, GREY
from netlift_server.report.blocks import Report
from netlift_server.report.pdf_fonts import SERIF, SERIF_BOLD, SERIF_ITALIC, printed_width

PAPERS = {"letter": (612.0, 792.0), "A4": (595.3, 841.9)}
WIDTH = 490  # of the text, on either paper
TOP_MARGIN, BOTTOM_MARGIN, FOOTER_HEIGHT = 50, 58, 32
INK, RULE, PALE = "#1a1a1a", "#c3ccd4", "#e9f0f7"
WARNING_INK = "#7a3500"
CELL_PADDING_ACROSS, CELL_PADDING_DOWN = 4, 1.5
SPACE_AFTER_TABLE = 7  # and after a figure


@dataclass(frozen=True)
class Type:
    name: str  # of its style in Word
    size: float
    leading: float
    colour: str = INK
    bold: bool = False
    before: float = 0
    after: float = 0
    indent: float = 0
    hanging: float = 0  # a further indent of all lines but the first
    right_aligned: bool = False

    @property
    def font(self) -> str:
        return SERIF_BOLD if self.bold else SERIF

    def width_of(self, words: str) -> float:
        return printed_width(words, self.font, self.size)


@dataclass(frozen=True)
class Span:
    """Part of a paragraph."""

    words: str
    bold: bool = False
    italic: bool = False

    def font_in(self, usual: Type) -> str:
        if self.italic:
            return SERIF_ITALIC
        return SERIF_BOLD if self.bold else usual.font


TITLE = Type("Title", 23, 27, BLUE, bold=True, after=2)
SUBTITLE = Type("Subtitle", 13, 16, after=2)
BYLINE = Type("Byline", 11, 14, GREY)
HEADINGS = {
    1: Type("Heading 1", 15, 18, BLUE, bold=True, before=12, after=4),
    2: Type("Heading 2", 12, 15, BLUE, bold=True, before=8, after=2),
}
BODY = Type("Body Text", 11, 13.5, after=5)
NOTE = Type("Note", 9.5, 11.5, GREY, after=6)
PARAGRAPHS = {
    "body": BODY,
    "note": NOTE,
    "warning": Type("Warning", 11, 13.5, WARNING_INK, after=5),
    "reference": Type("Reference", 10, 12, after=3, hanging=18),
}
BULLET = Type("List Bullet", 11, 13.5, after=3, hanging=13)
CAPTION = Type("Caption", 10, 12, before=4, after=4)
CELL = Type("Table Text", 9.5, 11.5)
CELL_AFTER_NUMBER = Type("Table Text After Number", 9.5, 11.5, indent=7)
NUMBER = Type("Table Number", 9.5, 11.5, right_aligned=True)
FOOTER = Type("Footer", 9, 11, GREY)
_CELLS = (CELL, CELL_AFTER_NUMBER, NUMBER)
TYPES = (TITLE, SUBTITLE, BYLINE, *HEADINGS.values(), *PARAGRAPHS.values(), BULLET, CAPTION, *_CELLS, FOOTER)


def text_height(report: Report) -> float:
    return PAPERS[report.paper][1] - TOP_MARGIN - BOTTOM_MARGIN


def title_lines(report: Report) -> list[tuple[str, Type]]:
    byline = " · ".join(filter(None, [report.author, report.agency]))
    lines = [(report.title, TITLE), (report.subtitle, SUBTITLE), (byline, BYLINE)]
    return [(words, look) for words, look in lines if words]


def heading_spans(words: str, scientific_name: str) -> list[Span]:
    return [Span(words), Span(f" {scientific_name}", italic=True)] if scientific_name else [Span(words)]


def caption_spans(label: str, caption: str) -> list[Span]:
    return [Span(f"{label}. ", bold=True), Span(caption)] if label else [Span(caption, bold=True)]


def footer_words(report: Report) -> str:
    """On one line, cut short where it would reach the page number."""
    whole = " ".join(report.footer.split())
    words = whole[:200]
    while FOOTER.width_of(words) > WIDTH - 70:
        words = words[:-1]
    return words if words == whole else f"{words}…"
