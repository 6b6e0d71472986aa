"""A lake's shore. It belongs to the lake, not to one survey."""

from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

from netlift.records import values as v
from netlift.records.base import Record
from netlift.records.codes import derived_id, fold

MOST_POINTS = 6000  # so that an outline fits in one change, and a tablet draws it quickly


class Position(NamedTuple):
    """Degrees on WGS 84, in GeoJSON's order."""

    longitude: float
    latitude: float


Ring = tuple[Position, ...]  # its last point joins its first, which is not repeated
Basin = tuple[Ring, ...]  # the outer shore of one body of water, and then its islands

_longitude, _latitude = v.number(-180, 180), v.number(-90, 90)


def _items(value: Any, fewest: int) -> list[Any]:
    if not isinstance(value, list | tuple) or len(value) < fewest:
        raise ValueError("must be a list of basins, each a list of rings of at least three positions")
    return list(value)


def _position(value: Any) -> Position:
    longitude, latitude, *_ = _items(value, 2)
    return Position(_longitude(longitude), _latitude(latitude))


def _basin(value: Any) -> Basin:
    return tuple(tuple(map(_position, _items(ring, 3))) for ring in _items(value, 1))


def _basins(value: Any) -> tuple[Basin, ...]:
    basins = tuple(map(_basin, _items(value, 1)))
    if sum(len(ring) for basin in basins for ring in basin) > MOST_POINTS:
        raise ValueError(f"must have at most {MOST_POINTS:,} points")
    return basins


def lake_id(lake: str) -> str:
    """What a record of the whole lake has in place of a survey's id."""
    return derived_id("lake", fold(lake))


def outline_id(lake: str) -> str:
    """A lake has one outline, and a new file is an edit of it."""
    return derived_id(lake_id(lake), Outline.kind)


@dataclass(frozen=True, kw_only=True, slots=True)
class Outline(Record):
    """Its `survey` holds the `lake_id`."""

    kind = "outline"

    basins: Annotated[tuple[Basin, ...], _basins]
    hectares: Annotated[float, v.number(0, 1e12, above=True)]  # of water, measured before the shore was simplified
    file_name: v.Line = ""
