"""A rotation as people read it: Cooper's (1952) figure 2, and each day's work for each boat."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from netlift.forms.planned_sets import has_lapsed
from netlift.records import NetSet, Plan
from netlift.records.codes import code_order, fold

DAYS_A_SHEET = 45  # as many as fit across a page
PLANNED, MADE, SKIPPED = "planned", "made", "skipped"


@dataclass(frozen=True)
class Stay:
    """One net at one station, from the day that it is set to the day that it leaves."""

    net_set: NetSet
    first: date
    last: date
    state: str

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
        """For each day that has any, each boat's sets, moves and pulls."""
        work: dict[date, dict[str, list[str]]] = {}

        def add(day: date, net_set: NetSet, words: str) -> None:
            if day >= today:
                work.setdefault(day, {}).setdefault(net_set.boat, []).append(words)

        for stays in _by_net(self.fished):
            for before, stay in zip([None, *stays], stays, strict=False):
                net, station = stay.net_set.gear or "net", stay.net_set.station
                if stay.state == MADE or (before and before.net_set.station == station):
                    continue
                if before:
                    add(stay.first, stay.net_set, f"Move the {net} from {before.net_set.station} to {station}")
                else:
                    add(stay.first, stay.net_set, f"Set the {net} at {station}")
            final = stays[-1].net_set
            add(stays[-1].last, final, f"Pull the {final.gear or 'net'} from {final.station}")
        return dict(sorted(work.items()))


def _by_net(stays: Sequence[Stay]) -> list[list[Stay]]:
    nets: dict[tuple[int, str], list[Stay]] = {}
    for stay in stays:
        nets.setdefault((stay.net_set.net_number or 0, fold(stay.net_set.gear)), []).append(stay)
    return [nets[key] for key in sorted(nets)]


def _stays(sets: Sequence[NetSet], today: date) -> list[Stay]:
    stays = []
    for net_set in sets:
        first, last = net_set.day, net_set.planned_end
        if net_set.net_number and not net_set.is_withdrawn and isinstance(first, date) and isinstance(last, date):
            state = PLANNED if net_set.planned else MADE
            if net_set.planned and has_lapsed(net_set, today):
                state = SKIPPED
            stays.append(Stay(net_set, first, last, state))
    stays.sort(key=lambda stay: (stay.first, stay.state != MADE))
    as_fished = [stay for stay in stays if stay.state == SKIPPED]
    for own in _by_net([stay for stay in stays if stay.state != SKIPPED]):
        # However long it was meant to stay, a net is at a station until it goes to the next.
        for stay, following in zip(own, [*own[1:], None], strict=True):
            last = following.first if following else stay.last
            if stay.net_set.pulled_on and isinstance(stay.net_set.pulled_on, date):
                last = stay.net_set.pulled_on
            as_fished.append(Stay(stay.net_set, stay.first, last, stay.state))
    return sorted(as_fished, key=lambda stay: stay.first)


def schedule_of(plan: Plan, sets: Sequence[NetSet], today: date) -> Schedule | None:
    """None if no set is of a rotation. Stations are listed by area and then by gear, as Cooper's are."""
    stays = _stays(sets, today)
    if not stays:
        return None
    days: dict[tuple[str, str], dict[date, Stay]] = {}
    nights = Counter[tuple[str, str]]()
    for stay in stays:
        place = (stay.net_set.station, stay.net_set.gear)
        for number in range(min(stay.nights, 366) + 1):
            days.setdefault(place, {})[stay.first + timedelta(number)] = stay
        if stay.state != SKIPPED:
            nights[place] += stay.nights
    rows = []
    for code, gear in sorted(days, key=lambda place: code_order(place[0])):
        station = plan.find_station(code)
        rows.append(Row(code, station.area if station else "", gear, days[code, gear], nights[code, gear]))
    areas = [fold(row.area) for row in rows]
    return Schedule(stays, sorted(rows, key=lambda row: (areas.index(fold(row.area)), code_order(row.gear))))
