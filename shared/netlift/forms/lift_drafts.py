"""The gear and effort that a new lift starts with, in the boat and at the office."""

from dataclasses import dataclass, replace

from netlift.analysis.net_warnings import is_overdue
from netlift.analysis.nets import net_at
from netlift.forms.day_board import DayBoard
from netlift.records import Lift, Plan
from netlift.records.effort import effort_between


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


def with_effort_of_its_net(board: DayBoard, lift: Lift) -> LiftDraft:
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
