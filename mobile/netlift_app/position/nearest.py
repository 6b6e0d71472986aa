"""Nets and stations in order of their distance from the boat."""

import math
from collections.abc import Iterable

from netlift.analysis.nets import Net
from netlift.maps.plane import metres_between, position_of
from netlift.records import Plan
from netlift.records.outline import Position
from netlift_app.position.fix import Fix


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
