"""What the map on the home screen shows, and where its pins go so that none hides another."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from netlift.maps.frame import Frame, Spot
from netlift.maps.plane import Plane, Point, metres_between, position_of
from netlift.records import NetSet, Outline, Plan
from netlift.records.codes import fold
from netlift.records.outline import Basin, Position
from netlift.records.plan import METRIC

REACH_FROM_STATIONS_M = 3000  # a few stations close together say little about the size of the lake


@dataclass(frozen=True)
class LakeView:
    basins: tuple[Basin, ...]  # empty with no outline
    stations: dict[str, Position]  # those that have a position, by code
    release: Position | None
    metric: bool

    @classmethod
    def of(cls, plan: Plan, outline: Outline | None) -> "LakeView":
        survey = plan.survey
        positions = {station.code: position_of(station.latitude, station.longitude) for station in plan.stations}
        return cls(
            basins=outline.basins if outline else (),
            stations={code: position for code, position in positions.items() if position},
            release=position_of(survey.release_latitude, survey.release_longitude),
            metric=survey.units == METRIC,
        )

    def position_at(self, station: str, net_set: NetSet | None) -> Position | None:
        """Where the net was set, if that was recorded, or else where its station is."""
        if net_set and (recorded := position_of(net_set.latitude, net_set.longitude)):
            return recorded
        return next((position for code, position in self.stations.items() if fold(code) == fold(station)), None)

    def extent(self, nets: Sequence[Position]) -> list[Position]:
        """What the map must hold; empty if there is nothing to draw.

        A position far from the outline is left out, so that it does not shrink the lake. It may be mistyped, or be
        where a set was entered on the way home. With no outline, the stations stand for the lake.
        """
        positions = [*self.stations.values(), *nets]
        if self.release:
            positions.append(self.release)
        if self.basins:
            lake, least_reach = corners_of(self.basins), 0
        elif self.stations:
            lake, least_reach = _corners(list(self.stations.values())), REACH_FROM_STATIONS_M
        else:
            return positions
        reach = max(1.25 * metres_between(*lake), least_reach)
        return [*lake, *(each for each in positions if all(metres_between(each, corner) <= reach for corner in lake))]


@lru_cache(maxsize=2)
def corners_of(basins: tuple[Basin, ...]) -> tuple[Position, Position]:
    """The south-west and north-east corners of the box around a lake."""
    return _corners([position for basin in basins for position in basin[0]])


def _corners(positions: Sequence[Position]) -> tuple[Position, Position]:
    plane = Plane.around(positions)
    easts, norths = zip(*map(plane.point, positions), strict=True)
    return plane.position(Point(min(easts), min(norths))), plane.position(Point(max(easts), max(norths)))


def spread_out(spots: Sequence[Spot], pin_size: float, frame: Frame, keep_clear: Sequence[Spot] = ()) -> list[Spot]:
    """Each pin goes on its spot, or on the nearest free place if an earlier pin or `keep_clear` is in the way."""
    placed: list[Spot] = []

    def is_free(spot: Spot) -> bool:
        half = pin_size / 2
        inside = half <= spot.x <= frame.width - half and half <= spot.y <= frame.height - half
        others = [*keep_clear, *placed]
        return inside and all(max(abs(spot.x - other.x), abs(spot.y - other.y)) >= pin_size for other in others)

    for spot in spots:
        placed.append(next(filter(is_free, _places_around(spot, pin_size)), spot))
    return placed


def _places_around(spot: Spot, pin_size: float) -> Iterator[Spot]:
    """The spot itself, then rings of places out to four pins away."""
    yield spot
    for ring in range(1, 13):
        radius = ring * pin_size / 3
        for degrees in range(0, 360, 20):
            yield Spot(
                spot.x + radius * math.cos(math.radians(degrees)), spot.y + radius * math.sin(math.radians(degrees))
            )
