"""The stations, and the release point, that a file would add or move."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from netlift.errors import NetliftError, RecordError
from netlift.maps.plane import metres_between, position_of
from netlift.records import Plan, Station
from netlift.records.base import validated
from netlift.records.codes import code_order, fold, without_leading_zeros
from netlift.records.outline import Position
from netlift.store.reading import Spelling
from netlift_server.gis.layers import RELEASE_POINT, field_called
from netlift_server.gis.locating import is_on_earth
from netlift_server.gis.questions import NONE, NUMBERED, YES, QuestionError
from netlift_server.gis.shore import DECIMALS

MOST_STATIONS = 2000
_CODE_FIELDS = ("station", "station_id", "stationid", "code", "site", "site_id", "siteid", "name", "ident", "id")
_SAME_PLACE_METRES = 0.5


class Waypoint(NamedTuple):
    position: Position
    fields: dict[str, str]


@dataclass(frozen=True)
class Placing:
    code: str  # blank for the release point
    position: Position
    before: Position | None
    is_new: bool = False

    @property
    def name(self) -> str:
        return self.code or "Release point"

    @property
    def is_unchanged(self) -> bool:
        return self.before is not None and metres_between(self.before, self.position) < _SAME_PLACE_METRES

    @property
    def change(self) -> str:
        if self.is_new:
            return "Added"
        if self.before is None:
            return "Given a position"
        return "Unchanged" if self.is_unchanged else f"Moved {metres_between(self.before, self.position):,.0f} m"


def fields_of(points: Sequence[Waypoint]) -> list[str]:
    return list(dict.fromkeys(name for point in points for name, text in point.fields.items() if name and text))


def code_field(points: Sequence[Waypoint], answer: str) -> str:
    """The field that was chosen, or else the likeliest."""
    fields = fields_of(points)
    if answer in (*fields, NUMBERED, NONE):
        return answer
    return field_called(fields, _CODE_FIELDS) or next(iter(fields), NUMBERED)


def placings_of(
    points: Sequence[Waypoint], field: str, plan: Plan, spelling: Spelling
) -> tuple[list[Placing], list[str]]:
    """With a sentence for each point that is left out. A station that was renamed answers to its old code too."""
    if field == NONE:
        return [], []
    if len(points) > MOST_STATIONS:
        raise NetliftError(
            f"The file holds {len(points):,} points. Export this lake's alone, at most {MOST_STATIONS:,}."
        )
    by_code: dict[str, list[Placing]] = {}
    left_out = []
    for number, point in enumerate(points, 1):
        code = str(number) if field == NUMBERED else point.fields.get(field, "")
        try:
            placing = _placing(point, spelling.code(Station.kind, code), plan)
        except RecordError as error:
            left_out.append(f"{code[:40] or f'Point {number}'}: {error}")
        else:
            by_code.setdefault(fold(placing.code), []).append(placing)
    placings = []
    for first, *repeats in by_code.values():
        if any(each.position != first.position for each in repeats):
            left_out.append(f"{first.name}: The file has it in more than one place.")
        else:
            placings.append(first)
    return sorted(placings, key=lambda placing: code_order(placing.code)), left_out


def matched_despite_zeros(placings: list[Placing], plan: Plan, answer: str) -> list[Placing]:
    """A GPS unit writes station 1 as 001, and a spreadsheet turns 01 into 1. Raises QuestionError until answered."""
    in_file = {placing.code for placing in placings}
    unmatched = {without_leading_zeros(each.code): each for each in plan.stations if each.code not in in_file}
    twins: dict[str, Station] = {}
    for placing in placings:
        if placing.is_new and (station := unmatched.pop(without_leading_zeros(placing.code), None)):
            twins[placing.code] = station
    if not twins or answer == NONE:
        return placings
    if answer != YES:
        examples = ", ".join(f"{code} and {station.code}" for code, station in list(twins.items())[:5])
        message = f"Some of the file's codes differ from the survey's only in leading zeros, such as {examples}."
        options = [(YES, "They are the same stations"), (NONE, "They are others, to be added")]
        raise QuestionError(message, "zeros", "These codes", options, YES)
    matched = []
    for placing in placings:
        if station := twins.get(placing.code):
            matched.append(Placing(station.code, placing.position, position_of(station.latitude, station.longitude)))
        else:
            matched.append(placing)
    return matched


def _placing(point: Waypoint, code: str, plan: Plan) -> Placing:
    if not is_on_earth(point.position):
        raise RecordError("Its latitude or longitude is out of range.")
    if point.position == (0, 0):
        raise RecordError("It is at 0, 0, which a GPS unit writes when it has no fix.")
    position = Position(round(point.position.longitude, DECIMALS), round(point.position.latitude, DECIMALS))
    if point.fields.get("kind") == RELEASE_POINT:
        return Placing("", position, position_of(plan.survey.release_latitude, plan.survey.release_longitude))
    if station := plan.find_station(code):
        return Placing(station.code, position, position_of(station.latitude, station.longitude))
    return Placing(validated(Station(code=code)).code, position, None, is_new=True)
