"""From a file's coordinates to degrees: its projection, and which way round they are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from statistics import median_low

from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from netlift.maps.plane import metres_between
from netlift.records.outline import Position
from netlift_server.gis.layers import DEGREES, Layer, Pair
from netlift_server.gis.questions import Answers, QuestionError

AS_WRITTEN, SWAPPED, OTHER_SIGN = "written", "swapped", "sign"
ORDERS = {AS_WRITTEN: "As written", SWAPPED: "Swap the two coordinates", OTHER_SIGN: "Change the longitude's sign"}
_FAULTS = {SWAPPED: "The coordinates look swapped", OTHER_SIGN: "The longitudes look to have the wrong sign"}
_POLAR_SOUTH, _POLAR_NORTH = -60, 80  # degrees; many North American lakes land beyond these when swapped
_GIVE_A_CODE = (
    "Type its EPSG code, which a GIS shows in the layer's properties: 4326 is latitude and longitude, and 26916 is "
    "UTM zone 16N on NAD83. Or export the file again in WGS 84."
)


@dataclass(frozen=True)
class Landmark:
    """Something that the lake is known to be near."""

    name: str
    position: Position
    within_km: float

    def km_to(self, position: Position) -> float:
        return metres_between(self.position, position) / 1000


@dataclass(frozen=True)
class Locator:
    transformer: Transformer
    order: str = AS_WRITTEN

    def positions(self, pairs: Sequence[Pair]) -> list[Position]:
        """One that cannot be worked out is infinite, and so not `is_on_earth`."""
        easts, norths = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
        if self.order == SWAPPED:
            easts, norths = norths, easts
        elif self.order == OTHER_SIGN:
            easts = [-east for east in easts]
        return list(map(Position, *self.transformer.transform(easts, norths)))

    def position(self, pair: Pair) -> Position:
        return self.positions([pair])[0]


def is_on_earth(position: Position) -> bool:
    return abs(position.longitude) <= 180 and abs(position.latitude) <= 90


def middle_of(pairs: Sequence[Pair]) -> Pair:
    """The median, so that a mistyped row does not move it."""
    return median_low(pair[0] for pair in pairs), median_low(pair[1] for pair in pairs)


def position_in_words(position: Position) -> str:
    north_or_south = "S" if position.latitude < 0 else "N"
    east_or_west = "W" if position.longitude < 0 else "E"
    return f"{abs(position.latitude):.5f}° {north_or_south}, {abs(position.longitude):.5f}° {east_or_west}"


def time_zone_landmark(zone: str) -> Landmark | None:
    """The city that the zone is named after, from the time zone database's own table. UTC has none."""
    table = files("tzdata").joinpath("zoneinfo/zone.tab").read_text(encoding="utf-8")
    found = re.search(rf"\t([-+]\d\d)\d+([-+]\d\d\d)\d+\t{re.escape(zone)}\s", table)
    if not found:
        return None
    return Landmark(f"the city of the survey's time zone, {zone}", Position(float(found[2]), float(found[1])), 2000)


def locator_for(layer: Layer, answers: Answers, landmark: Landmark | None) -> Locator:
    """Raises QuestionError while the projection or the order of the coordinates is in doubt."""
    pairs = [place.pair for place in layer.places]
    pairs += [pair for shape in layer.shapes for rings in shape.polygons for pair in rings[0]]
    middle = middle_of(pairs or [(0, 0)])
    locator = _projected(layer, middle, answers.projection)
    readings = _readings(locator, middle)
    likely, evidence = _likely_order(readings, landmark)
    if likely == AS_WRITTEN:
        return locator
    if answers.order in readings:
        return replace(locator, order=answers.order)
    options = [(order, f"{ORDERS[order]}: {position_in_words(at)}") for order, at in readings.items()]
    raise QuestionError(f"{_FAULTS[likely]} in {layer.name}: {evidence}.", "order", "Coordinates", options, likely)


def _readings(locator: Locator, middle: Pair) -> dict[str, Position]:
    """Where each order would put the layer, for those that put it anywhere."""
    positions = {order: replace(locator, order=order).position(middle) for order in ORDERS}
    return {order: position for order, position in positions.items() if is_on_earth(position)}


def _likely_order(readings: dict[str, Position], landmark: Landmark | None) -> tuple[str, str]:
    """With the evidence against the order as written."""
    if AS_WRITTEN not in readings:
        return next(iter(readings)), "as written, the latitudes are beyond 90°"
    written = readings[AS_WRITTEN]
    if landmark:
        km = landmark.km_to(written)
        nearest = min(readings, key=lambda order: landmark.km_to(readings[order]))
        if km <= landmark.within_km:
            return AS_WRITTEN, ""
        if landmark.km_to(readings[nearest]) < km / 2:
            return nearest, f"as written, they are {km:,.0f} km from {landmark.name}"
    if SWAPPED in readings and not _POLAR_SOUTH < written.latitude < _POLAR_NORTH:
        return SWAPPED, "as written, they are in the Antarctic or the high Arctic"
    return AS_WRITTEN, ""


def _projected(layer: Layer, middle: Pair, typed_code: str) -> Locator:
    """By the file's own projection, or where that fails by the one that was typed."""
    own = _locator(layer.projection or "")
    if own and _readings(own, middle):
        return own
    numbers = f"{middle[0]:,.7g} and {middle[1]:,.7g}"
    if typed_code:
        code = re.fullmatch(r"(?:EPSG)?[: ]*([0-9]{4,6})", typed_code.strip().upper())
        typed = _locator(f"EPSG:{code[1]}") if code else None
        if typed and _readings(typed, middle) and _is_in_area_of_use(typed, middle):
            return typed
        fault = f'"{typed_code[:40]}" is not the code of a projection that fits coordinates such as {numbers}.'
    elif layer.projection is None:
        fault = f"{layer.name} has no .prj file, so its projection is not known. It has coordinates such as {numbers}."
    elif own is None:
        fault = f"The projection of {layer.name} cannot be read. It has coordinates such as {numbers}."
    else:
        fault = f"{layer.name} has coordinates such as {numbers}, which are not degrees, so it is in a projection."
    raise QuestionError(f"{fault} {_GIVE_A_CODE}", "projection", "EPSG code", suggested=typed_code)


def _is_in_area_of_use(locator: Locator, middle: Pair) -> bool:
    """Degrees read as metres, or feet as metres, land outside it. Agencies stretch a zone, so there is a margin."""
    source = locator.transformer.source_crs
    area = CRS(source.to_wkt()).area_of_use if source else None
    if area is None or area.west > area.east:
        return True
    margin = 4  # degrees
    return any(
        area.west - margin <= at.longitude <= area.east + margin
        and area.south - margin <= at.latitude <= area.north + margin
        for at in _readings(locator, middle).values()
    )


def _locator(projection: str) -> Locator | None:
    try:
        crs = CRS.from_epsg(projection[5:]) if projection.startswith("EPSG:") else CRS.from_wkt(projection)
        if not (crs.is_geographic or crs.is_projected):
            return None
        return Locator(Transformer.from_crs(crs, DEGREES, always_xy=True))
    except ProjError:
        return None
