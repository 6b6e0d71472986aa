"""Rotating nets through stations, as Cooper (1952, figure 2) did.

The nets of one gear in one area take its stations in turn: a net that is moved goes to the next station in the list.
They go in on different days, so that only a few are moved on any morning.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from netlift.errors import RecordError
from netlift.records import NetSet, Station
from netlift.records.codes import fold
from netlift.records.days import day_order
from netlift.wording import counted

LONGEST_PLAN = 366  # nights
MOST_SETS = 3000


@dataclass(frozen=True)
class Rotation:
    start: date  # when the first nets go in
    nets: dict[str, int]  # of each gear
    nights: int  # at a station
    rounds: int
    by_area: bool = True  # whether each area keeps nets of its own, and so is always fished
    boats: tuple[str, ...] = ()


@dataclass
class _Circuit:
    """The nets of one gear in one area, and their stations."""

    area: str
    gear: str
    stations: list[Station] = field(default_factory=list)
    nets: int = 0
    delays: list[int] = field(default_factory=list)  # the days after the start on which each net goes in

    @property
    def stations_a_net(self) -> float:
        return len(self.stations) / self.nets


def rotate(stations: Sequence[Station], rotation: Rotation, made: Sequence[NetSet] = ()) -> list[NetSet]:
    """The planned sets, net by net. With sets `made` already, each circuit goes on from its latest station."""
    circuits = _circuits(stations, rotation)
    # Every net fishes to the end, so a short circuit is gone round more often than a long one.
    stays = max(math.ceil(rotation.rounds * len(circuit.stations) / circuit.nets) for circuit in circuits)
    nets = sum(circuit.nets for circuit in circuits)
    if stays * rotation.nights > LONGEST_PLAN or stays * nets > MOST_SETS:
        raise RecordError(
            f"That would take {stays * rotation.nights:,} nights and {stays * nets:,} sets. A plan can have "
            f"{LONGEST_PLAN} nights and {MOST_SETS:,} sets. Plan fewer rounds.",
            "rounds",
        )
    _stagger(circuits, rotation.nights)
    sets_by_area: dict[str, list[NetSet]] = {}
    numbered = Counter[str]()  # within each gear, so that a later plan gives the same nets the same numbers
    for circuit in circuits:
        in_turn = _from_where_it_stopped(circuit, made)
        for net, delay in enumerate(circuit.delays):
            boat = rotation.boats[numbered.total() * len(rotation.boats) // nets] if rotation.boats else ""
            numbered[circuit.gear] += 1
            for stay in range(stays):
                station = in_turn[(stay * circuit.nets + net) % len(in_turn)]
                planned = NetSet(
                    survey=station.survey,
                    day=rotation.start + timedelta(delay + stay * rotation.nights),
                    station=station.code,
                    gear=circuit.gear,
                    planned=True,
                    net_number=numbered[circuit.gear],
                    planned_nights=rotation.nights,
                    boat=boat,
                )
                _add_or_extend(sets_by_area.setdefault(circuit.area, []), planned)
    last_delay = max(delay for circuit in circuits for delay in circuit.delays)
    end = rotation.start + timedelta(last_delay + stays * rotation.nights)
    return [planned for sets in sets_by_area.values() for planned in _fished_throughout(sets, rotation.start, end)]


def _add_or_extend(sets: list[NetSet], planned: NetSet) -> None:
    """A net that has a station to itself is left there."""
    if sets and sets[-1].station == planned.station and sets[-1].net_number == planned.net_number:
        nights = (sets[-1].planned_nights or 0) + (planned.planned_nights or 0)
        sets[-1] = replace(sets[-1], planned_nights=nights)
    else:
        sets.append(planned)


def _fished_throughout(sets: list[NetSet], start: date, end: date) -> list[NetSet]:
    """An area's sets, with the first and last lengthened if staggering left it empty at the start or the end."""

    def lasting(planned: NetSet, first: int, last: int) -> NetSet:
        return replace(planned, day=date.fromordinal(first), planned_nights=last - first)

    sets = list(sets)
    earliest = min(sets, key=lambda each: day_order(each.day))
    sets[sets.index(earliest)] = lasting(earliest, start.toordinal(), day_order(earliest.planned_end)[1])
    latest = max(sets, key=lambda each: day_order(each.planned_end))
    sets[sets.index(latest)] = lasting(latest, day_order(latest.day)[1], end.toordinal())
    return sets


