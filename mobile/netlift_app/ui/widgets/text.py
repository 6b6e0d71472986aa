"""Text that fits its place. Markup is never on, so what people typed stays text."""

import re
from functools import lru_cache
from typing import Any

from kivy.core.text import Label as CoreLabel
from kivy.metrics import dp, sp
from kivy.properties import BooleanProperty, NumericProperty, StringProperty
from kivy.uix.label import Label

SMALLEST = 9  # sp; what does not fit at this size is cut short
_SYMBOL = re.compile("[\u2190-\u2bff]")  # Roboto has no arrows or ticks


def line_height(size: float) -> int:
    """In pixels, for a font size in sp."""
    return int(sp(size) * 1.18) + 2


def font_for(text: str) -> str:
    return "data/fonts/DejaVuSans.ttf" if _SYMBOL.search(text) else "Roboto"


@lru_cache(maxsize=8)
def _measuring_label(font: str, bold: bool) -> Any:
    return CoreLabel(font_name=font, font_size=100, bold=bold)


@lru_cache(maxsize=8192)
def _width(word: str, font: str, bold: bool) -> float:
    """As a multiple of the font size, plus 5% because small type is drawn slightly wider."""
    return float(_measuring_label(font, bold).get_extents(word)[0]) * 1.05 / 100


def _wrapped(text: str, ems: float, font: str, bold: bool) -> list[str]:
    lines, space = [], _width(" ", font, bold)
    for paragraph in text.split("\n"):
        line, used = "", 0.0
        for word in paragraph.split(" "):
            width = _width(word, font, bold)
            if line and used + space + width > ems:
                lines.append(line)
                line = ""
            if line:
                line, used = f"{line} {word}", used + space + width
            else:
                line, used = word, width
        lines.append(line)
    return lines


def _cut(line: str, ems: float, font: str, bold: bool) -> str:
    while len(line) > 1 and _width(line, font, bold) > ems:
        line = line[: min(len(line) - 2, 200)] + "…"
    return line


class FitLabel(Label):
    """Shows `words` at the largest size, up to `largest`, at which they fit without breaking a word."""

    words = StringProperty("")
    largest = NumericProperty(20)
    inset = NumericProperty(4)
    wraps = BooleanProperty(True)

    def __init__(self, **properties: Any) -> None:
        super().__init__(**properties)
        for name in ("words", "size", "largest", "bold"):
            self.fbind(name, self._fit)
        self._fit()

    def _fit(self, *_: Any) -> None:
        vertical_inset = dp(self.inset) if self.wraps else 0
        width, height = max(self.width - 2 * dp(self.inset), 1), max(self.height - vertical_inset, 1)
        font, bold = font_for(self.words), self.bold
        widest = max(_width(word, font, bold) for word in re.split("[ \n]" if self.wraps else "\n", self.words))
        smallest = SMALLEST if self.wraps else self.largest - 3
        size = max(min(self.largest, int(width / sp(1) / max(widest, 0.01))), smallest)
        while True:
            lines = _wrapped(self.words, width / sp(size), font, bold) if self.wraps else self.words.split("\n")
            room = max(int(height / line_height(size)), 1)
            if size <= smallest or (len(lines) <= room and line_height(size) <= height):
                break
            size -= 1
        if len(lines) > room:
            lines = [*lines[: room - 1], lines[room - 1] + "…"]
        if size == smallest:
            lines = [_cut(line, width / sp(size), font, bold) for line in lines]
        if self.valign == "top":
            lines += [" "] * (room - len(lines))
        self.font_name, self.font_size, self.text = font, sp(size), "\n".join(lines)
        self.text_size = (None if self.halign == "center" else width, None)


class Paragraph(Label):
    """A paragraph, as tall as it needs to be."""

    def __init__(self, text: str, size: float = 17, **properties: Any) -> None:
        super().__init__(text=text, font_size=sp(size), font_name=font_for(text), **properties)
