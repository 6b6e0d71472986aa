"""Reading KML and GPX. Both are always in degrees on WGS 84."""

import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from netlift.errors import NetliftError
from netlift_server.gis.layers import Layer, as_fields


def read_xml(name: str, data: bytes) -> Layer:
    root = _parse(name, data)
    layer = Layer(name)
    try:
        if root.tag == "gpx":
            _add_waypoints(layer, root)
        else:
            _add_placemarks(layer, root)
    except (ValueError, LookupError):
        raise NetliftError(f"{name} has a coordinate that is missing or is not a number. Export it again.") from None
    return layer


def _parse(name: str, data: bytes) -> Element:
    """Without namespaces, which differ between versions of each format."""
    try:
        root: Element = fromstring(data.lstrip())
    except DefusedXmlException:
        raise NetliftError(
            f"{name} defines XML entities, which Netlift does not read. Export it again as plain KML or GPX."
        ) from None
    except (ParseError, ValueError, LookupError) as error:
        raise NetliftError(f"{name} is damaged or cut short ({error}). Export it again.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag not in ("kml", "gpx", "Document"):
        raise NetliftError(f"{name} is XML, but neither KML nor GPX. Export it as one of those, or as GeoJSON.")
    return root


def _add_waypoints(layer: Layer, root: Element) -> None:
    for point in root.findall("wpt") or root.findall("rte/rtept"):
        fields = {"name": point.findtext("name"), "description": point.findtext("desc"), "kind": point.findtext("type")}
        position = [point.attrib["lon"], point.attrib["lat"]]
        layer.add_feature(as_fields(fields), [{"type": "Point", "coordinates": position}])


def _add_placemarks(layer: Layer, root: Element) -> None:
    for placemark in root.iter("Placemark"):
        fields = {"name": placemark.findtext("name")}
        fields |= {each.get("name", ""): each.findtext("value") for each in placemark.iter("Data")}
        fields |= {each.get("name", ""): each.text for each in placemark.iter("SimpleData")}
        geometries: list[dict[str, Any]] = []
        for point in placemark.iter("Point"):
            geometries.append({"type": "MultiPoint", "coordinates": _positions(point)})
        for line in placemark.iter("LineString"):
            geometries.append({"type": "LineString", "coordinates": _positions(line)})
        for polygon in placemark.iter("Polygon"):
            rings = polygon.findall("outerBoundaryIs/LinearRing") + polygon.findall("innerBoundaryIs/LinearRing")
            geometries.append({"type": "Polygon", "coordinates": list(map(_positions, rings))})
        if len(geometries) > 1:  # a point beside a polygon only anchors its label
            shapes = [each for each in geometries if each["type"] == "Polygon"]
            geometries = shapes or geometries
        layer.add_feature(as_fields(fields), geometries)


def _positions(element: Element) -> list[list[str]]:
    """Spaces part the positions, but some programs also write one beside a comma."""
    text = " ".join(element.findtext("coordinates", "").split())
    return [position.split(",") for position in re.sub(" ?, ?", ",", text).split()]
