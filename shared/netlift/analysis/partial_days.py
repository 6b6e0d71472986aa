"""Days on which only some of the nets have been lifted, which must not pass for a fall in the catch."""

from collections import Counter, defaultdict
from typing import NamedTuple

from netlift.records import Lift
from netlift.records.codes import fold

POOR_NETS = 0.8  # of the lake's catch per effort


class LiftCatch(NamedTuple):
    lift: Lift
    unmarked: float


def misleading_days(days: list[list[LiftCatch]]) -> list[int]:
    """The indexes of the days to leave out of catch per effort, given each day's lifts that count towards it.

    A day is partial when a net that has been fishing has no lift, and none was lifted anywhere new. It misleads when
    the nets that were lifted have been the poor ones. So does the last day, until more than half of its nets are in.
    """
    misleading = []
    # Of each station, on earlier days.
    catch, effort = defaultdict[str, float](float), defaultdict[str, float](float)
    nights = Counter[str]()
    nets_out: set[str] = set()
    for index, lifts in enumerate(days):
        lifted = {fold(each.lift.station) for each in lifts}
        missing = {station for station in nets_out - lifted if nights[station] > 1}
        if lifted and missing and lifted < nets_out:
            their_rate = sum(catch[station] for station in lifted) / sum(effort[station] for station in lifted)
            usual_rate = sum(catch[station] for station in nets_out) / sum(effort[station] for station in nets_out)
            barely_begun = index == len(days) - 1 and len(lifted) <= len(missing)
            if barely_begun or their_rate < POOR_NETS * usual_rate:
                misleading.append(index)
        for lift, unmarked in lifts:
            catch[fold(lift.station)] += unmarked
            effort[fold(lift.station)] += lift.effort
        nights.update(lifted)
        nets_out = {fold(each.lift.station) for each in lifts if not each.lift.net_pulled}
    return misleading
