"""Setting, lifting, moving and pulling nets, with no screen."""

from dataclasses import replace
from datetime import datetime

from netlift.analysis.nets import Net, net_at
from netlift.forms.day_board import DayBoard, day_board, net_sets
from netlift.forms.lift_drafts import LiftDraft, with_effort_of_its_net
from netlift.maps.plane import position_of
from netlift.records import Lift, NetSet, Plan
from netlift.records.days import Day, now_at
from netlift.records.outline import Position
from netlift.store import Store
from netlift_app.position.nearest import station_position


def _now_if_on(plan: Plan, day: Day) -> datetime | None:
    """None on any other day than today, since the time of something copied from a paper sheet is not known."""
    now = now_at(plan.survey.timezone)
    return now if now.date() == day else None


def draft_lift(board: DayBoard, station: str, gear: str) -> LiftDraft:
    plan, day = board.plan, board.day
    unit = plan.effort_unit(gear)
    lift = Lift(
        survey=plan.survey.id, day=day, station=station, gear=gear, effort_unit=unit, lifted_at=_now_if_on(plan, day)
    )
    return with_effort_of_its_net(board, lift)


def redraft_lift(store: Store, lift: Lift) -> Lift | None:
    """A stored lift with the effort that the records of its net give, if that differs from the effort it has."""
    board = day_board(store, lift.survey, lift.day, without_lift=lift.id)
    net = net_at(board.nets, lift.station, lift.gear)
    if net is None or net.latest.day == lift.day or board.plan.effort_unit(net.gear) != lift.effort_unit:
        return None
    redrafted = with_effort_of_its_net(board, lift).lift
    return redrafted if redrafted.effort != lift.effort else None


def is_happening_now(board: DayBoard) -> bool:
    """False for a day that is being entered from paper, when the boat's position says nothing about its nets."""
    return _now_if_on(board.plan, board.day) is not None


def intended_position(board: DayBoard, station_code: str, gear: str, moving: Net | None = None) -> Position | None:
    """The position of the set that is planned here, or else of the station."""
    planned = board.planned_at(station_code, gear, moving)
    where_planned = position_of(planned.latitude, planned.longitude) if planned else None
    return where_planned or station_position(board.plan, station_code)


def set_net(
    store: Store,
    board: DayBoard,
    station_code: str,
    gear: str,
    nets: int = 1,
    *,
    moving: Net | None = None,
    boat_at: Position | None = None,
) -> NetSet:
    """A set that was planned here becomes the real one. `boat_at` is stored only with a set that is being made now."""
    plan, day = board.plan, board.day
    now = _now_if_on(plan, day)
    position = intended_position(board, station_code, gear, moving)
    if boat_at and now:
        position = Position(round(boat_at.longitude, 6), round(boat_at.latitude, 6))  # to a tenth of a metre
    if planned := board.planned_at(station_code, gear, moving):
        gear, nets = gear or planned.gear, max(nets, planned.nets)
        place = position._asdict() if position else {}
        return store.edit(planned, planned=False, day=day, set_at=now, gear=gear, nets=nets, **place)
    net_set = NetSet(survey=plan.survey.id, day=day, station=station_code, gear=gear, nets=nets, set_at=now)
    if position:
        net_set = replace(net_set, latitude=position.latitude, longitude=position.longitude)
    if moving and (move := board.next_move(moving)):
        net_set = replace(net_set, net_number=move.net_number)  # so that it goes back to the plan at its next move
    return store.add(net_set)


def pull_net(store: Store, net: Net, day: Day) -> None:
    """The pull goes on the net's lift, where release 1 reads it, if that was today or the net has no set."""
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
