"""Positions as metres east and north of a point in the lake: exact enough to draw it and to lay out nets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from netlift.records.outline import Position

EARTH_RADIUS_M = 6_371_009  # the mean radius
_METRES_A_DEGREE = math.radians(EARTH_RADIUS_M)


class Point(NamedTuple):
    east: float
    north: float


def _within_half_a_turn(degrees: float) -> float:
    return (degrees + 180) % 360 - 180


@dataclass(frozen=True)
class Plane:
    """An equirectangular projection. Areas are not measured on it."""

    origin: Position

    @classmethod
    def around(cls, positions: Sequence[Position]) -> Self:
        latitudes = [position.latitude for position in positions]
        return cls(Position(positions[0].longitude, (min(latitudes) + max(latitudes)) / 2))

    @property
    def _metres_a_degree_east(self) -> float:
        return _METRES_A_DEGREE * math.cos(math.radians(self.origin.latitude))

    def point(self, position: Position) -> Point:
        east = _within_half_a_turn(position.longitude - self.origin.longitude) * self._metres_a_degree_east
        return Point(east, (position.latitude - self.origin.latitude) * _METRES_A_DEGREE)

    def position(self, point: Point) -> Position:
        longitude = _within_half_a_turn(self.origin.longitude + point.east / self._metres_a_degree_east)
        return Position(longitude, self.origin.latitude + point.north / _METRES_A_DEGREE)


def metres_between(one: Position, other: Position) -> float:
    """Along the earth's surface, by the haversine formula."""
    east_1, north_1 = map(math.radians, one)
    east_2, north_2 = map(math.radians, other)
    across = math.cos(north_1) * math.cos(north_2) * math.sin((east_2 - east_1) / 2) ** 2
    haversine = math.sin((north_2 - north_1) / 2) ** 2 + across
    return 2 * EARTH_RADIUS_M * math.asin(math.sqrt(min(haversine, 1)))


def position_of(latitude: float | None, longitude: float | None) -> Position | None:
    """Of a record whose two fields may be blank."""
    if latitude is None or longitude is None:
        return None
    return Position(longitude, latitude)
