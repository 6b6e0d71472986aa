"""Text that fits its place. What people typed stays text, and is never read as markup."""

import re
from functools import lru_cache
from typing import Any

from kivy.core.text import Label as CoreLabel
from kivy.metrics import dp, sp
from kivy.properties import BooleanProperty, NumericProperty, OptionProperty, StringProperty
from kivy.uix.label import Label
from kivy.utils import escape_markup

from netlift_app.ui import theme

SMALLEST = 9  # sp; what does not fit at this size is cut short
_SYMBOL = re.compile("([\u2190-\u21ff\u2300-\u2bff])")  # Roboto has no arrows or ticks
_SYMBOL_FONT = "data/fonts/DejaVuSans.ttf"


def line_height(size: float) -> int:
    """In pixels, for a font size in sp."""
    return int(sp(size) * 1.18) + 2


def text_width(words: str, size: float, *, bold: bool = False) -> float:
    """Of one line, in pixels, for a font size in sp."""
    return _width(words, bold) * float(sp(size))


@lru_cache(maxsize=8)
def _measuring_label(font: str, bold: bool) -> Any:
    return CoreLabel(font_name=font, font_size=100, bold=bold)


@lru_cache(maxsize=8192)
def _width(word: str, bold: bool) -> float:
    """As a multiple of the font size, plus 5% because small type is drawn slightly wider."""
    letters, symbols = _SYMBOL.sub("", word), "".join(_SYMBOL.findall(word))
    width = _measuring_label("Roboto", bold).get_extents(letters)[0]
    if symbols:
        width += _measuring_label(_SYMBOL_FONT, bold).get_extents(symbols)[0]
    return float(width) * 1.05 / 100


def _wrapped(text: str, ems: float, bold: bool) -> list[str]:
    lines, space = [], _width(" ", bold)
    for paragraph in text.split("\n"):
        line, used = "", 0.0
        for word in paragraph.split(" "):
            width = _width(word, bold)
            if line and used + space + width > ems:
                lines.append(line)
                line = ""
            if line:
                line, used = f"{line} {word}", used + space + width
            else:
                line, used = word, width
        lines.append(line)
    return lines


def _cut(line: str, ems: float, bold: bool) -> str:
    while len(line) > 1 and _width(line, bold) > ems:
        line = line[: min(len(line) - 2, 200)] + "…"
    return line


def _cut_start(line: str, ems: float, bold: bool) -> str:
    return _cut(line[::-1], ems, bold)[::-1]


class InkedLabel(Label):
    """Shows `words` in the theme's colours. The letters are always Roboto; only a symbol comes from another font."""

    words = StringProperty("")
    ink = OptionProperty("text", options=list(theme.DAY.inks))
    tone = OptionProperty("plain", options=list(theme.DAY.tones))  # of the surface that it is on

    @staticmethod
    def colour_in(palette: theme.Palette, ink: str, tone: str) -> theme.Colour:
        """Coloured inks are for plain surfaces. On any other they give way to its own colour of text."""
        if tone == "plain":
            return palette.inks[ink]
        if ink == "soft":
            return palette.tones[tone].soft_text
        return palette.tones[tone].text

    def _draw_text(self, text: str) -> None:
        self.markup = bool(_SYMBOL.search(text))
        if self.markup:
            text = _SYMBOL.sub(rf"[font={_SYMBOL_FONT}]\1[/font]", escape_markup(text))
        self.text = text


class FitLabel(InkedLabel):
    """Shows `words` at the largest size, up to `largest`, at which they fit without breaking a word."""

    largest = NumericProperty(20)
    inset = NumericProperty(4)
    wraps = BooleanProperty(True)
    keeps_end = BooleanProperty(False)  # a line that is too long loses its start

    def __init__(self, **properties: Any) -> None:
        super().__init__(**properties)
        for name in ("words", "size", "largest", "bold", "inset"):
            self.fbind(name, self._fit)
        self._fit()

    def _smallest_size(self, width: float) -> float:
        """In sp. Words that do not fit at this size are cut."""
        if self.keeps_end:  # smaller than a caption only to show the last four digits
            return max(min(theme.CAPTION - 1, int(width / sp(1) / _width("…0000", self.bold))), SMALLEST)
        return SMALLEST if self.wraps else int(self.largest) - 3

    def _fit(self, *_: Any) -> None:
        vertical_inset = dp(self.inset) if self.wraps else 0
        width, height = max(self.width - 2 * dp(self.inset), 1), max(self.height - vertical_inset, 1)
        bold = self.bold
        widest = max(_width(word, bold) for word in re.split("[ \n]" if self.wraps else "\n", self.words))
        smallest = self._smallest_size(width)
        size = max(min(self.largest, int(width / sp(1) / max(widest, 0.01))), smallest)
        while True:
            lines = _wrapped(self.words, width / sp(size), bold) if self.wraps else self.words.split("\n")
            room = max(int(height / line_height(size)), 1)
            if size <= smallest or (len(lines) <= room and line_height(size) <= height):
                break
            size -= 1
        if len(lines) > room:
            lines = [*lines[: room - 1], lines[room - 1] + "…"]
        if size == smallest:
            cut = _cut_start if self.keeps_end else _cut
            lines = [cut(line, width / sp(size), bold) for line in lines]
        if self.valign == "top":
            lines += [" "] * (room - len(lines))
        self.font_size = sp(size)
        self._draw_text("\n".join(lines))
        self.text_size = (None if self.halign == "center" else width, None)


class Paragraph(InkedLabel):
    """A paragraph, as tall as it needs to be."""

    def __init__(self, words: str, size: float = theme.BODY, **properties: Any) -> None:
        super().__init__(words=words, font_size=sp(size), **{"padding": (dp(theme.GAP), 0), **properties})

    def on_words(self, _label: Any, words: str) -> None:
        self._draw_text(words)
