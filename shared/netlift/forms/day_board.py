"""One day of a survey: the nets to lift, the lifts made, and the stations with neither."""

from dataclasses import dataclass

from netlift.analysis.nets import Net, net_at, nets_out, same_gear
from netlift.forms.planned_sets import PlannedMove, next_moves, sets_to_come
from netlift.records import Lift, NetSet, Plan, Survey
from netlift.records.codes import code_order, fold
from netlift.records.days import Day, day_order, now_at
from netlift.store import Store


@dataclass(frozen=True)
class DayBoard:
    plan: Plan
    day: Day
    today: Day
    lift_days: list[Day]  # in order
    nets: list[Net]  # all that are out, whether or not they were lifted on the day
    lifted: list[Lift]
    planned: list[NetSet]  # due, and with no net in the water that is to be moved there
    next_moves: list[PlannedMove]  # of the nets that are out, whether due or still ahead
    has_unnamed_gear: bool  # whether any lift or set of the survey names no gear

    @property
    def to_lift(self) -> list[Net]:
        return [net for net in self.nets if net.latest.day != self.day]

    @property
    def just_set(self) -> list[Net]:
        return [net for net in self.nets if net.latest.day == self.day and isinstance(net.latest, NetSet)]

    @property
    def other_stations(self) -> list[str]:
        in_use = {fold(net.station) for net in self.nets} | {fold(lift.station) for lift in self.lifted}
        return [station.code for station in self.plan.stations if fold(station.code) not in in_use]

    @property
    def moves(self) -> list[PlannedMove]:
        """The moves and pulls that are due, each after its net's lift."""
        return [move for move in self.next_moves if day_order(move.day) <= day_order(self.day)]

    def move_due(self, net: Net) -> PlannedMove | None:
        return next((move for move in self.moves if move.net == net), None)

    def next_move(self, net: Net) -> PlannedMove | None:
        return next((move for move in self.next_moves if move.net == net), None)

    def planned_for(self, net: Net) -> list[NetSet]:
        """Where the plan would move a net: to its own next station, due or not, or else to one that waits for a net."""
        move = self.next_move(net)
        if move and move.to:
            return [move.to]
        return [planned for planned in self.planned if same_gear(planned.gear, net.gear)]

    def planned_at(self, station: str, gear: str, moving: Net | None = None) -> NetSet | None:
        """The planned set that is made by putting a net in here."""
        own = self.planned_for(moving) if moving else []
        for planned in [*own, *self.planned, *(move.to for move in self.moves if move.to)]:
            if fold(planned.station) == fold(station) and same_gear(planned.gear, gear):
                return planned
        return None

    def net_due_at(self, planned: NetSet | None) -> Net | None:
        """The net in the water that is now to be moved to make this set."""
        return next((move.net for move in self.moves if move.to and move.to == planned), None)

    def net_left_by(self, lift: Lift) -> Net | None:
        """The net that this lift left in the water, unless something has happened to it since."""
        return next((net for net in self.nets if net.latest.id == lift.id), None)


def today_in(survey: Survey, lifts: list[Lift]) -> Day:
    """A survey imported with day numbers has no today, so its last day stands in."""
    numbered = [lift.day for lift in lifts if isinstance(lift.day, int)]
    return max(numbered) if numbered and len(numbered) == len(lifts) else now_at(survey.timezone).date()


def net_sets(store: Store, survey_id: str) -> list[NetSet]:
    spelling = store.spelling(survey_id)
    return [spelling.respell(net_set) for net_set in store.every(NetSet, survey_id) if not net_set.void]


def day_board(store: Store, survey_id: str, day: Day | None = None, *, without_lift: str = "") -> DayBoard:
    """Of today, unless a day is given. It reads no catches, so it is quick however many fish there are."""
    plan, lifts, sets = store.plan(survey_id), store.lifts(survey_id), net_sets(store, survey_id)
    today = today_in(plan.survey, lifts)
    lifts = [lift for lift in lifts if lift.id != without_lift]
    day = today if day is None else day
    nets = nets_out(plan, lifts, sets, day)
    to_come = [] if plan.survey.closed else sets_to_come(sets, lifts, day)
    moves = next_moves(nets, sets, to_come)
    moved_to = {move.to.id for move in moves if move.to}
    due = [each for each in to_come if day_order(each.day) <= day_order(day) and each.id not in moved_to]
    return DayBoard(
        plan=plan,
        day=day,
        today=today,
        lift_days=sorted({lift.day for lift in lifts}, key=day_order),
        nets=nets,
        lifted=sorted((lift for lift in lifts if lift.day == day), key=lambda lift: code_order(lift.station)),
        planned=[each for each in due if not net_at(nets, each.station, each.gear)],
        next_moves=moves,
        has_unnamed_gear=any(not lift.gear for lift in lifts) or any(not each.gear for each in sets),
    )
