"""Nets that have been out too long, or whose records disagree."""

from collections.abc import Iterable
from itertools import combinations

from netlift.analysis.nets import Net, same_gear
from netlift.records import Lift, NetSet, Plan
from netlift.records.codes import fold
from netlift.records.days import Day, day_label, day_order, nights_between
from netlift.records.plan import USUAL_LONGEST_SET
from netlift.wording import counted


def is_overdue(net: Net, plan: Plan, day: Day) -> bool:
    return net.nights_out(day) > (plan.survey.longest_set or USUAL_LONGEST_SET)


def overdue_warnings(nets: Iterable[Net], plan: Plan, day: Day) -> list[tuple[str, Net]]:
    """Each warning, with the net to look at. Nets known only from their lifts share one, as most were just pulled."""
    overdue = [net for net in nets if is_overdue(net, plan, day)]
    warnings = [
        (
            f"The {net.gear.lower() or 'net'} at station {net.station} has been out for "
            f"{counted(net.nights_out(day), 'night')} with no lift recorded, since {day_label(net.latest.day)}.",
            net,
        )
        for net in overdue
        if net.net_set
    ]
    if implied := [net for net in overdue if not net.net_set]:
        stations = list(dict.fromkeys(net.station for net in implied))
        place = "station" if len(stations) == 1 else "stations"
        nights = counted(min(net.nights_out(day) for net in implied), "night")
        words = f"No lift or pull is recorded at {place} {', '.join(stations)} for {nights} or more."
        warnings.append((f"{words} A net may still be out.", implied[0]))
    return warnings


def nets_in_two_places(nets: Iterable[Net]) -> list[tuple[NetSet, NetSet]]:
    """The sets of each two nets that are out under one of the plan's numbers, as when two boats record different moves.

    Once both have been lifted on a later day, they are known to be two nets.
    """
    numbered = [(net, net.net_set) for net in nets if net.net_set and net.net_set.net_number]
    found = []
    for (one, one_set), (other, other_set) in combinations(numbered, 2):
        if one_set.net_number == other_set.net_number and fold(one.gear) == fold(other.gear):
            later_day = max(one_set.day, other_set.day, key=day_order)
            if any(nights_between(later_day, net.latest.day) <= 0 for net in (one, other)):
                found.append((one_set, other_set))
    return found


def two_places_warning(one: NetSet, other: NetSet) -> str:
    return (
        f"One {one.gear or 'net'} of the plan is recorded at both station {one.station} and station {other.station}. "
        "Unless there are two nets, pull the one that has left, or void the set that was not made."
    )


def lifts_inside_another(lifts: Iterable[Lift]) -> list[tuple[Lift, Lift]]:
    """Each lift whose effort runs back past the net's previous lift, with that lift.

    A boat works out effort from the lifts that it knows of, and another boat's may arrive later.
    """
    earlier: dict[str, list[Lift]] = {}
    found = []
    for lift in sorted(lifts, key=lambda each: (day_order(each.day), each.id)):
        here = earlier.setdefault(fold(lift.station), [])
        previous = next(
            (each for each in reversed(here) if each.day != lift.day and same_gear(each.gear, lift.gear)), None
        )
        if previous and lift.station and not lift.source and _reaches_back_past(lift, previous):
            found.append((lift, previous))
        here.append(lift)
    return found


def _reaches_back_past(lift: Lift, previous: Lift) -> bool:
    if lift.set_at and previous.lifted_at:
        return lift.set_at.date() < previous.lifted_at.astimezone(lift.set_at.tzinfo).date()
    if lift.set_at:
        return nights_between(lift.set_at.date(), previous.day) > 0
    # With no time of setting, more net-nights than nights may just be several nets, as the lift before had too.
    nights = nights_between(previous.day, lift.day)
    return not lift.effort_unit and lift.effort > nights * max(previous.effort, 1)
