"""Reading one shapefile, whose parts have been taken out of a zip."""

import codecs
import struct
from io import BytesIO
from typing import Any

import shapefile

from netlift.errors import NetliftError
from netlift_server.gis.layers import Layer, as_fields

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


def read_shapefile(name: str, parts: dict[str, bytes]) -> Layer:
    """`parts` are by suffix. Only the .shp must be there."""
    projection = parts[".prj"].decode("utf-8-sig", errors="replace") if ".prj" in parts else None
    layer = Layer(name, projection)
    files: dict[str, Any] = {
        suffix[1:]: BytesIO(parts[suffix]) for suffix in (".shp", ".shx", ".dbf") if suffix in parts
    }
    try:
        reader = shapefile.Reader(**files, encoding=_encoding(parts), encodingErrors="replace")
        for index, shape in enumerate(reader.iterShapes()):
            if shape is None or not shape.points:
                continue
            if "dbf" not in files:
                layer.add_feature({}, [dict(shape.__geo_interface__)])
            elif (record := reader.record(index)) is not None:  # a deleted record has none
                layer.add_feature(as_fields(record.as_dict()), [dict(shape.__geo_interface__)])
    except (shapefile.ShapefileException, shapefile.GeoJSON_Error, shapefile.RingSamplingError) as error:
        raise NetliftError(f"{name} could not be read ({error}). Export it again, or as GeoJSON.") from None
    except (struct.error, ValueError, TypeError, LookupError, OverflowError, MemoryError):
        raise NetliftError(f"{name} is damaged or cut short. Export it again, or as GeoJSON.") from None
    return layer


def _encoding(parts: dict[str, bytes]) -> str:
    """The .cpg names it, sometimes by the bare number of a Windows code page."""
    named = parts.get(".cpg", b"").decode("ascii", errors="replace").strip()
    try:
        return codecs.lookup(f"cp{named}" if named.isdecimal() else named).name
    except (LookupError, ValueError):
        return "utf-8"
