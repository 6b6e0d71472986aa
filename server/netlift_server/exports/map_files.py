"""A survey's stations and release point, and its lake's outline, for a GIS or a GPS unit."""

import json
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from netlift.errors import NetliftError
from netlift.maps.plane import position_of
from netlift.records import Outline, Plan
from netlift.records.outline import Position
from netlift.store import Store
from netlift.store.outlines import outline_of
from netlift_server.gis.layers import RELEASE_POINT

MAP_FORMATS = ("geojson", "gpx")


def map_file(store: Store, plan: Plan, form: str) -> bytes:
    outline = outline_of(store, plan.survey)
    if not outline and not _points(plan):
        raise NetliftError(
            f"{plan.survey.name} has no outline, and no station with a position. Add them under its Plan tab."
        )
    return _geojson(plan, outline) if form == "geojson" else _gpx(plan, outline)


def _points(plan: Plan) -> list[tuple[Position, dict[str, str]]]:
    points = []
    for station in plan.stations:
        if position := position_of(station.latitude, station.longitude):
            fields = {"kind": "station", "name": station.code, "area": station.area, "gear": station.gear}
            points.append((position, fields))
    if release := position_of(plan.survey.release_latitude, plan.survey.release_longitude):
        points.append((release, {"kind": RELEASE_POINT, "name": "Release point"}))
    return points


def _feature(kind: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def _geojson(plan: Plan, outline: Outline | None) -> bytes:
    features = [_feature("Point", position, fields) for position, fields in _points(plan)]
    if outline:
        from netlift_server.gis.shore import basins_of, geometry_of  # shapely and pyproj are slow to import

        basins = basins_of(geometry_of(outline.basins))  # turns each ring the way that GeoJSON asks
        closed = [[[*ring, ring[0]] for ring in basin] for basin in basins]
        fields = {"kind": "outline", "name": plan.survey.lake, "hectares": outline.hectares}
        features.append(_feature("MultiPolygon", closed, fields))
    content = {"type": "FeatureCollection", "name": plan.survey.name, "features": features}
    return json.dumps(content, ensure_ascii=False).encode()


def _gpx(plan: Plan, outline: Outline | None) -> bytes:
    """GPX has no polygons, so the outline is a track with a segment for each shore."""
    root = Element("gpx", version="1.1", creator="Netlift", xmlns="http://www.topografix.com/GPX/1/1")
    for position, fields in _points(plan):
        waypoint = _gpx_point(root, "wpt", position)
        SubElement(waypoint, "name").text = fields["name"]
        SubElement(waypoint, "type").text = fields["kind"]
    if outline:
        track = SubElement(root, "trk")
        SubElement(track, "name").text = plan.survey.lake
        for ring in (ring for basin in outline.basins for ring in basin):
            segment = SubElement(track, "trkseg")
            for position in (*ring, ring[0]):
                _gpx_point(segment, "trkpt", position)
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _gpx_point(parent: Element, tag: str, position: Position) -> Element:
    return SubElement(parent, tag, lat=f"{position.latitude:.7f}", lon=f"{position.longitude:.7f}")
