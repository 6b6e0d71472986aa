"""What a map file holds, in the file's own coordinates, whatever its format."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from netlift.records.codes import fold

Pair = tuple[float, float]  # east and then north, if the file has them the right way round
Rings = list[list[Pair]]  # a shore, and then its islands

DEGREES = "EPSG:4326"  # longitude and latitude on WGS 84
RELEASE_POINT = "release point"  # the `kind` that Netlift's own exports give it
_LAKE_NAME_FIELDS = ("name", "lake", "lake_name", "lakename", "gnis_name", "waterbody")


@dataclass(frozen=True)
class Shape:
    """What may be a lake."""

    name: str
    polygons: list[Rings]


@dataclass(frozen=True)
class Place:
    """What may be a station."""

    pair: Pair
    fields: dict[str, str]


@dataclass
class Layer:
    name: str
    projection: str | None = DEGREES  # "EPSG:" and a number, or the text of a .prj; None when the .prj is missing
    shapes: list[Shape] = field(default_factory=list)
    loops: list[Shape] = field(default_factory=list)  # closed lines, which stand in when a file has no polygons
    places: list[Place] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # a sentence for each part that could not be read

    def add_feature(self, fields: dict[str, str], geometries: Sequence[dict[str, Any]]) -> None:
        """`geometries` are as in GeoJSON. Raises ValueError, TypeError or LookupError for one that is not."""
        polygons: list[Rings] = []
        loops: list[Rings] = []
        for geometry in geometries:
            kind, parts = geometry["type"], [geometry["coordinates"]]
            if kind in ("MultiPoint", "MultiLineString", "MultiPolygon"):
                kind, parts = kind.removeprefix("Multi"), geometry["coordinates"]
            for part in filter(None, parts):
                if kind == "Point":
                    self.places.append(Place(_pair(part), fields))
                elif kind == "Polygon" and part[0]:
                    polygons.append([list(map(_pair, ring)) for ring in part])
                elif kind == "LineString" and len(part) > 3 and part[0] == part[-1]:
                    loops.append([list(map(_pair, part))])
        name = fields.get(field_called(list(fields), _LAKE_NAME_FIELDS), "")
        if polygons:
            self.shapes.append(Shape(name, polygons))
        if loops:
            self.loops.append(Shape(name, loops))


def _pair(position: Sequence[Any]) -> Pair:
    if isinstance(position, str):
        raise TypeError("a position is text")
    east, north = float(position[0]), float(position[1])
    if not (math.isfinite(east) and math.isfinite(north)):
        raise ValueError("a coordinate is not a number")
    return east, north


def field_called(fields: Sequence[str], usual_names: Sequence[str]) -> str:
    """The field with the first of the usual names that any has, or a blank."""
    by_folded = {fold(name): name for name in fields}
    return next((by_folded[name] for name in usual_names if name in by_folded), "")


def as_fields(values: dict[str, Any]) -> dict[str, str]:
    """As text on one line. A GIS often stores station 7 as 7.0."""
    fields = {}
    for name, value in values.items():
        if isinstance(value, str | int | float):
            fields[_one_line(name)] = f"{value:.15g}" if isinstance(value, float) else _one_line(str(value))
    return fields


def _one_line(text: str) -> str:
    """JSON can carry half of a surrogate pair, which no page can show."""
    return " ".join(text.encode(errors="replace").decode().split())
