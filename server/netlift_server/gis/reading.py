"""Telling a map file's format from its content, and opening zips within a limit."""

import json
import zlib
from pathlib import Path, PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from netlift.errors import NetliftError
from netlift_server.gis.geojson import read_geojson
from netlift_server.gis.layers import Layer
from netlift_server.gis.shapefiles import PARTS, read_shapefile
from netlift_server.gis.station_tables import read_station_table
from netlift_server.gis.xml_files import read_xml

MOST_MEGABYTES = 20  # of a file, and of what is unpacked from a zip
EXPORT_LESS = "In your GIS, select this lake alone and export the selection."
_SHAPEFILE_START = b"\x00\x00\x27\x0a"
_WHOLE_FILES = (".kml", ".gpx", ".geojson")


def read_layers(path: Path) -> list[Layer]:
    """Those that hold a shape or a place, of which there is at least one."""
    layers = _layers_in(path)
    if not any(layer.shapes for layer in layers):
        for layer in layers:
            layer.shapes = layer.loops
    if useful := [layer for layer in layers if layer.shapes or layer.places]:
        return useful
    reasons = [reason for layer in layers for reason in layer.left_out]
    if reasons:
        raise NetliftError(f"No row of {path.name} has a position that can be read. {reasons[0]}")
    raise NetliftError(
        f"{path.name} holds no polygon and no point. Tracks, open lines and links to other files are not read: "
        "save the shore as a polygon, and stations as points or waypoints."
    )


def _layers_in(path: Path) -> list[Layer]:
    if path.stat().st_size > MOST_MEGABYTES * 1024**2:
        raise NetliftError(f"{path.name} is larger than {MOST_MEGABYTES} MB. {EXPORT_LESS}")
    data = path.read_bytes()
    if data.startswith(_SHAPEFILE_START) or path.suffix.lower() in PARTS:
        raise NetliftError(
            f"{path.name} is one part of a shapefile. Put the .shp, .shx, .dbf and .prj in one zip, and choose that."
        )
    if data.startswith(b"PK") and path.suffix.lower() != ".xlsx":
        return _layers_in_zip(path)
    if _first_letter(data) in ("{", "<"):
        return [_read_whole_file(path.name, data)]
    return [read_station_table(path)]


def _first_letter(data: bytes) -> str:
    return data[:1000].decode(json.detect_encoding(data), errors="replace").lstrip()[:1]


def _read_whole_file(name: str, data: bytes) -> Layer:
    return read_geojson(name, data) if _first_letter(data) == "{" else read_xml(name, data)


def _layers_in_zip(path: Path) -> list[Layer]:
    files = _unpack(path)
    layers = []
    for member, data in files.items():
        if member.suffix.lower() == ".shp":
            stem = str(member.with_suffix("")).lower()
            parts = {each.suffix.lower(): files[each] for each in files if str(each.with_suffix("")).lower() == stem}
            layers.append(read_shapefile(member.name, parts))
        elif member.suffix.lower() in _WHOLE_FILES:
            layers.append(_read_whole_file(member.name, data))
    if not layers:
        raise NetliftError(f"{path.name} holds no .shp, .kml, .gpx or .geojson file. Unzip it, and look for one.")
    return layers


def _unpack(path: Path) -> dict[PurePosixPath, bytes]:
    """The map files in a zip, in memory. No more of each is read than the size that the zip declares for it."""
    try:
        with ZipFile(path) as archive:
            wanted = [each for each in archive.infolist() if _is_map_file(PurePosixPath(each.filename))]
            if sum(each.file_size for each in wanted) > MOST_MEGABYTES * 1024**2 or len(wanted) > 500:
                raise NetliftError(f"{path.name} unpacks to more than {MOST_MEGABYTES} MB or 500 files. {EXPORT_LESS}")
            files = {}
            for each in wanted:
                if each.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # the others unpack without a limit
                    raise NetliftError(f"{path.name} is compressed in an unusual way. Unzip it, and zip it again.")
                with archive.open(each) as file:
                    files[PurePosixPath(each.filename)] = file.read(each.file_size)
            return files
    except (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        raise NetliftError(f"{path.name} is damaged or has a password. Zip the files again, without one.") from None


def _is_map_file(member: PurePosixPath) -> bool:
    """A Mac adds a hidden twin of each file."""
    return member.suffix.lower() in (*PARTS, *_WHOLE_FILES) and not member.name.startswith("._")
