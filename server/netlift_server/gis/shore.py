"""A lake's water as a geometry in degrees: checking its rings, measuring it, and making it small enough to store."""

import re
from collections.abc import Sequence

import numpy as np
import shapely
from pyproj import Geod
from shapely import MultiPolygon, Polygon
from shapely.geometry.polygon import orient

from netlift.errors import NetliftError
from netlift.maps.plane import Plane, Point, metres_between
from netlift.records.outline import MOST_POINTS, Basin, Position
from netlift_server.gis.locating import position_in_words

Polygons = Sequence[Sequence[Sequence[Position]]]  # each is a shore and then its islands, as the file has them

DECIMALS = 6  # of a degree, which is about 0.1 m
_MOST_RINGS = MOST_POINTS // 12  # so that the smallest islands leave points for the main shore
_ELLIPSOID = Geod(ellps="WGS84")


def fault_in(polygons: Polygons) -> str:
    """What is wrong with the first broken ring, and where. Blank if none is broken."""
    for rings in polygons:
        for ring in rings:
            if len(set(ring)) < 3:
                return "a ring has fewer than three points"
            if ring[0] != ring[-1]:
                gap = metres_between(ring[0], ring[-1])
                return f"a ring does not close, and leaves a gap of {gap:,.0f} m at {position_in_words(ring[-1])}"
        polygon = Polygon(rings[0], rings[1:])
        if not polygon.is_valid:
            reason = shapely.is_valid_reason(polygon)
            fault = (
                "an island lies outside the shore" if "outside" in reason else "the shore crosses itself or an island"
            )
            where = re.search(r"\[(\S+) (\S+)\]", reason)
            return f"{fault} at {position_in_words(Position(float(where[1]), float(where[2])))}" if where else fault
    return ""


def polygons_meet(polygons: Polygons) -> bool:
    """Whether any two overlap, or share a stretch of shore."""
    return not MultiPolygon([part for rings in polygons for part in _mended(rings).geoms]).is_valid


def water_of(polygons: Polygons) -> MultiPolygon:
    """Broken rings are mended. A polygon inside another is an island, which is how Google Earth's users draw one."""
    parts = [part for rings in polygons for part in _mended(rings).geoms]
    if MultiPolygon(parts).is_valid:
        return MultiPolygon(parts)
    water = MultiPolygon()
    for part in sorted(parts, key=lambda each: each.area, reverse=True):
        is_island = water.contains(part) and not any(part.equals(each) for each in water.geoms)
        water = _areas_in(water.difference(part) if is_island else water.union(part))
    return water


def _mended(rings: Sequence[Sequence[Position]]) -> MultiPolygon:
    shore, *islands = map(_enclosed_by, rings)
    return _areas_in(shore.difference(shapely.union_all(islands))) if islands else shore


def _enclosed_by(ring: Sequence[Position]) -> MultiPolygon:
    if len(set(ring)) < 3:
        return MultiPolygon()
    return _areas_in(shapely.make_valid(Polygon(ring)))


def _areas_in(geometry: shapely.Geometry) -> MultiPolygon:
    """Without the lines and points that mending leaves. A collection may hold a multipolygon, so it is split twice."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return MultiPolygon([part for part in parts if isinstance(part, Polygon) and not part.is_empty])


def hectares_of(polygons: Polygons) -> float:
    """On the WGS 84 ellipsoid, without the islands."""
    return sum(_square_metres(shore) - sum(map(_square_metres, islands)) for shore, *islands in polygons) / 10_000


def _square_metres(ring: Sequence[Position]) -> float:
    area, _ = _ELLIPSOID.polygon_area_perimeter([at.longitude for at in ring], [at.latitude for at in ring])
    return abs(area)


def basins_of(water: MultiPolygon) -> tuple[Basin, ...]:
    """Shores run anticlockwise and islands clockwise, as GeoJSON asks."""
    basins = []
    for polygon in map(orient, water.geoms):
        rings = [polygon.exterior, *polygon.interiors]
        basins.append(tuple(tuple(Position(*pair) for pair in ring.coords[:-1]) for ring in rings))
    return tuple(basins)


def geometry_of(basins: Sequence[Basin]) -> MultiPolygon:
    return MultiPolygon([Polygon(shore, islands) for shore, *islands in basins])


def points_in(basins: Sequence[Basin]) -> int:
    return sum(len(ring) for basin in basins for ring in basin)


def simplified(basins: Sequence[Basin]) -> tuple[Basin, ...]:
    """With at most MOST_POINTS points, and no ring crossing another."""
    if points_in(basins) > MOST_POINTS:
        basins = _largest_rings(basins)
    water = _rounded(geometry_of(basins))
    tolerance = 10.0**-DECIMALS
    while _point_count(water) > MOST_POINTS:
        if tolerance > 1:
            raise NetliftError(f"The outline is too intricate to fit in {MOST_POINTS:,} points. Simplify it in a GIS.")
        simpler = water.simplify(tolerance, preserve_topology=True)  # it only drops points, so they stay rounded
        if simpler.is_valid:
            water = _areas_in(simpler)
        tolerance *= 1.5
    return basins_of(water.normalize())


def _point_count(water: MultiPolygon) -> int:
    rings = sum(1 + len(polygon.interiors) for polygon in water.geoms)
    return int(shapely.get_num_coordinates(water)) - rings  # each ring repeats its first point


def _largest_rings(basins: Sequence[Basin]) -> list[Basin]:
    """A shore is larger than its islands, so no island is kept without its shore."""
    rings = sorted((ring for basin in basins for ring in basin), key=_square_metres, reverse=True)
    kept = set(rings[:_MOST_RINGS])
    return [tuple(ring for ring in basin if ring in kept) for basin in basins if basin[0] in kept]


def _rounded(water: MultiPolygon) -> MultiPolygon:
    """Rounding can make close shores cross, and then they are snapped together."""
    rounded = shapely.transform(water, lambda coordinates: np.round(coordinates, DECIMALS))
    if rounded.is_valid:
        return rounded
    return _areas_in(shapely.set_precision(water, 10.0**-DECIMALS))


def metres_from_water(basins: Sequence[Basin], positions: Sequence[Position]) -> list[float]:
    """Zero for a position on the water. An island is land."""
    plane = Plane.around(basins[0][0])

    def on_plane(ring: Sequence[Position]) -> list[Point]:
        return [plane.point(position) for position in ring]

    water = MultiPolygon([Polygon(on_plane(shore), list(map(on_plane, islands))) for shore, *islands in basins])
    distances = []
    for position in positions:
        # The plane finds the nearest water, but is too distorted to measure a long way on.
        nearest, _ = shapely.shortest_line(water, shapely.Point(plane.point(position))).coords
        distances.append(metres_between(position, plane.position(Point(*nearest))))
    return distances
