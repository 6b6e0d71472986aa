"""A rotation as people read it: Cooper's (1952) figure 2, and each day's work for each boat."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from netlift.analysis.nets import same_gear
from netlift.forms.planned_sets import sets_to_come
from netlift.records import Lift, NetSet, Plan
from netlift.records.codes import code_order, fold
from netlift.records.days import has_impossible_year, nights_between

DAYS_A_SHEET = 45  # as many as fit across a page
PLANNED, MADE, SKIPPED = "planned", "made", "skipped"


@dataclass(frozen=True)
class Stay:
    """One net at one station, from the day that it is set to the day that it leaves."""

    net_set: NetSet
    first: date
    last: date
    state: str
    is_pulled: bool = False

    @property
    def nights(self) -> int:
        return (self.last - self.first).days


@dataclass(frozen=True)
class Row:
    station: str
    area: str
    gear: str
    days: dict[date, Stay]
    nights: int


@dataclass(frozen=True)
class Schedule:
    stays: list[Stay]  # earliest first
    rows: list[Row]

    @property
    def fished(self) -> list[Stay]:
        return [stay for stay in self.stays if stay.state != SKIPPED]

    @property
    def days(self) -> list[date]:
        first, last = self.stays[0].first, max(stay.last for stay in self.stays)
        # A set with a mistyped year must not add a column for every day between.
        if (last - first).days > 2 * 366:
            return sorted({day for row in self.rows for day in row.days})
        return [first + timedelta(number) for number in range((last - first).days + 1)]

    @property
    def sheets(self) -> list[list[date]]:
        days = self.days
        return [days[start : start + DAYS_A_SHEET] for start in range(0, len(days), DAYS_A_SHEET)]

    @property
    def net_nights(self) -> int:
        return sum(row.nights for row in self.rows)

    def work_from(self, today: date) -> dict[date, dict[str, list[str]]]:
        """For each day that has any, each boat's sets, moves and pulls. What is overdue is listed under today."""
        work: dict[date, dict[str, list[str]]] = {}

        def add(day: date, net_set: NetSet, words: str) -> None:
            work.setdefault(max(day, today), {}).setdefault(net_set.boat, []).append(words)

        for stays in _by_net(self.fished):
            for before, stay in zip([None, *stays], stays, strict=False):
                net, station = stay.net_set.gear or "net", stay.net_set.station
                if stay.state == MADE:
                    continue
                if before is None or before.is_pulled:
                    add(stay.first, stay.net_set, f"Set the {net} at {station}")
                elif before.net_set.station != station:
                    add(stay.first, stay.net_set, f"Move the {net} from {before.net_set.station} to {station}")
            final = stays[-1]
            if not final.is_pulled:
                add(final.last, final.net_set, f"Pull the {final.net_set.gear or 'net'} from {final.net_set.station}")
        return dict(sorted(work.items()))


def _by_net(stays: Sequence[Stay]) -> list[list[Stay]]:
    nets: dict[tuple[int, str], list[Stay]] = {}
    for stay in stays:
        nets.setdefault((stay.net_set.net_number or 0, fold(stay.net_set.gear)), []).append(stay)
    return [nets[key] for key in sorted(nets)]


def _pulled_on(net_set: NetSet, lifts: Sequence[Lift], leaves_by: date) -> date | None:
    """The day on which a set's net came out, if that is recorded."""
    pulls = [net_set.pulled_on]
    for lift in lifts:
        is_here = fold(lift.station) == fold(net_set.station) and same_gear(lift.gear, net_set.gear)
        if lift.net_pulled and is_here and nights_between(net_set.day, lift.day) > 0:
            pulls.append(lift.day)
    return min((day for day in pulls if isinstance(day, date) and day <= leaves_by), default=None)


def _stays(sets: Sequence[NetSet], lifts: Sequence[Lift], today: date) -> list[Stay]:
    wanted = {each.id for each in sets_to_come(sets, lifts, today)}
    stays = []
    for net_set in sets:
        if not net_set.net_number or net_set.is_withdrawn or has_impossible_year(net_set.day):
            continue
        first, last = net_set.day, net_set.planned_end
        if isinstance(first, date) and isinstance(last, date):
            state = MADE
            if net_set.planned:
                state = PLANNED if net_set.id in wanted else SKIPPED
            stays.append(Stay(net_set, first, last, state))
    stays.sort(key=lambda stay: (stay.first, stay.state != MADE))
    as_fished = [stay for stay in stays if stay.state == SKIPPED]
    for own in _by_net([stay for stay in stays if stay.state != SKIPPED]):
        # However long it was meant to stay, a net is at a station until it is pulled or goes to the next.
        for stay, following in zip(own, [*own[1:], None], strict=True):
            last = following.first if following else stay.last
            pulled = None
            if stay.state == MADE:
                pulled = _pulled_on(stay.net_set, lifts, last if following else date.max)
            as_fished.append(replace(stay, last=pulled or last, is_pulled=pulled is not None))
    return sorted(as_fished, key=lambda stay: stay.first)


def schedule_of(plan: Plan, sets: Sequence[NetSet], lifts: Sequence[Lift], today: date) -> Schedule | None:
    """None if no set is of a rotation. Stations are listed by area and then by gear, as Cooper's are."""
    stays = _stays(sets, lifts, today)
    if not stays:
        return None
    days: dict[tuple[str, str], dict[date, Stay]] = {}
    nights = Counter[tuple[str, str]]()
    for stay in stays:
        place = (stay.net_set.station, stay.net_set.gear)
        for number in range(min(stay.nights, 366) + 1):
            day, own_days = stay.first + timedelta(number), days.setdefault(place, {})
            if stay.state != SKIPPED or day not in own_days:
                own_days[day] = stay
        if stay.state != SKIPPED:
            nights[place] += stay.nights
    rows = []
    for code, gear in sorted(days, key=lambda place: code_order(place[0])):
        station = plan.find_station(code)
        rows.append(Row(code, station.area if station else "", gear, days[code, gear], nights[code, gear]))
    areas = [fold(row.area) for row in rows]
    return Schedule(stays, sorted(rows, key=lambda row: (areas.index(fold(row.area)), code_order(row.gear))))
