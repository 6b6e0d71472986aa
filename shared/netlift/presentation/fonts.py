"""Finding an installed font for a character that the usual one lacks, and saying so when there is none."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import groupby
from typing import NamedTuple

from matplotlib import font_manager

USUAL_FAMILY = "DejaVu Sans"  # it comes with matplotlib
_MOST_CODES = 4  # enough to tell two names apart, without filling a page for one note
# These have a box or a blank for every character, or (TeX's cm fonts) a symbol in the place of a letter.
_MISLEADING_FAMILIES = ("lastresort", "adobeblank", "cm")
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


class Run(NamedTuple):
    """Text that one font can print."""

    words: str
    font: str


def runs_of(words: str, usual_font: str, font_for: Callable[[str], str | None]) -> list[Run]:
    """The text, split where the font changes. Characters with no font are replaced by words that say so."""

    def font_of(character: str) -> str | None:
        return usual_font if character in "\n\r\t" else font_for(character)

    kept = [each for each in words if font_of(each) or not _is_invisible(each)]
    runs = []
    for font, characters in groupby(kept, font_of):
        part = "".join(characters)
        runs.append(Run(part, font) if font else Run(_no_font_for(part), usual_font))
    return runs


def without_control_characters(words: str) -> str:
    """For text whose font the reader's computer chooses. XML forbids most of these characters, and no font has them."""
    return _CONTROL_CHARACTERS.sub(lambda found: _no_font_for(found[0]), words.replace("\r\n", "\n"))


def _is_invisible(character: str) -> bool:
    return unicodedata.category(character) == "Cf" or unicodedata.name(character, "").startswith("VARIATION SELECTOR")


def _no_font_for(characters: str) -> str:
    codes = " ".join(f"U+{ord(each):04X}" for each in characters[:_MOST_CODES])
    more = f" and {len(characters) - _MOST_CODES} more" if len(characters) > _MOST_CODES else ""
    return f"[no font for {codes}{more}]"


def families_with(character: str) -> Iterator[str]:
    """The installed font families that have the character, with the usual one first."""
    if ord(character) in _characters_of(USUAL_FAMILY):
        yield USUAL_FAMILY
    if unicodedata.category(character) in ("Co", "Cc"):
        return  # each font draws something different for a private or a control character
    yield from (family for family in _other_families() if ord(character) in _characters_of(family))


def file_of(family: str) -> str:
    """Of its plainest face: upright, and nearest to the normal weight of 400."""
    faces = [font for font in font_manager.fontManager.ttflist if font.name == family]
    return min(faces, key=lambda font: (font.style != "normal", abs(int(font.weight) - 400))).fname


@cache
def _other_families() -> list[str]:
    _list_new_fonts()
    names = {font.name for font in font_manager.fontManager.ttflist} - {USUAL_FAMILY}
    return sorted(
        name for name in names if not name.lower().replace(" ", "").strip(".").startswith(_MISLEADING_FAMILIES)
    )


def _list_new_fonts() -> None:
    """matplotlib lists the fonts on its first run only, and would miss one installed since."""
    listed = {font.fname for font in font_manager.fontManager.ttflist}
    for path in sorted(set(font_manager.findSystemFonts()) - listed):
        with suppress(OSError, RuntimeError, ValueError):  # damaged, or of a kind that matplotlib cannot draw
            font_manager.fontManager.addfont(path)


@cache
def _characters_of(family: str) -> frozenset[int]:
    try:
        return frozenset(font_manager.get_font(file_of(family)).get_charmap())
    except (OSError, RuntimeError, ValueError):  # the font is damaged, or was removed after matplotlib listed it
        return frozenset()
