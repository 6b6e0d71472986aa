"""Days on which only some of the nets have been lifted, which must not pass for a fall in the catch."""

from collections import Counter, defaultdict
from typing import NamedTuple

from netlift.estimators.tails import binomial_two_sided
from netlift.records import Lift
from netlift.records.codes import fold

UNUSUAL = 1.25  # nets that catch this many times more or less than the rest


class LiftCatch(NamedTuple):
    lift: Lift
    unmarked: float


def misleading_days(days: list[list[LiftCatch]]) -> list[int]:
    """The indexes of the days to leave out of catch per effort, given each day's lifts that count towards it.

    A day is partial when a net that has been fishing has no lift, and none was lifted anywhere new; so is a first day
    before all the nets were in. It misleads when the nets that were lifted are the poor ones, or the good ones. So
    does the last day, until more than half of its nets are in.
    """
    misleading = []
    if len(days) > 2 and _stations(days[0]) < _stations(days[1]):
        later = _Stations()
        for lifts in days[1:]:
            later.add(lifts)
        if later.are_unusual(_stations(days[0]), among=_stations(days[1])):
            misleading.append(0)

    earlier = _Stations()
    nets_out: set[str] = set()
    for index, lifts in enumerate(days):
        lifted = _stations(lifts)
        missing = {station for station in nets_out - lifted if earlier.nights[station] > 1}
        if lifted and missing and lifted < nets_out:
            barely_begun = index == len(days) - 1 and len(lifted) <= len(missing)
            if barely_begun or earlier.are_unusual(lifted, among=nets_out):
                misleading.append(index)
        earlier.add(lifts)
        nets_out = _stations([each for each in lifts if not each.lift.net_pulled])
    return misleading


def _stations(lifts: list[LiftCatch]) -> set[str]:
    return {fold(each.lift.station) for each in lifts}


class _Stations:
    """What each has caught."""

    def __init__(self) -> None:
        self.nights = Counter[str]()
        self._catch = defaultdict[str, float](float)
        self._effort = defaultdict[str, float](float)

    def add(self, lifts: list[LiftCatch]) -> None:
        self.nights.update(_stations(lifts))
        for lift, unmarked in lifts:
            self._catch[fold(lift.station)] += unmarked
            self._effort[fold(lift.station)] += lift.effort

    def are_unusual(self, stations: set[str], among: set[str]) -> bool:
        """Whether their share of the catch is far from their share of the effort, and not just by chance."""
        own, whole = (round(sum(self._catch[station] for station in each)) for each in (stations, among))
        if not stations or not whole:
            return False
        share = sum(self._effort[station] for station in stations) / sum(self._effort[station] for station in among)
        usual = 1 / UNUSUAL <= own / whole / share <= UNUSUAL
        return not usual and binomial_two_sided(own, whole, share) < 0.05