def _from_where_it_stopped(circuit: _Circuit, made: Sequence[NetSet]) -> list[Station]:
    places = {fold(station.code): place for place, station in enumerate(circuit.stations)}
    here = [(day_order(each.day), places[fold(each.station)]) for each in made if fold(each.station) in places]
    following = 0
    if here:
        _, latest_place = max(here)
        following = latest_place + 1
    return circuit.stations[following:] + circuit.stations[:following]


def _stagger(circuits: list[_Circuit], nights: int) -> None:
    """Space each circuit's nets evenly over the nights of a stay, on the days that have the fewest moves so far."""
    in_lake, in_area = Counter[int](), Counter[tuple[str, int]]()
    for circuit in circuits:
        choices = []
        for shift in range(math.ceil(nights / circuit.nets)):
            delays = [shift + net * nights // circuit.nets for net in range(circuit.nets)]
            moves_in_lake = sum(in_lake[delay] for delay in delays)
            moves_in_area = sum(in_area[circuit.area, delay] for delay in delays)
            choices.append((moves_in_lake, moves_in_area, delays))
        _, _, circuit.delays = min(choices)
        in_lake.update(circuit.delays)
        in_area.update((circuit.area, delay) for delay in circuit.delays)


def _circuits(stations: Sequence[Station], rotation: Rotation) -> list[_Circuit]:
    """A station that names its gear gets that gear, and is left out if there is none. Any other gets one gear."""
    gears = {gear: nets for gear, nets in rotation.nets.items() if nets}
    if not gears:
        raise RecordError("Say how many nets there are.")
    areas: dict[str, list[Station]] = {}
    for station in stations:
        if not station.gear or fold(station.gear) in map(fold, gears):
            areas.setdefault(fold(station.area) if rotation.by_area else "", []).append(station)
    circuits = [
        _Circuit(area, gear, [station for station in own if station.gear and fold(station.gear) == fold(gear)])
        for area, own in areas.items()
        for gear in gears
    ]
    for_any_gear = {area: [station for station in own if not station.gear] for area, own in areas.items()}
    _share_out_nets(circuits, gears, for_any_gear)
    for area, own in areas.items():
        here = [circuit for circuit in circuits if circuit.area == area]
        _check_there_are_nets(here, own[0].area, some_have_no_area=len(areas) > 1 and "" in areas)
        for station in for_any_gear[area]:
            min((each for each in here if each.nets), key=lambda each: each.stations_a_net).stations.append(station)
        for circuit in here:
            circuit.stations.sort(key=own.index)
    return [circuit for circuit in circuits if circuit.nets]


def _share_out_nets(circuits: list[_Circuit], gears: dict[str, int], for_any_gear: dict[str, list[Station]]) -> None:
    """One at a time, to the area that needs it most."""

    def has_room(circuit: _Circuit) -> bool:
        here = [each for each in circuits if each.area == circuit.area]
        spoken_for = sum(max(each.nets - len(each.stations), 0) for each in here)
        return circuit.nets < len(circuit.stations) or spoken_for < len(for_any_gear[circuit.area])

    def need(circuit: _Circuit) -> tuple[bool, bool, float]:
        stations_wait_for_it = bool(circuit.stations) and not circuit.nets
        area_has_none = not any(each.nets for each in circuits if each.area == circuit.area)
        stations = len(circuit.stations) + len(for_any_gear[circuit.area])
        return stations_wait_for_it, area_has_none, stations / (circuit.nets + 0.5)

    for gear, nets in gears.items():
        for placed in range(nets):
            with_room = [circuit for circuit in circuits if circuit.gear == gear and has_room(circuit)]
            if not with_room:
                raise RecordError(
                    f"There are stations for only {counted(placed, 'net')} of {gear or 'this gear'}, not {nets}. "
                    "Use fewer nets, or add stations."
                )
            max(with_room, key=need).nets += 1


def _check_there_are_nets(circuits: list[_Circuit], area: str, *, some_have_no_area: bool) -> None:
    without = [circuit.gear for circuit in circuits if circuit.stations and not circuit.nets]
    if without or not any(circuit.nets for circuit in circuits):
        stations = f"the stations of {area}" if area else "the stations that have no area"
        reason = "Stations with no area count as one more area. " if area and some_have_no_area else ""
        raise RecordError(
            f"No {without[0] if without else 'net'} is left for {stations}. {reason}"
            "Add nets, or untick “Keep every area fished”.",
            "by_area",
        )
