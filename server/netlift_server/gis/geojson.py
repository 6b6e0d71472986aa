"""Reading GeoJSON (RFC 7946), and the `crs` member that older files name a projection with."""

import json
import re
from typing import Any

from netlift.errors import NetliftError
from netlift_server.gis.layers import DEGREES, Layer, as_fields


def read_geojson(name: str, data: bytes) -> Layer:
    try:
        content = json.loads(_text_of(data))
        layer = Layer(name, _projection(content.get("crs")))
        for feature in content["features"] if content["type"] == "FeatureCollection" else [content]:
            geometry = feature["geometry"] if feature["type"] == "Feature" else feature
            fields = {"id": feature.get("id")} | (feature.get("properties") or {})
            layer.add_feature(as_fields(fields), _geometries(geometry))
    except json.JSONDecodeError as error:
        raise NetliftError(f"{name} is damaged or cut short, at line {error.lineno:,}. Export it again.") from None
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise NetliftError(
            f"{name} is not GeoJSON, or has a coordinate that is not a number. Export it again as GeoJSON."
        ) from None
    return layer


def _text_of(data: bytes) -> str:
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:  # older Windows programs
        return data.decode("cp1252", errors="replace")


def _geometries(geometry: dict[str, Any] | None) -> list[dict[str, Any]]:
    if not geometry:
        return []
    if geometry["type"] == "GeometryCollection":
        return [part for member in geometry["geometries"] for part in _geometries(member)]
    return [geometry]


def _projection(crs: Any) -> str:
    named = json.dumps(crs)
    if not crs or "CRS84" in named:
        return DEGREES
    code = re.search(r"EPSG[^\"]*?(\d{4,6})\"", named)
    return f"EPSG:{code[1]}" if code else named
