"""Choosing sites in a lake: at random from a grid (Laarman and Schneider 1979), or evenly along its shore."""

import math
from dataclasses import dataclass
from hashlib import sha256
from typing import TYPE_CHECKING

from netlift.errors import RecordError
from netlift.maps.plane import Plane, Point
from netlift.records import Outline
from netlift.records.outline import Position
from netlift.wording import counted

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

GRID, SHORE = "grid", "shore"
MOST_SITES = 500
MOST_SQUARES = 250_000


@dataclass(frozen=True)
class Draw:
    """With the same outline, the same draw always gives the same sites."""

    method: str
    count: int
    metres: int  # the side of a grid square, or the distance from the shore
    seed: int

    def in_words(self) -> str:
        if self.method == GRID:
            return f"{counted(self.count, 'site')} at random from a {self.metres} m grid, seed {self.seed}"
        return f"{counted(self.count, 'site')} evenly along the shore, {self.metres} m out, seed {self.seed}"


@dataclass(frozen=True)
class Site:
    position: Position
    half: str


@dataclass(frozen=True)
class _Halves:
    """A line across the lake's longer side, with as much water on one side as on the other."""

    west_and_east: bool
    line: float  # metres east, or north

    @property
    def names(self) -> tuple[str, str]:
        return ("West", "East") if self.west_and_east else ("South", "North")

    def name_at(self, point: Point) -> str:
        along = point.east if self.west_and_east else point.north
        return self.names[0] if along < self.line else self.names[1]


def chance(seed: int, *what: int) -> float:
    """A random number from 0 to 1. It comes from SHA-256, since Python's own sampling changes between versions."""
    digest = sha256(" ".join(map(str, (seed, *what))).encode()).digest()
    return int.from_bytes(digest[:6], "big") / 2**48


def usual_square(outline: Outline, count: int) -> int:
    """A round size in metres that gives at least four squares for each site."""
    largest = math.sqrt(outline.hectares * 10_000 / (4 * count))
    return max((size for size in (10, 20, 50, 100, 200, 500, 1000, 2000) if size <= largest), default=5)


def choose_sites(outline: Outline, draw: Draw) -> list[Site]:
    """Those of one half, and then those of the other."""
    import shapely

    plane = Plane.around([position for shore, *_ in outline.basins for position in shore])
    basins = []
    for basin in outline.basins:
        shore, *islands = ([plane.point(position) for position in ring] for ring in basin)
        basins.append(shapely.make_valid(shapely.Polygon(shore, islands)))
    water = shapely.union_all(basins)
    halves = _halves(water)
    points = _from_grid(water, halves, draw) if draw.method == GRID else _along_shore(water, draw)
    sites = []
    for point in points:
        longitude, latitude = plane.position(point)
        sites.append(Site(Position(round(longitude, 6), round(latitude, 6)), halves.name_at(point)))
    if draw.method == SHORE:
        # Start where the shore enters a half, so that neighbours get consecutive numbers.
        start = next((place for place, site in enumerate(sites) if site.half != sites[place - 1].half), 0)
        sites = sites[start:] + sites[:start]
    return sorted(sites, key=lambda site: halves.names.index(site.half))


def _halves(water: "BaseGeometry") -> _Halves:
    import shapely

    west, south, east, north = water.bounds
    west_and_east = east - west >= north - south
    low, high = (west, east) if west_and_east else (south, north)
    while high - low > 0.1:
        line = (low + high) / 2
        first_half = shapely.box(west, south, line, north) if west_and_east else shapely.box(west, south, east, line)
        if water.intersection(first_half).area < water.area / 2:
            low = line
        else:
            high = line
    return _Halves(west_and_east, low)


def _from_grid(water: "BaseGeometry", halves: _Halves, draw: Draw) -> list[Point]:
    """Each square whose centre is in the water gets a random number, and the lowest in each half are taken."""
    import shapely

    west, south, east, north = water.bounds
    columns, rows = math.ceil((east - west) / draw.metres), math.ceil((north - south) / draw.metres)
    if columns * rows > MOST_SQUARES:
        raise RecordError(f"A {draw.metres} m grid is too fine for a lake of this size. Use larger squares.", "square")
    squares = [(column, row) for column in range(columns) for row in range(rows)]
    squares.sort(key=lambda square: chance(draw.seed, *square))
    centres = [Point(west + (column + 0.5) * draw.metres, south + (row + 0.5) * draw.metres) for column, row in squares]
    # A metre from land, so that rounding a position cannot put it ashore.
    is_wet = shapely.contains_xy(water.buffer(-1), centres)
    in_water = [centre for centre, wet in zip(centres, is_wet, strict=True) if wet]
    chosen = []
    for half, wanted in zip(halves.names, (math.ceil(draw.count / 2), draw.count // 2), strict=True):
        in_half = [centre for centre in in_water if halves.name_at(centre) == half]
        if len(in_half) < wanted:
            raise RecordError(
                f"A {draw.metres} m grid has {counted(len(in_half), 'square')} in the {half.lower()} half, "
                f"which needs {wanted}. Use smaller squares, or fewer sites.",
                "square",
            )
        chosen += in_half[:wanted]
    return chosen


def _along_shore(water: "BaseGeometry", draw: Draw) -> list[Point]:
    """Equal steps from a random start, clockwise round each basin in turn."""
    import shapely

    # Normalising fixes the order of the basins, and where each line starts.
    parts = shapely.get_parts(shapely.normalize(water.buffer(-draw.metres)))
    lines = [part.exterior for part in parts if not part.is_empty]
    if not lines:
        raise RecordError(f"No water is {draw.metres} m from land. Give a shorter distance.", "offshore")
    step = sum(line.length for line in lines) / draw.count
    along = chance(draw.seed) * step
    points = []
    for line in lines:
        while along < line.length:
            point = line.interpolate(along)
            points.append(Point(point.x, point.y))
            along += step
        along -= line.length
    return points
