"""What the netting plan asks of the crew on one day, given how they have departed from it so far."""

from collections.abc import Sequence
from dataclasses import dataclass

from netlift.analysis.nets import Event, Net, net_at, same_gear
from netlift.records import Lift, NetSet
from netlift.records.codes import code_order, fold
from netlift.records.days import Day, day_order, nights_between

DAYS_LISTED = 4  # for a planned set that does not say how long it was to stay


@dataclass(frozen=True)
class PlannedMove:
    """What comes next for a net that is out."""

    net: Net
    net_number: int
    day: Day
    to: NetSet | None  # None at the end of the plan, when the net is pulled
    boat: str  # whose job it is, if the plan says


def has_lapsed(planned: NetSet, day: Day) -> bool:
    """Whether the nights that were meant for it have all gone by."""
    return nights_between(planned.day, day) >= (planned.planned_nights or DAYS_LISTED)


def sets_to_come(sets: Sequence[NetSet], lifts: Sequence[Lift], day: Day) -> list[NetSet]:
    """The planned sets that are still wanted on `day`, due or not, earliest first."""
    made: list[Event] = [*(each for each in sets if not each.planned), *lifts]
    so_far = [event for event in made if day_order(event.day) <= day_order(day)]
    wanted = [
        planned
        for planned in sets
        if planned.planned and type(planned.day) is type(day) and not planned.is_withdrawn
        if not has_lapsed(planned, day)
    ]
    wanted = [planned for planned in wanted if not _was_overtaken(planned, so_far, day)]
    return sorted(wanted, key=lambda planned: (day_order(planned.day), code_order(planned.station)))


def _was_overtaken(planned: NetSet, events: Sequence[Event], day: Day) -> bool:
    """Whether its station has been netted since it was due, or its net has gone somewhere else instead."""
    if nights_between(planned.day, day) < 0:
        return False
    for event in events:
        nights_late = nights_between(planned.day, event.day)
        if nights_late < 0 or not same_gear(event.gear, planned.gear):
            continue
        same_station = fold(event.station) == fold(planned.station)
        if isinstance(event, Lift):
            # A lift on the day itself is of the net that was there before.
            if same_station and nights_late > 0:
                return True
        elif same_station or _is_a_detour(event, planned):
            return True
    return False


def _is_a_detour(made: NetSet, planned: NetSet) -> bool:
    """A set that was in the plan has its nights, and making it late does not cancel the next one."""
    return made.net_number is not None and made.net_number == planned.net_number and made.planned_nights is None


def _place_in_plan(net: Net, sets: Sequence[NetSet]) -> NetSet | None:
    """The set that says which of the plan's nets this is. A net set without the plan is known by its station."""
    if net.net_set and net.net_set.net_number:
        return net.net_set
    meant_here = [
        each
        for each in sets
        if each.planned and each.net_number and not each.is_withdrawn and net_at([net], each.station, each.gear)
        if nights_between(each.day, net.latest.day) >= 0
    ]
    return max(meant_here, key=lambda each: day_order(each.day), default=None)


def next_moves(nets: Sequence[Net], sets: Sequence[NetSet], to_come: Sequence[NetSet]) -> list[PlannedMove]:
    """For each net of the plan that is out. No two nets are sent to make the same set."""
    places = [(net, place) for net in nets if (place := _place_in_plan(net, sets))]
    moves: dict[tuple[int, str], PlannedMove] = {}
    # If two nets claim one number, the one that went in last keeps it.
    for net, place in sorted(places, key=lambda each: day_order(each[1].day)):
        if move := _next_move(net, place, to_come):
            moves[move.net_number, fold(place.gear)] = move
    return sorted(moves.values(), key=lambda move: code_order(move.net.station))


def _next_move(net: Net, place: NetSet, to_come: Sequence[NetSet]) -> PlannedMove | None:
    if place.net_number is None:
        return None
    own = [each for each in to_come if each.net_number == place.net_number and same_gear(each.gear, net.gear)]
    for planned in own:
        if fold(planned.station) != fold(net.station):
            return PlannedMove(net, place.net_number, planned.day, planned, planned.boat)
    last = own[-1] if own else place
    return PlannedMove(net, place.net_number, last.planned_end, None, last.boat) if last.planned_nights else None
