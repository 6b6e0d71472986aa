"""Giving a station or the release point a position, from the Map tab's form."""

from collections.abc import Mapping
from typing import NamedTuple

from netlift.errors import RecordError
from netlift.maps.frame import METRES_A_FOOT
from netlift.maps.plane import metres_between
from netlift.presentation.lake_map import in_degrees, release_point, station_codes, station_positions
from netlift.records import Season, Station
from netlift.records.codes import fold
from netlift.records.outline import Outline, Position
from netlift.records.plan import METRIC
from netlift.store import Store
from netlift.store.outlines import outline_of
from netlift.store.planning import add_to_plan

RELEASE, NEW_STATION = "release", "new"
FAR_KM = 50  # from every other position, which suggests a lost minus sign or swapped coordinates


class Target(NamedTuple):
    """What can be placed."""

    station: str  # blank for the release point
    position: Position | None

    @property
    def key(self) -> str:
        return f"station:{fold(self.station)}" if self.station else RELEASE

    @property
    def name(self) -> str:
        return f"Station {self.station}" if self.station else "The release point"

    @property
    def position_text(self) -> str:
        return _exactly(self.position)


class Question(NamedTuple):
    """Why a position was not saved. Saving it again answers the question."""

    words: str
    target: str  # the choice that the form should then hold
    doubted: str  # what the form sends back to show that the position was questioned, and is meant


def targets(season: Season) -> list[Target]:
    positions = station_positions(season.plan)
    release = next((place.position for place in release_point(season.survey)), None)
    return [*(Target(code, positions.get(code)) for code in station_codes(season)), Target("", release)]


def place(store: Store, survey_id: str, form: Mapping[str, str]) -> Target | Question:
    """One transaction, so that no move can arrive between the look at the present position and the save."""
    with store.database.writing():
        season = store.season(survey_id)
        target, wanted = _asked_target(season, form), _typed_position(form)
        if wanted is None and target.position is None:
            raise RecordError("Click the map, or type a latitude and a longitude.", "latitude")
        if wanted == target.position:
            return target
        questions = []
        if form.get(f"shown:{target.key}", "") != target.position_text:
            now = f"is now at {in_degrees(target.position)}" if target.position else "now has no position"
            questions.append(f"{target.name} was changed by someone else while this page was open, and {now}.")
        if wanted and form.get("doubted") != _exactly(wanted):
            questions += _doubts(season, outline_of(store, season.survey), target, wanted)
        if questions:
            choice = target.key if target in targets(season) else NEW_STATION
            return Question(" ".join(questions), choice, _exactly(wanted))
        _save(store, season, target, wanted)
        return Target(target.station, wanted)


def _exactly(position: Position | None) -> str:
    return f"{position.latitude},{position.longitude}" if position else ""


def _asked_target(season: Season, form: Mapping[str, str]) -> Target:
    by_key, key = {target.key: target for target in targets(season)}, form.get("target", "")
    if key == NEW_STATION:
        new = Target(form.get("code", "").strip(), None)
        if not new.station:
            raise RecordError("Give the new station a code.", "code")
        if f"shown:{new.key}" in form and new.key in by_key:
            raise RecordError(f"There is a station {new.station} already. Choose it in the list to move it.", "code")
        return by_key.get(new.key, new)  # it is there if this form was sent twice, or a colleague added it meanwhile
    if key not in by_key:
        raise RecordError("That station has been renamed or taken out of the plan. Choose again.", "target")
    return by_key[key]


def _typed_position(form: Mapping[str, str]) -> Position | None:
    if not form.get("latitude", "").strip() and not form.get("longitude", "").strip():
        return None
    return Position(latitude=_degrees(form, "latitude", 90), longitude=_degrees(form, "longitude", 180))


def _degrees(form: Mapping[str, str], name: str, most: int) -> float:
    fault = RecordError(f"The {name} must be in decimal degrees, from -{most} to {most}, such as 44.31207.", name)
    try:
        degrees = float(form.get(name, "").replace("−", "-").replace(",", "."))
    except ValueError:
        raise fault from None
    if not -most <= degrees <= most:
        raise fault
    return degrees


def _doubts(season: Season, outline: Outline | None, target: Target, wanted: Position) -> list[str]:
    advice = "Are latitude and longitude swapped, or is a minus sign missing?"
    if outline:
        from netlift_server.gis.shore import metres_from_water  # shapely and pyproj are slow to import

        (metres,) = metres_from_water(outline.basins, [wanted])
        if metres > FAR_KM * 1000:
            return [f"That position is over {FAR_KM} km from the lake. {advice}"]
        distance = f"{metres:,.0f} m" if season.survey.units == METRIC else f"{metres / METRES_A_FOOT:,.0f} ft"
        return [f"That position is on land, {distance} from the water."] if metres >= 1 else []
    others = [each.position for each in targets(season) if each.position and each != target]
    if others and min(metres_between(wanted, other) for other in others) > FAR_KM * 1000:
        return [f"That position is over {FAR_KM} km from every other. {advice}"]
    return []


def _save(store: Store, season: Season, target: Target, position: Position | None) -> None:
    longitude, latitude = position or (None, None)
    if not target.station:
        store.edit(season.survey, release_latitude=latitude, release_longitude=longitude)
    elif station := season.plan.find_station(target.station):
        store.edit(station, latitude=latitude, longitude=longitude)
    else:
        new = Station(survey=season.survey.id, code=target.station, latitude=latitude, longitude=longitude)
        add_to_plan(store, [new])
