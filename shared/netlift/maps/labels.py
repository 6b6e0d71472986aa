"""Finding room on a map for each label, clear of the symbols and of the other labels."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

LETTER_WIDTH, LINE_HEIGHT = 8, 12  # of the type that map.css gives labels, in pixels
PADDING = 6  # so that "10" beside "9" is not read as "109"
ENOUGH_CLEARANCE = 24
GAPS = (2, 9, 17, 26, 36, 48, 62)  # between a symbol and its label, tried nearest first
BEARINGS = (0, 180, 90, 270, 45, 135, 315, 225, 22, 158, 338, 202, 68, 112, 292, 248)  # anticlockwise from east


class Box(NamedTuple):
    """In pixels, with y running down."""

    x: float  # of its centre
    y: float
    width: float
    height: float


class Label(NamedTuple):
    words: str
    box: Box
    leader: tuple[float, float, float, float] | None  # a line from its symbol, if it stands far off: x1, y1, x2, y2


class Room:
    """Which of a drawing's pixels are taken."""

    def __init__(self, width: int, height: int, symbols: Sequence[Box]) -> None:
        self._width, self._height = width, height
        self._taken = np.zeros((height, width), dtype=bool)
        self._symbols = np.array([(box.x, box.y, box.width / 2) for box in symbols]).reshape(-1, 3)
        for box in symbols:
            self._take(box)

    def label(self, words: str, x: float, y: float, radius: float, measured_width: float | None = None) -> Label | None:
        """Takes the nearest free room beside a symbol. None if there is none."""
        width = (measured_width or LETTER_WIDTH * len(words)) + PADDING
        bearings = sorted(map(math.radians, BEARINGS), key=lambda each: -self._clearance(x, y, radius, each))
        for gap in GAPS:
            for bearing in bearings:
                across, down = math.cos(bearing), -math.sin(bearing)
                edge_x, edge_y = x + across * (radius + gap), y + down * (radius + gap)
                # The line from the symbol meets the label's box at a side, or at a corner if it runs diagonally.
                longer = max(abs(across), abs(down))
                centre_x, centre_y = edge_x + across / longer * width / 2, edge_y + down / longer * LINE_HEIGHT / 2
                box = Box(centre_x, centre_y, width, LINE_HEIGHT)
                if self._is_free(box):
                    self._take(box)
                    leader = (x + across * radius, y + down * radius, edge_x, edge_y)
                    return Label(words, box, leader if gap > GAPS[0] else None)
        return None

    def _clearance(self, x: float, y: float, radius: float, bearing: float) -> float:
        """From a label on this side to the nearest other symbol, which it must not seem to name."""
        reach = radius + LINE_HEIGHT
        label_x, label_y = x + math.cos(bearing) * reach, y - math.sin(bearing) * reach
        across, down, radii = self._symbols.T
        is_other = (across != x) | (down != y)
        gaps = np.hypot(across - label_x, down - label_y) - radii
        return float(gaps[is_other].min(initial=ENOUGH_CLEARANCE))

    def _take(self, box: Box) -> None:
        self._taken[_pixels(box)] = True

    def _is_free(self, box: Box) -> bool:
        fits_across = box.width / 2 <= box.x <= self._width - box.width / 2
        fits_down = box.height / 2 <= box.y <= self._height - box.height / 2
        return fits_across and fits_down and not self._taken[_pixels(box)].any()


def _pixels(box: Box) -> tuple[slice, slice]:
    rows = slice(max(math.floor(box.y - box.height / 2), 0), math.ceil(box.y + box.height / 2))
    columns = slice(max(math.floor(box.x - box.width / 2), 0), math.ceil(box.x + box.width / 2))
    return rows, columns
