"""Invented lakes, as the files that a GIS would write."""

import io
import json
import math
import zipfile
from itertools import pairwise

import shapefile

WEST, SOUTH = -84.1, 42.3


def box(west=WEST, south=SOUTH, size=0.01):
    """A closed ring, anticlockwise."""
    return [[west, south], [west + size, south], [west + size, south + size], [west, south + size], [west, south]]


SHORE, ISLAND = box(), box(WEST + 0.004, SOUTH + 0.004, 0.002)


def hectares(ring):
    """By the shoelace formula, on the plane that touches the WGS 84 ellipsoid at the ring's mean latitude."""
    latitude = math.radians(sum(north for _, north in ring) / len(ring))
    radius, eccentricity_squared = 6_378_137, 0.00669438
    w = 1 - eccentricity_squared * math.sin(latitude) ** 2
    metres_north = math.radians(radius * (1 - eccentricity_squared) / w**1.5)
    metres_east = math.radians(radius / math.sqrt(w)) * math.cos(latitude)
    points = [((east - ring[0][0]) * metres_east, (north - ring[0][1]) * metres_north) for east, north in ring]
    return abs(sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise(points))) / 2 / 10_000


WATER = hectares(SHORE) - hectares(ISLAND)


def ragged_shore(points):
    angles = [2 * math.pi * step / points for step in range(points)]
    radii = [0.01 * (1 + 0.25 * math.sin(3 * a) + 0.1 * math.sin(17 * a) + 0.01 * math.sin(901 * a)) for a in angles]
    ring = [[WEST + 1.4 * r * math.cos(a), SOUTH + r * math.sin(a)] for r, a in zip(radii, angles, strict=True)]
    return [*ring, ring[0]]


def polygon(*rings, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": rings}}


def point(east, north, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": "Point", "coordinates": [east, north]}}


def geojson(*features):
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def kml(shore, *islands):
    def ring(positions):
        return f"<LinearRing><coordinates>{' '.join(f'{x}, {y},0' for x, y in positions)}</coordinates></LinearRing>"

    inner = "".join(f"<innerBoundaryIs>{ring(island)}</innerBoundaryIs>" for island in islands)
    shape = f"<Polygon><outerBoundaryIs>{ring(shore)}</outerBoundaryIs>{inner}</Polygon>"
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark>{shape}</Placemark></kml>'.encode()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def shapefile_parts(shore, *islands):
    """Without a .prj."""
    files = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files) as writer:
        writer.field("LAKE_NAME", "C")
        writer.poly([shore[::-1], *islands])  # a shapefile's shores run clockwise
        writer.record("Long Lake")
    return {f"gis/lake.{suffix}": file.getvalue() for suffix, file in files.items()}
