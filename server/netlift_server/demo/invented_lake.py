"""The simulated lake's outline, which is invented: a wavy oval with one island."""

import math

from netlift.maps.plane import Plane, Point
from netlift.records import Outline
from netlift.records.outline import Position

RELEASE_POINT = Position(-85.0, 44.0)  # the middle of the lake


def invented_outline(hectares: float) -> Outline:
    shore, island = [], []
    for step in range(120):
        angle = math.tau * step / 120
        reach = 1 + 0.13 * math.sin(3 * angle + 1) + 0.07 * math.sin(5 * angle) + 0.03 * math.cos(8 * angle)
        shore.append(Point(1.4 * reach * math.cos(angle), reach * math.sin(angle)))
        if step % 5 == 0:
            island.append(Point(0.6 + 0.2 * reach * math.cos(angle), 0.2 - 0.14 * reach * math.sin(angle)))
    scale = math.sqrt(hectares * 10_000 / (_area(shore) - _area(island)))
    plane = Plane(RELEASE_POINT)
    rings = [
        tuple(plane.position(Point(point.east * scale, point.north * scale)) for point in ring)
        for ring in (shore, island)
    ]
    return Outline(basins=(tuple(rings),), hectares=hectares, file_name="an invented outline")


def _area(ring: list[Point]) -> float:
    """By the shoelace formula."""
    sides = zip(ring, [*ring[1:], ring[0]], strict=True)
    return abs(sum(start.east * end.north - end.east * start.north for start, end in sides)) / 2
