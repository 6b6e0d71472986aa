"""Colours for sunlight: near-black on white, and white on deep fills. No state is shown by colour alone."""

from typing import NamedTuple

from kivy.utils import get_color_from_hex as _colour

Colour = list[float]

WHITE = _colour("#ffffff")
INK = _colour("#0b1218")
SOFT = _colour("#3d4953")
RULE = _colour("#b9c2ca")
DEEP = _colour("#0c2f4f")
BLUE = _colour("#0b5394")
PALE_BLUE = _colour("#c9def2")
ORANGE = _colour("#a34700")


class Tone(NamedTuple):
    """A button's colours."""

    fill: Colour
    text: Colour
    border: Colour


TONES: dict[str, Tone] = {
    "plain": Tone(WHITE, INK, SOFT),
    "quiet": Tone(_colour("#eef1f4"), INK, RULE),
    "bar": Tone(DEEP, WHITE, _colour("#6f8ba5")),
    "title": Tone(DEEP, WHITE, DEEP),
    "chosen": Tone(INK, WHITE, INK),
    "go": Tone(BLUE, WHITE, BLUE),
    "unmarked": Tone(_colour("#0f5f2c"), WHITE, _colour("#0f5f2c")),
    "dead": Tone(_colour("#8e1b14"), WHITE, _colour("#8e1b14")),
    "ask": Tone(_colour("#ffd23f"), INK, _colour("#8a6500")),
    "done": Tone(_colour("#d5efdb"), INK, _colour("#0f5f2c")),
}
