"""The colours for day and for night, and the sizes of type.

A colour has one meaning, and always comes with a word: green is a new fish or a thing done, blue is a recapture or
the way on, yellow is something to do or answer, and red is a death or a fault.

Widgets name their colours (`tone="go"`, `ink="soft"`) and widgets.kv looks them up in `current.palette`. So a change
of theme repaints everything at once.
"""

from dataclasses import dataclass
from typing import NamedTuple

from kivy.event import EventDispatcher
from kivy.properties import ObjectProperty
from kivy.utils import get_color_from_hex as _colour

Colour = list[float]

# Sizes of type, in sp.
CAPTION = 15
BODY = 17
LABEL = 20
TITLE = 25
FIGURE = 30
HEADLINE = 46

GAP = 4  # dp left clear around each button and card, so neighbours are twice this apart
CORNER = 12  # dp


class Tone(NamedTuple):
    """The colours of a button or a card."""

    fill: Colour
    text: Colour
    soft_text: Colour  # for a second line
    edge: Colour  # the lip under it
    outlined: bool = False  # the edge goes all the way round


@dataclass(frozen=True)
class Palette:
    page: Colour
    rule: Colour  # grid lines, and the empty part of a progress bar
    band: Colour  # a chart's confidence band
    inks: dict[str, Colour]  # for text and lines on the page or on a plain card
    tones: dict[str, Tone]


def _tone(fill: str, text: str, soft_text: str, edge: str, *, outlined: bool = False) -> Tone:
    return Tone(_colour(fill), _colour(text), _colour(soft_text), _colour(edge), outlined)


DAY = Palette(
    page=_colour("#e8edf2"),
    rule=_colour("#d0d9e3"),
    band=_colour("#c9def2"),
    inks={
        "text": _colour("#0c1a27"),
        "soft": _colour("#3d4f63"),
        "blue": _colour("#0b5199"),
        "green": _colour("#0f5c2c"),
        "amber": _colour("#853a00"),
        "red": _colour("#8e1b14"),
    },
    tones={
        "plain": _tone("#ffffff", "#0c1a27", "#3d4f63", "#a9b8c8"),
        "quiet": _tone("#d3dce6", "#0c1a27", "#33445a", "#a0b0c1"),
        "link": _tone("#ffffff", "#0b5199", "#3d4f63", "#a9b8c8"),
        "title": _tone("#0d2e4e", "#ffffff", "#c3d5e8", "#0d2e4e"),
        "bar": _tone("#1f4a76", "#ffffff", "#dbe7f3", "#1f4a76"),
        "chosen": _tone("#0d2e4e", "#ffffff", "#c3d5e8", "#061a2e"),
        "go": _tone("#0b559f", "#ffffff", "#e3eefa", "#073a6e"),
        "unmarked": _tone("#12622f", "#ffffff", "#e0f2e5", "#0a411e"),
        "dead": _tone("#8e1b14", "#ffffff", "#fbe4e1", "#5e100b"),
        "danger": _tone("#ffffff", "#8e1b14", "#8e1b14", "#8e1b14", outlined=True),
        "ask": _tone("#ffd23f", "#0c1a27", "#3a3210", "#c79c12"),
    },
)

# No large bright surface, so that eyes stay used to the dark.
NIGHT = Palette(
    page=_colour("#070c12"),
    rule=_colour("#31404f"),
    band=_colour("#1d3c5c"),
    inks={
        "text": _colour("#dde5ed"),
        "soft": _colour("#a3b3c4"),
        "blue": _colour("#80b9f2"),
        "green": _colour("#7bcc96"),
        "amber": _colour("#f0b45e"),
        "red": _colour("#f79b92"),
    },
    tones={
        "plain": _tone("#1a2531", "#dde5ed", "#a3b3c4", "#2f3f50"),
        "quiet": _tone("#111a23", "#c9d4df", "#a3b3c4", "#2f3f50", outlined=True),
        "link": _tone("#1a2531", "#80b9f2", "#a3b3c4", "#2f3f50"),
        "title": _tone("#0e1c2b", "#dde5ed", "#a3b3c4", "#0e1c2b"),
        "bar": _tone("#1f364e", "#dde5ed", "#b9c8d7", "#1f364e"),
        "chosen": _tone("#27425e", "#f0f5fa", "#cbdaea", "#9cc6f0", outlined=True),
        "go": _tone("#14487f", "#eef4fa", "#cfe0f2", "#0c2f55"),
        "unmarked": _tone("#14522b", "#eef7f0", "#cde8d5", "#0b351a"),
        "dead": _tone("#7a1f19", "#fbeeec", "#f3d2ce", "#4f120e"),
        "danger": _tone("#1a2531", "#f79b92", "#f79b92", "#b8544b", outlined=True),
        "ask": _tone("#42340a", "#ffde73", "#ecd591", "#c79c12", outlined=True),
    },
)


class _Current(EventDispatcher):
    palette = ObjectProperty(DAY, rebind=True)  # so that rules which read a part of it follow a change


current = _Current()
