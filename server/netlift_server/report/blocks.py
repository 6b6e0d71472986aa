"""What a report is made of, apart from how it is set on a page. All words are plain text, and never markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from netlift.presentation.chart import Chart
from netlift.presentation.lake_map import LakeMap
from netlift.presentation.table import Table


@dataclass(frozen=True)
class Heading:
    words: str
    level: Literal[1, 2] = 1
    scientific_name: str = ""  # follows the words, in italics


@dataclass(frozen=True)
class Paragraph:
    words: str
    style: Literal["body", "note", "warning", "reference"] = "body"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class CaptionedTable:
    """The caption stands above, in place of the table's own title."""

    label: str  # such as "Table 3", by which the text refers to it; blank for one with no number
    caption: str
    table: Table
    with_header: bool = True


@dataclass(frozen=True)
class Figure:
    label: str  # such as "Figure 2"
    caption: str
    content: Chart | LakeMap


@dataclass(frozen=True)
class FigureRow:
    """One figure across the page, or two side by side, each above its caption."""

    figures: Sequence[Figure]
    inches_high: float = 2.3  # without the captions


@dataclass(frozen=True)
class NewPage:
    """Starts a new page, unless the one in hand is still empty or nearly so."""


Block = Heading | Paragraph | Bullets | CaptionedTable | FigureRow | NewPage


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    author: str  # may be blank, as may the agency
    agency: str
    footer: str  # beside each page's number
    blocks: Sequence[Block]
    paper: Literal["letter", "A4"] = "letter"
