"""Colours for sunlight: near-black on white, and white on deep fills. Every state also has its words."""

from kivy.utils import get_color_from_hex as _colour

Colour = list[float]

WHITE, INK, SOFT, RULE = map(_colour, ("#ffffff", "#0b1218", "#3d4953", "#b9c2ca"))
DEEP, BLUE, BAND, ORANGE = map(_colour, ("#0c2f4f", "#0b5394", "#c9def2", "#a34700"))

# A key's fill, text and border.
TONES: dict[str, tuple[Colour, Colour, Colour]] = {
    "plain": (WHITE, INK, SOFT),
    "quiet": (_colour("#eef1f4"), INK, RULE),
    "bar": (DEEP, WHITE, _colour("#6f8ba5")),
    "title": (DEEP, WHITE, DEEP),
    "chosen": (INK, WHITE, INK),
    "go": (BLUE, WHITE, BLUE),
    "unmarked": (_colour("#0f5f2c"), WHITE, _colour("#0f5f2c")),
    "dead": (_colour("#8e1b14"), WHITE, _colour("#8e1b14")),
    "ask": (_colour("#ffd23f"), INK, _colour("#8a6500")),
    "done": (_colour("#d5efdb"), INK, _colour("#0f5f2c")),
}
