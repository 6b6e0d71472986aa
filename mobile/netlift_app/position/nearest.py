"""Nets and stations in order of their distance from the boat."""

import math
from collections.abc import Iterable

from netlift.analysis.nets import Net
from netlift.maps.frame import METRES_A_FOOT, METRES_A_MILE
from netlift.maps.plane import metres_between, position_of
from netlift.records import Plan, Survey
from netlift.records.codes import fold
from netlift.records.outline import Position
from netlift_app.position.fix import Fix

AT_THE_STATION_M = 150  # the length of a long net with its lead, and room to choose the spot


def station_position(plan: Plan, code: str) -> Position | None:
    station = plan.find_station(code)
    return position_of(station.latitude, station.longitude) if station else None


def net_position(net: Net, plan: Plan) -> Position | None:
    """Where it was set, or else where its station is."""
    where_set = position_of(net.net_set.latitude, net.net_set.longitude) if net.net_set else None
    return where_set or station_position(plan, net.station)


def nearest_first(nets: Iterable[Net], plan: Plan, fix: Fix | None) -> list[Net]:
    """Nets with no position come last. They keep their order, as all do when there is no fix."""
    if fix is None:
        return list(nets)

    def metres_away(net: Net) -> float:
        position = net_position(net, plan)
        return metres_between(fix.position, position) if position else math.inf

    return sorted(nets, key=metres_away)


def doubt_about_set(plan: Plan, boat: Position, code: str, intended: Position | None, moving: Net | None) -> str:
    """Why the boat may not be where a net is being set at station `code`, or blank if there is no reason to think so.

    A move is often entered as the lift is finished, before the boat has left the old station.
    """
    left = net_position(moving, plan) if moving else None
    if intended is None:
        if moving and (left is None or metres_between(boat, left) <= AT_THE_STATION_M):
            return f"The boat may still be at station {moving.station}."
        return ""
    metres = metres_between(boat, intended)
    how_far = f"The boat is {distance_in_words(metres, plan.survey)} from station {code}"
    if metres > AT_THE_STATION_M:
        return f"{how_far}."
    others = [(station.code, position_of(station.latitude, station.longitude)) for station in plan.stations]
    if moving:
        others.append((moving.station, left))
    distances = [(metres_between(boat, at), other) for other, at in others if at and fold(other) != fold(code)]
    if distances:
        least_metres, nearest = min(distances)
        if least_metres < metres:
            return f"{how_far}, and nearer to station {nearest}."
    return ""


def distance_in_words(metres: float, survey: Survey) -> str:
    """In feet and miles for a crew that measures fish in inches. It is rounded, as a fix is not exact."""
    if survey.length_unit == "in":
        feet = metres / METRES_A_FOOT
        return f"{round(feet, -1):,.0f} ft" if feet < 2000 else f"{metres / METRES_A_MILE:,.1f} mi"
    return f"{round(metres, -1):,.0f} m" if metres < 1000 else f"{metres / 1000:,.1f} km"
