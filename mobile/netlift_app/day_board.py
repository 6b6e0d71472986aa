"""One day of a survey: which stations are lifted, and which nets are still out."""

from dataclasses import dataclass

from netlift.records import Lift, Plan, Survey
from netlift.records.codes import code_order, fold
from netlift.records.days import Day, day_order, now_at
from netlift.store import Store

LIFTED, STILL_OUT, IDLE = "lifted", "still out", "not lifted"


@dataclass(frozen=True)
class StationDay:
    code: str
    state: str
    lifts: list[Lift]


def today_in(survey: Survey, lifts: list[Lift]) -> Day:
    """A survey imported with day numbers has no today, so its last day stands in."""
    numbered = [lift.day for lift in lifts if isinstance(lift.day, int)]
    return max(numbered) if numbered and len(numbered) == len(lifts) else now_at(survey.timezone).date()


def day_board(plan: Plan, lifts: list[Lift], day: Day) -> list[StationDay]:
    """A net is still out when it was lifted on the last netting day, and not pulled."""
    last_day = max((lift.day for lift in lifts if day_order(lift.day) < day_order(day)), key=day_order, default=None)
    out = {fold(lift.station) for lift in lifts if lift.day == last_day and not lift.net_pulled}
    todays = [lift for lift in lifts if lift.day == day]
    codes = {fold(code): code for code in [*(lift.station for lift in todays), *(s.code for s in plan.stations)]}
    board = []
    for key, code in codes.items():
        own = [lift for lift in todays if fold(lift.station) == key]
        if own:
            state = LIFTED
        elif key in out:
            state = STILL_OUT
        else:
            state = IDLE
        board.append(StationDay(code, state, own))
    return sorted(board, key=lambda station: code_order(station.code))


def open_lift(store: Store, plan: Plan, station_code: str, day: Day) -> Lift:
    survey, station, now = plan.survey, plan.find_station(station_code), now_at(plan.survey.timezone)
    gear = (station.gear if station else "") or (survey.gears[0] if len(survey.gears) == 1 else "")
    return store.add(
        Lift(survey=survey.id, day=day, station=station_code, gear=gear, lifted_at=now if day == now.date() else None)
    )
