"""Setting, lifting, moving and pulling nets, with no screen."""

from dataclasses import dataclass, replace
from datetime import datetime

from netlift.analysis.nets import Net, is_overdue, net_at, same_gear
from netlift.records import Lift, NetSet, Plan
from netlift.records.codes import fold
from netlift.records.days import Day, now_at
from netlift.records.effort import effort_between
from netlift.store import Store
from netlift_app.day_board import DayBoard, day_board, net_sets


@dataclass(frozen=True)
class LiftDraft:
    """A lift that is not stored yet. At most one of the two flags is set, and then the crew must be asked."""

    lift: Lift
    effort_in_doubt: bool = False  # it follows from the records, but one of them may well be missing
    effort_unknown: bool = False  # nothing recorded gives it


def gears_in_use(board: DayBoard) -> list[str]:
    """A blank stands for the ordinary net, in a survey that has named only its other gear, such as a shocker."""
    plan, names = board.plan, board.plan.gear_names
    marking = [name for name in names if not (gear := plan.find_gear(name)) or not gear.gives_no_marks]
    names_a_net = any(not plan.effort_unit(name) for name in marking)
    if not marking or (board.has_unnamed_gear and not names_a_net):
        return ["", *names]
    return names


def usual_gear(board: DayBoard, station_code: str) -> str:
    station, gears = board.plan.find_station(station_code), gears_in_use(board)
    if station and station.gear:
        return station.gear
    return gears[0] if len(gears) == 1 else ""


def can_be_set(plan: Plan, gear_code: str) -> bool:
    """Gear that is towed, hauled or driven along the shore is never left in the water."""
    return plan.effort_unit(gear_code) in ("", "hour")


def _now_if_on(plan: Plan, day: Day) -> datetime | None:
    """The time of something copied from a paper sheet is not known."""
    now = now_at(plan.survey.timezone)
    return now if now.date() == day else None


def draft_lift(board: DayBoard, station: str, gear: str) -> LiftDraft:
    plan, day = board.plan, board.day
    unit = plan.effort_unit(gear)
    lift = Lift(
        survey=plan.survey.id, day=day, station=station, gear=gear, effort_unit=unit, lifted_at=_now_if_on(plan, day)
    )
    return _with_effort_of_its_net(board, lift)


def redraft_lift(store: Store, lift: Lift) -> Lift | None:
    """A stored lift with the effort that the records of its net give, if that differs from the effort it has."""
    board = day_board(store, lift.survey, lift.day, without_lift=lift.id)
    net = net_at(board.nets, lift.station, lift.gear)
    if net is None or net.latest.day == lift.day or board.plan.effort_unit(net.gear) != lift.effort_unit:
        return None
    redrafted = _with_effort_of_its_net(board, lift).lift
    return redrafted if redrafted.effort != lift.effort else None


def _with_effort_of_its_net(board: DayBoard, lift: Lift) -> LiftDraft:
    plan, day, unit = board.plan, board.day, lift.effort_unit
    net = net_at(board.nets, lift.station, lift.gear) if can_be_set(plan, lift.gear) else None
    if net is None:
        return LiftDraft(lift, effort_unknown=bool(unit))
    nights = net.nights_out(day)
    if nights == 0 and not unit and not net.net_set:
        return LiftDraft(lift)  # in a survey without sets, a second lift at a station is usually a second net
    effort = effort_between(net.fishing_since, lift.lifted_at, unit, plan.survey.timezone)
    # A set timed after the lift comes from a wrong clock, and a lift cannot hold it.
    set_at = net.fishing_since if effort or not lift.lifted_at else None
    if not unit and nights:
        effort = float(nights)
    if effort is None:
        return LiftDraft(lift, effort_unknown=True)
    lift = replace(lift, set_at=set_at, effort=round(effort * net.count, 4))
    sheet_may_be_missing = day != board.today and nights > 1
    part_of_a_night = not unit and nights == 0
    return LiftDraft(lift, effort_in_doubt=is_overdue(net, plan, day) or sheet_may_be_missing or part_of_a_night)


def set_net(store: Store, board: DayBoard, station_code: str, gear: str, nets: int = 1) -> NetSet:
    """A set that was planned here for this day or earlier becomes the real one, and keeps its position."""
    plan, day = board.plan, board.day
    now = _now_if_on(plan, day)
    for planned in board.planned:
        if fold(planned.station) == fold(station_code) and same_gear(planned.gear, gear):
            gear, nets = gear or planned.gear, max(nets, planned.nets)
            return store.edit(planned, planned=False, day=day, set_at=now, gear=gear, nets=nets)
    net_set = NetSet(survey=plan.survey.id, day=day, station=station_code, gear=gear, nets=nets, set_at=now)
    if station := plan.find_station(station_code):
        net_set = replace(net_set, latitude=station.latitude, longitude=station.longitude)
    return store.add(net_set)


def pull_net(store: Store, net: Net, day: Day) -> None:
    """The pull is put on the last lift where that is true or all there is, since release 1 reads it there."""
    if isinstance(net.latest, Lift) and (net.latest.day == day or not net.net_set):
        store.edit(net.latest, net_pulled=True)
    elif net.net_set:
        with store.database.writing():
            # Two boats may each have recorded the set.
            for each in net_sets(store, net.net_set.survey):
                same_set = each.day == net.net_set.day and net_at([net], each.station, each.gear)
                if same_set and not each.planned:
                    store.edit(each, pulled_on=day)


def readings_wanted(plan: Plan, lift: Lift) -> list[str]:
    """The names of the lift's fields that the plan asks for, and that are still blank."""
    survey = plan.survey
    asked = {"depth": survey.asks_depth, "secchi_depth": survey.asks_secchi, "oxygen": survey.asks_oxygen}
    return [name for name, is_asked in asked.items() if is_asked and getattr(lift, name) is None]
