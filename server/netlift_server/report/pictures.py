"""A row of figures as pictures, each drawn at the size at which it is printed, so that its type is not shrunk."""

from typing import NamedTuple

from netlift.presentation.chart import Chart
from netlift.presentation.chart_pictures import POINTS_AN_INCH, chart_picture
from netlift.presentation.map_pictures import map_picture
from netlift_server.report.blocks import Figure, FigureRow
from netlift_server.report.look import WIDTH, Span, caption_spans

GUTTER = 14  # points between two figures


class Picture(NamedTuple):
    png: bytes
    width: float  # in points
    height: float
    caption: list[Span]
    description: str  # for someone who cannot see it


def pictures(row: FigureRow, *, draft: bool = False) -> list[Picture]:
    """A draft leaves its charts blank. A map is still drawn, since its caption says what did not fit on it."""
    width = (WIDTH - GUTTER * (len(row.figures) - 1)) / max(len(row.figures), 1)
    return [_picture(figure, width, row.inches_high * POINTS_AN_INCH, draft) for figure in row.figures]


def _picture(figure: Figure, width: float, height: float, draft: bool) -> Picture:
    content, inches = figure.content, (width / POINTS_AN_INCH, height / POINTS_AN_INCH)
    if isinstance(content, Chart):
        png = b"" if draft else chart_picture(content, *inches)
        notes, description = [content.note], content.description
    else:
        png, notes = map_picture(content, *inches)
        description = f"Map: {content.title}"
    caption = " ".join([figure.caption, *(note for note in notes if note not in figure.caption)])
    return Picture(png, width, height, caption_spans(figure.label, caption), description or figure.caption)
