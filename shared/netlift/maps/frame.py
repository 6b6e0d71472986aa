"""Fitting positions into a box with north up, and the scale bar that goes with it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_low
from typing import NamedTuple, Self

from netlift.maps.plane import Plane, Point, metres_between
from netlift.records.outline import Position

NARROWEST_VIEW_M = 200  # one position has no size, so a map shows at least this much each way
WIDEST_SURVEY_M = 500_000  # with no outline, a position this far from most others is taken for a slip
METRES_A_FOOT = 0.3048
METRES_A_MILE = 1609.344


class Spot(NamedTuple):
    """In the box, from its bottom left corner. A drawing whose y runs down, such as SVG, uses `height - y`."""

    x: float
    y: float


class ScaleBar(NamedTuple):
    length: float  # in the box's units
    words: str  # such as "500 m"


@dataclass(frozen=True)
class Frame:
    """A box of `width` by `height`, in any unit, laid on the lake."""

    plane: Plane
    centre: Point
    units_a_metre: float
    width: float
    height: float

    @classmethod
    def fitting(cls, positions: Sequence[Position], width: float, height: float, margin: float = 0) -> Self:
        """The closest view that keeps every position at least `margin` inside the box."""
        if not positions:
            raise ValueError("A map needs at least one position.")
        plane = Plane.around(positions)
        points = [plane.point(position) for position in positions]
        west, east = min(point.east for point in points), max(point.east for point in points)
        south, north = min(point.north for point in points), max(point.north for point in points)
        # A box that is not laid out yet may be smaller than its margins.
        across = max(width - 2 * margin, 1) / max(east - west, NARROWEST_VIEW_M)
        up = max(height - 2 * margin, 1) / max(north - south, NARROWEST_VIEW_M)
        return cls(plane, Point((west + east) / 2, (south + north) / 2), min(across, up), width, height)

    def spot(self, position: Position) -> Spot:
        point = self.plane.point(position)
        return Spot(
            self.width / 2 + (point.east - self.centre.east) * self.units_a_metre,
            self.height / 2 + (point.north - self.centre.north) * self.units_a_metre,
        )

    def position(self, spot: Spot) -> Position:
        east = self.centre.east + (spot.x - self.width / 2) / self.units_a_metre
        north = self.centre.north + (spot.y - self.height / 2) / self.units_a_metre
        return self.plane.position(Point(east, north))

    def holds(self, spot: Spot) -> bool:
        return 0 <= spot.x <= self.width and 0 <= spot.y <= self.height

    def scale_bar(self, *, metric: bool) -> ScaleBar:
        """The longest round distance that takes at most a quarter of the width."""
        most_metres = max(self.width, 1) / 4 / self.units_a_metre
        if metric:
            unit, metres_a_unit = ("km", 1000.0) if most_metres >= 1000 else ("m", 1.0)
        else:
            unit, metres_a_unit = ("mi", METRES_A_MILE) if most_metres >= METRES_A_MILE else ("ft", METRES_A_FOOT)
        count = _round_down(most_metres / metres_a_unit)
        return ScaleBar(count * metres_a_unit * self.units_a_metre, f"{count:,g} {unit}")


def too_far_to_draw(positions: Sequence[Position], shore: Sequence[Position]) -> set[Position]:
    """Those that would shrink the lake to a dot, as one with a lost minus sign does. `shore` may be empty."""
    lake = shore or positions
    if not lake:
        return set()
    middle = Position(median_low(each.longitude for each in lake), median_low(each.latitude for each in lake))
    reach: float = WIDEST_SURVEY_M
    if shore:
        # Far enough to hold an inlet, or a release point beyond the shore of a pond.
        reach = 3 * max(metres_between(middle, each) for each in shore) + 3000
    far = {each for each in positions if metres_between(middle, each) > reach}
    if not shore and len(far) >= len(set(positions)) / 2:  # with no majority, nothing says where the lake is
        return set()
    return far


def _round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return max((step * power for step in (2, 5) if step * power <= value), default=power)
