"""Reading station positions from a CSV file or a workbook."""

import re
from pathlib import Path

from netlift.errors import NetliftError
from netlift.sheets.table.cells import as_text
from netlift.sheets.table.grid import HEADER_WITHIN
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import read_grid
from netlift_server.gis.layers import Layer, Place, as_fields

_EAST_HEADERS = ("longitude", "long", "lon", "lng", "easting", "east", "x")
_NORTH_HEADERS = ("latitude", "lat", "northing", "north", "y")
_NUMBER = r"\d{1,9}(?:\.\d+)?"
_COORDINATE = re.compile(rf"([-+NSEW]?) ?({_NUMBER})(?: ({_NUMBER}))?(?: ({_NUMBER}))? ?([NSEW]?)")


def read_station_table(path: Path) -> Layer:
    rows = [(number, list(map(as_text, cells))) for number, cells in read_grid(path, SheetOptions()).rows]
    for index, (_, headers) in enumerate(rows[:HEADER_WITHIN]):
        east, north = _header_of(headers, _EAST_HEADERS), _header_of(headers, _NORTH_HEADERS)
        if east and north and east != north:
            layer = Layer(path.name)
            for number, cells in rows[index + 1 :]:
                row = dict(zip(headers, cells, strict=False))
                try:
                    pair = _coordinate(row.pop(east, ""), "EW"), _coordinate(row.pop(north, ""), "NS")
                except ValueError as error:
                    layer.left_out.append(f"Row {number}: {error}.")
                else:
                    layer.places.append(Place(pair, as_fields(row)))
            return layer
    raise NetliftError(
        f"{path.name} is not GeoJSON, KML, GPX or a zipped shapefile, and has no columns of positions. "
        "A table of stations needs the headers station, latitude and longitude."
    )


def _header_of(headers: list[str], usual_words: tuple[str, ...]) -> str:
    """Such as "Latitude (DD)" or "POINT_Y"."""
    for word in usual_words:
        for header in headers:
            if word in re.findall("[a-z]+", header.lower()):
                return header
    return ""


def _coordinate(text: str, hemispheres: str) -> float:
    """A plain number, or degrees with minutes and seconds: 45.2, 45,2, N45 12.0 or 45°12'00"N."""
    if not text:
        raise ValueError("it has no position")
    plain = re.sub("[°º'′’\"″”:]", " ", text.upper().replace(",", ".").replace("−", "-"))
    found = _COORDINATE.fullmatch(" ".join(plain.split()))
    if not found:
        raise ValueError(f'"{text[:40]}" is not a coordinate')
    before, degrees, minutes, seconds, after = found.groups("0")
    if float(minutes) >= 60 or float(seconds) >= 60:
        raise ValueError(f'"{text[:40]}" has more than 59 minutes or seconds')
    signs = {before, after}
    if signs - {"", "+", "-", *hemispheres}:
        raise ValueError(f'"{text[:40]}" is in the wrong column. Swap the headers of latitude and longitude')
    value = float(degrees) + float(minutes) / 60 + float(seconds) / 3600
    return -value if signs & {"-", "S", "W"} else value
