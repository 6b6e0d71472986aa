"""The fonts of Netlift's PDFs. Each is embedded, so a page looks the same on a computer that lacks it."""

import threading
from functools import cache, partial
from pathlib import Path
from xml.sax.saxutils import escape

import matplotlib as mpl
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont
from reportlab.pdfgen.canvas import Canvas

from netlift.presentation.fonts import Run, families_with, file_of, runs_of

# The PDF base fonts have no accents beyond Western Europe, and no Σ.
FONT, BOLD = "DejaVuSans", "DejaVuSans-Bold"
# STIX has nearly the widths of Times New Roman, so the report's lines break alike in the PDF and in Word.
SERIF, SERIF_BOLD, SERIF_ITALIC = "STIXGeneral", "STIXGeneralBol", "STIXGeneralItalic"
_OWN = {
    name: TTFont(name, Path(mpl.get_data_path(), "fonts", "ttf", f"{name}.ttf"))
    for name in (FONT, BOLD, SERIF, SERIF_BOLD, SERIF_ITALIC)
}
for _font in _OWN.values():
    pdfmetrics.registerFont(_font)
_REGISTERING = threading.Lock()  # two downloads at once must not each register the same font


def printable_runs(words: str, font: str = FONT) -> list[Run]:
    if words.isascii() and words.isprintable():
        return [Run(words, font)]
    return runs_of(words, font, partial(_font_for, font))


def markup(words: str, font: str) -> str:
    """For a ReportLab paragraph, which then prints the words as they are."""
    parts = []
    for run in printable_runs(words, font):
        escaped = escape(run.words).replace("\n", "<br/>")
        parts.append(f'<font name="{run.font}">{escaped}</font>')
    return "".join(parts)


def draw_line(canvas: Canvas, x: float, y: float, words: str, font: str, size: float) -> None:
    line = canvas.beginText(x, y)
    for run in printable_runs(words, font):
        line.setFont(run.font, size)
        line.textOut(run.words)
    canvas.drawText(line)


def printed_width(words: str, font: str, size: float) -> float:
    return sum(pdfmetrics.stringWidth(run.words, run.font, size) for run in printable_runs(words, font))


def _font_for(usual: str, character: str) -> str | None:
    for name in (usual, FONT):
        if _has(_OWN[name], character):
            return name
    for family in families_with(character):
        with _REGISTERING:
            font = _registered(family)
        if font and _has(font, character):
            return str(font.fontName)
    return None


def _has(font: TTFont, character: str) -> bool:
    return bool(font.face.charToGlyph.get(ord(character)))  # glyph 0 is the box


@cache
def _registered(family: str) -> TTFont | None:
    """None for a font that ReportLab cannot embed: one with PostScript outlines, or whose licence forbids it."""
    try:
        font = TTFont(f"fallback-{family.encode().hex()}", file_of(family))
    except (TTFError, OSError):
        return None
    pdfmetrics.registerFont(font)
    return font
