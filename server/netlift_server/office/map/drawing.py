"""Where a `LakeMap`'s parts go in SVG. It is laid out for a phone and for a desktop, and map.css shows one of them."""

import math
from typing import NamedTuple

from netlift.maps.frame import Frame, Spot
from netlift.maps.labels import Box, Label, Room
from netlift.presentation.lake_map import Arrow, LakeMap, Place
from netlift.records.outline import Position

SYMBOL_RADIUS = 4  # of the symbols that have one size
FOOT = 34  # the strip beneath the lake, for the scale bar and north
LEAST_HEIGHT = 240


class Size(NamedTuple):
    """In pixels."""

    name: str
    width: int
    most_height: int
    margin: int
    largest_radius: int
    largest_radius_among_arrows: int


SIZES = (Size("for-phones", 310, 500, 24, 10, 7), Size("for-desktops", 760, 560, 40, 20, 12))


class DrawnPlace(NamedTuple):
    place: Place
    x: float
    y: float
    radius: float


class DrawnArrow(NamedTuple):
    curve: str  # a path
    head: str  # a polygon's corners
    width: float


class Drawing:
    def __init__(self, content: LakeMap, size: Size) -> None:
        self.content, self.size = content, size
        self.frame = _fitting_frame(content, size)
        self.lake_height = round(self.frame.height)
        self.width, self.height = size.width, self.lake_height + FOOT
        self.scale_bar = self.frame.scale_bar(metric=content.metric)
        self.north_west = self.frame.position(Spot(0, self.lake_height))
        self.south_east = self.frame.position(Spot(self.width, 0))
        near = [each for each in content.places if each.position not in content.left_off]
        self.places = [DrawnPlace(each, *self._xy(each.position), self._radius(each)) for each in near]
        self.labels = self._labels()

    def water(self) -> str:
        """One path of every shore. Filled by the even-odd rule, it leaves the islands dry."""
        paths = []
        for ring in self.content.shores:
            corners = " ".join(f"{x},{y}" for x, y in map(self._xy, ring))
            paths.append(f"M{corners}Z")
        return "".join(paths)

    def arrows(self) -> list[DrawnArrow]:
        most = max((arrow.fish for arrow in self.content.arrows), default=1)
        widest = min(self.size.largest_radius / 4, 1.5 * most)
        near = [arrow for arrow in self.content.arrows if self.content.left_off.isdisjoint((arrow.start, arrow.end))]
        apart = [arrow for arrow in near if self._xy(arrow.start) != self._xy(arrow.end)]
        return [self._arrow(arrow, max(widest * arrow.fish / most, 0.6)) for arrow in apart]

    def _arrow(self, arrow: Arrow, width: float) -> DrawnArrow:
        """It bows to its left, so that arrows each way between two stations do not hide each other."""
        (x1, y1), (x2, y2) = self._xy(arrow.start), self._xy(arrow.end)
        bend_x, bend_y = (x1 + x2) / 2 + (y2 - y1) / 4, (y1 + y2) / 2 - (x2 - x1) / 4
        heading = math.atan2(y2 - bend_y, x2 - bend_x)

        def before_end(back: float, aside: float = 0) -> str:
            x = x2 - back * math.cos(heading) - aside * math.sin(heading)
            y = y2 - back * math.sin(heading) + aside * math.cos(heading)
            return f"{x:.1f},{y:.1f}"

        end_radius = max((each.radius for each in self.places if each.place.position == arrow.end), default=0)
        tip, half_head = end_radius + 1, 2.5 + width * 0.7
        base = tip + 2 * half_head
        head = " ".join([before_end(tip), before_end(base, half_head), before_end(base, -half_head)])
        return DrawnArrow(f"M{x1},{y1}Q{bend_x:.1f},{bend_y:.1f} {before_end(base)}", head, round(width, 1))

    def _xy(self, position: Position) -> tuple[float, float]:
        spot = self.frame.spot(position)
        return round(spot.x, 1), round(self.lake_height - spot.y, 1)

    def _radius(self, place: Place) -> float:
        if place.symbol == "amount":
            largest = self.size.largest_radius_among_arrows if self.content.arrows else self.size.largest_radius
            return round(largest * self.content.relative_radius(place.amount), 2)
        if place.symbol in ("release", "area"):
            return SYMBOL_RADIUS + 3
        return SYMBOL_RADIUS

    def _labels(self) -> list[Label]:
        symbols = [Box(each.x, each.y, 2 * each.radius, 2 * each.radius) for each in self.places]
        room = Room(self.width, self.lake_height, symbols)
        labels = [room.label(each.place.label, each.x, each.y, each.radius) for each in self.places]
        return [label for label in labels if label]


def drawings(content: LakeMap) -> list[Drawing]:
    """None for a map with nothing on it."""
    return [Drawing(content, size) for size in SIZES] if content.positions else []


def _fitting_frame(content: LakeMap, size: Size) -> Frame:
    """No taller than the lake needs."""
    positions = content.positions
    tallest = Frame.fitting(positions, size.width, size.most_height, size.margin)
    heights = [tallest.spot(position).y for position in positions]
    needed = math.ceil(max(heights) - min(heights)) + 2 * size.margin
    return Frame.fitting(positions, size.width, min(max(needed, LEAST_HEIGHT), size.most_height), size.margin)
