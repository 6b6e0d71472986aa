"""Which nets are out, and the effort that follows from two times."""

from datetime import datetime
from itertools import permutations
from zoneinfo import ZoneInfo

import pytest

from netlift.analysis.net_warnings import overdue_warnings
from netlift.analysis.nets import nets_out
from netlift.records import Gear, Lift, NetSet, Plan, Survey
from netlift.records.effort import effort_between
from tests.support.records import day

PLAN = Plan(Survey(name="A"), gears=(Gear(code="Boom", effort_unit="hour"),))
ZONE = "America/Detroit"


def lift(number, station="1", **values):
    return Lift(day=day(number), station=station, **values)


def net_set(number, station="1", **values):
    return NetSet(day=day(number), station=station, **values)


def at(hour, month=5, date=1):
    return datetime(2026, month, date, hour, tzinfo=ZoneInfo(ZONE))


def out_on(number, records, plan=PLAN):
    lifts, sets = ([each for each in records if isinstance(each, kind)] for kind in (Lift, NetSet))
    return nets_out(plan, lifts, sets, day(number))


CASES = {
    "a set net stays out": ([net_set(1)], 201, [200]),
    "a lift restarts its clock": ([net_set(1), lift(3)], 5, [2]),
    "a skipped day": ([lift(1), lift(1, "2"), lift(2, "2")], 3, [2, 1]),
    "pulled at a lift": ([net_set(1), lift(2, net_pulled=True)], 3, []),
    "pulled with no lift": ([net_set(1, pulled_on=day(3)), lift(2)], 3, []),
    "the day before that pull": ([net_set(1, pulled_on=day(3))], 2, [1]),
    "pulled and set again": ([net_set(1, pulled_on=day(3)), net_set(3)], 4, [1]),
    "lifted, pulled and set again": ([net_set(1), lift(2, net_pulled=True), net_set(2)], 3, [1]),
    "a day's set on paper": ([net_set(1, set_at=at(8)), lift(1, net_pulled=True)], 2, []),
    "a day's second set": ([lift(1, lifted_at=at(8), net_pulled=True), net_set(1, set_at=at(9))], 2, [1]),
    "only planned": ([net_set(1, planned=True)], 2, []),
    "set by two boats": ([net_set(1), net_set(1)], 2, [1]),
    "set by two and pulled by one": ([net_set(1), net_set(1, pulled_on=day(2))], 2, []),
    "two gears": ([net_set(1, gear="Fyke"), net_set(1, gear="Gill"), lift(2, gear="gill")], 3, [2, 1]),
    "a lift that names no gear": ([net_set(1, gear="Fyke"), lift(2, net_pulled=True)], 3, []),
    "electrofishing beside a net": ([net_set(1), lift(2, effort_unit="kilometre")], 3, [2]),
    "electrofishing by the hour": ([lift(1, gear="Boom")], 2, []),
    "imported": ([lift(1, source="sheet")], 2, []),
    "an imported lift of a set net": ([net_set(1), lift(2, source="sheet")], 3, [1]),
    "long finished": ([lift(1)], 30, []),
    "spring's nets in the autumn": ([lift(1), lift(150, "2")], 151, [1]),
}


@pytest.mark.parametrize(("records", "number", "nights"), CASES.values(), ids=CASES)
def test_nights_out_whatever_order_the_records_arrive_in(records, number, nights):
    for ordered in permutations(records):
        assert [net.nights_out(day(number)) for net in out_on(number, ordered)] == nights


def test_each_set_net_has_a_warning_and_those_known_only_from_lifts_share_one():
    records = [net_set(1, "9"), lift(1, "1"), lift(1, "2")]
    assert overdue_warnings(out_on(4, records), PLAN, day(4)) == []
    own, shared = (words for words, _ in overdue_warnings(out_on(5, records), PLAN, day(5)))
    assert "station 9 has been out for 4 nights" in own and "stations 1, 2 for 4 nights" in shared
    assert [net.station for net in out_on(5, records, Plan(Survey(name="A", closed=True)))] == ["9"]


@pytest.mark.parametrize(("unit", "effort"), [("", 1), ("hour", 11), ("kilometre", None), ("haul", None)])
def test_effort_over_the_night_when_the_clocks_go_forward(unit, effort):
    assert effort_between(at(20, 3, 7), at(8, 3, 8), unit, ZONE) == effort
