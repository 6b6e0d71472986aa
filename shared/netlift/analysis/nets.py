"""Which nets are out. The crew's board and the office both follow this one rule.

A net is known by its station and gear. It goes in with a set, and is out until it is pulled. A survey that records
no sets still has nets, since a lift that does not pull its net implies one. Nobody said that such a net is there, so
it is forgotten once the netting has plainly ended, and an imported lift implies none.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import groupby, pairwise

from netlift.records import Lift, NetSet, Plan, Season
from netlift.records.codes import code_order, fold
from netlift.records.days import Day, day_order, nights_between

QUIET_NIGHTS = 14  # with no lift or set anywhere for longer than this, the netting has ended

Event = NetSet | Lift


@dataclass(frozen=True)
class Net:
    """A net in the water."""

    station: str
    gear: str
    latest: Event  # it has been fishing since this set or lift
    net_set: NetSet | None = None  # None if only its lifts are recorded

    @property
    def count(self) -> int:
        return self.net_set.nets if self.net_set else 1

    @property
    def fishing_since(self) -> datetime | None:
        return time_of(self.latest)

    def nights_out(self, day: Day) -> int:
        return nights_between(self.latest.day, day)


def time_of(event: Event) -> datetime | None:
    return event.set_at if isinstance(event, NetSet) else event.lifted_at


def same_gear(one: str, other: str) -> bool:
    """A record that names no gear can be of any."""
    return not one or not other or fold(one) == fold(other)


def net_at(nets: Iterable[Net], station: str, gear: str) -> Net | None:
    fitting = [net for net in nets if fold(net.station) == fold(station) and same_gear(net.gear, gear)]
    exact = [net for net in fitting if fold(net.gear) == fold(gear)]
    return next(iter(exact or fitting), None)


def nets_out(plan: Plan, lifts: Iterable[Lift], sets: Iterable[NetSet], day: Day) -> list[Net]:
    """The nets in the water after all that is recorded up to and on `day`. Void records must be left out."""
    made = [net_set for net_set in sets if not net_set.planned]
    recorded: list[Event] = [*made, *lifts]
    events = [
        event
        for event in recorded
        if event.station and type(event.day) is type(day) and nights_between(event.day, day) >= 0
    ]
    netting_days = sorted({event.day for event in events} | {day}, key=day_order)
    season_start = netting_days[0]
    for before, after in pairwise(netting_days):
        if nights_between(before, after) > QUIET_NIGHTS:
            season_start = after
    by_station: dict[str, list[Event]] = {}
    for event in events:
        by_station.setdefault(fold(event.station), []).append(event)
    nets = [net for own in by_station.values() for net in _nets_at_one_station(plan, own, day)]
    believed = [
        net
        for net in nets
        if net.net_set or (not plan.survey.closed and nights_between(season_start, net.latest.day) >= 0)
    ]
    return sorted(believed, key=lambda net: (code_order(net.station), code_order(net.gear)))


def _nets_at_one_station(plan: Plan, events: list[Event], last_day: Day) -> list[Net]:
    pulled_sets = [event for event in events if isinstance(event, NetSet) and event.pulled_on is not None]
    pull_days = {each.pulled_on for each in pulled_sets if each.pulled_on is not None}
    in_order = sorted(events, key=lambda event: day_order(event.day))
    by_day = {day: list(own) for day, own in groupby(in_order, key=lambda event: event.day)}
    nets: list[Net] = []
    for day in sorted(by_day.keys() | pull_days, key=day_order):
        if day_order(day) > day_order(last_day):
            break
        for event in _in_order_of_the_day(by_day.get(day, []), nets):
            nets = _after(plan, nets, event)
        for pulled in pulled_sets:
            net = net_at(nets, pulled.station, pulled.gear)
            if net and pulled.pulled_on == day and not _set_anew(net, day):
                nets.remove(net)
    return nets


def _set_anew(net: Net, day: Day) -> bool:
    """Whether the net went in after another was pulled from its place that day."""
    return net.net_set is not None and net.net_set.day == day and net.net_set.pulled_on is None


def _in_order_of_the_day(events: list[Event], out_at_dawn: list[Net]) -> list[Event]:
    """By time, if all have one. Otherwise a net that was out is lifted first, and one that was not is set first."""

    def order(event: Event) -> tuple[float, float, str]:
        moment = time_of(event)
        seconds = moment.timestamp() if moment else 0.0
        is_lift = isinstance(event, Lift)
        if all(time_of(each) for each in events):
            return seconds, 0 if is_lift else 1, event.id
        was_out = net_at(out_at_dawn, event.station, event.gear) is not None
        return 0 if is_lift == was_out else 1, seconds, event.id

    return sorted(events, key=order)


def _after(plan: Plan, nets: list[Net], event: Event) -> list[Net]:
    """A station's nets after a set or a lift. A second set in one place is the same net, recorded by two boats."""
    if isinstance(event, Lift) and event.effort_unit in ("kilometre", "haul"):
        return nets
    net = net_at(nets, event.station, event.gear)
    others = [each for each in nets if each is not net]
    if isinstance(event, NetSet):
        return [*others, Net(event.station, event.gear, event, event)]
    if event.net_pulled:
        return others
    if net and (net.net_set or not event.source):
        return [*others, replace(net, gear=net.gear or event.gear, latest=event)]
    by_the_night = not event.effort_unit and not plan.effort_unit(event.gear)
    if by_the_night and not event.source:
        return [*others, Net(event.station, event.gear, event)]
    return others


def nets_out_in(season: Season, day: Day) -> list[Net]:
    return nets_out(season.plan, (each.lift for each in season.recorded_lifts), season.of_kind(NetSet), day)
