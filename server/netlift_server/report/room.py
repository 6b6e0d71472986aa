"""Roughly how much of a page blocks will fill, which decides how much goes on page one and on a species' page.

The PDF and the Word file break their lines differently, so these are guesses, and each choice leaves a margin.
"""

import math
from collections.abc import Iterable

from netlift_server.report.blocks import Block, Bullets, CaptionedTable, FigureRow, Heading, NewPage, Paragraph

PAGE = 9.4  # inches between the margins, as are the other heights
TITLE = 1.2
TABLE_ROW = 0.225
SAFELY_FULL = 0.94 * PAGE
_LINE, _SMALL_LINE, _GAP = 0.19, 0.17, 0.08
_LETTERS, _SMALL_LETTERS = 92, 102  # in a line


def height_of(blocks: Iterable[Block]) -> float:
    return sum(map(_height, blocks))


def _lines(words: str, letters: int) -> int:
    return math.ceil(len(words) / letters)


def _height(block: Block) -> float:
    match block:
        case Heading():
            return 0.45 if block.level == 1 else 0.35
        case Paragraph(style="note" | "reference"):
            return _lines(block.words, _SMALL_LETTERS) * _SMALL_LINE + _GAP
        case Paragraph(style="warning"):
            return _lines(block.words, _LETTERS - 4) * _LINE + 2 * _GAP
        case Paragraph():
            return _lines(block.words, _LETTERS) * _LINE + _GAP
        case Bullets():
            return sum(_lines(item, _LETTERS - 4) * _LINE + _GAP / 2 for item in block.items)
        case CaptionedTable():
            return _table_height(block)
        case FigureRow():
            letters = _SMALL_LETTERS // len(block.figures) - 3
            captions = max(_lines(f"Figure 10. {each.caption}", letters) for each in block.figures)
            return block.inches_high + captions * _SMALL_LINE + 2 * _GAP
        case NewPage():
            return 0


def _table_height(block: CaptionedTable) -> float:
    table, flags = block.table.without_empty_columns().with_flags_apart()
    rows = [[column.title for column in table.columns], *table.shown_rows()]
    wrapped = sum(max(_lines("    ".join(row), _SMALL_LETTERS - 10) - 1, 0) for row in rows)
    around = sum(_lines(words, _SMALL_LETTERS) for words in (f"Table 10. {block.caption}", table.note, *flags))
    return len(rows) * TABLE_ROW + (wrapped + around) * _SMALL_LINE + 3 * _GAP
