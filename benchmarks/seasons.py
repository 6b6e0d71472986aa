"""Simulated seasons for the speed benchmarks: a measured fish to an entry, with tags, protocols and a map."""

import math
import random
from collections.abc import Collection, Iterator
from datetime import date, timedelta

from netlift.records import Catch, CodedRecord, Lift, Mark, NetSet, Outline, Record, Species, Station, Survey
from netlift.records.outline import MOST_POINTS, Position
from netlift.records.plan import EXACT
from netlift.store import Store
from netlift.store.outlines import save_outline
from netlift.store.planning import add_to_plan

DAYS, NETS, STATIONS = 43, 8, 40
NIGHTS_AT_A_STATION = 4
LAKE = "Simulated Lake"
SPECIES = {
    "Bluegill": 0.55,
    "Pumpkinseed": 0.2,
    "Warmouth": 0.1,
    "Rock bass": 0.07,
    "Black crappie": 0.05,
    "Bowfin": 0.03,
}
GROUPED = ("Bluegill", "Pumpkinseed")
TAGGED = ("Rock bass", "Black crappie", "Bowfin")


def add_season(store: Store, name: str, fish: int, *, closed: bool = False, tagged: Collection[str] = TAGGED) -> Survey:
    """Every new fish is given its station's mark, and those of the `tagged` species a tag as well."""
    survey = store.add_survey(Survey(name=name, lake=LAKE, closed=closed))
    shore = tuple(_towards_shore(point / MOST_POINTS, 1) for point in range(MOST_POINTS))
    save_outline(store, LAKE, Outline(basins=((shore,),), hectares=280))
    plan: list[CodedRecord] = [_protocol(survey, species, asks_tag=species in tagged) for species in SPECIES]
    for number in range(1, STATIONS + 1):
        longitude, latitude = _towards_shore(number / STATIONS, 0.9)
        plan.append(Station(survey=survey.id, code=str(number), longitude=longitude, latitude=latitude))
        plan.append(Mark(survey=survey.id, code=f"P{number}", station=str(number)))
    add_to_plan(store, plan)
    for day in range(DAYS):
        store.add_all(days_records(survey, day, (fish + day) // DAYS, tagged))
    return survey


def _protocol(survey: Survey, species: str, *, asks_tag: bool) -> Species:
    return Species(
        survey=survey.id,
        code=species,
        size_groups=(6, 7) if species in GROUPED else (),
        measuring=EXACT,
        length_unit="in",
        asks_tag=asks_tag,
        age_structure="scale",
        age_quota=10,
    )


def _towards_shore(turn: float, share: float) -> Position:
    """From the middle of a lake with bays and coves. `turn` is a share of the way round it."""
    angle = turn * math.tau
    degrees = share * 0.01 * (1 + 0.25 * math.sin(5 * angle) + 0.04 * math.sin(61 * angle))
    return Position(round(-84 + degrees * math.cos(angle), 6), round(42 + degrees * math.sin(angle), 6))


def days_records(survey: Survey, day: int, fish: int, tagged: Collection[str] = TAGGED) -> Iterator[Record]:
    """Its recaptures are fish of earlier days, which are taken to have been as large as this one."""
    when = date.today() + timedelta(day - DAYS)
    stations = [str(net * 5 + day // NIGHTS_AT_A_STATION % 5 + 1) for net in range(NETS)]
    if day % NIGHTS_AT_A_STATION == 0:
        yield from (NetSet(survey=survey.id, day=when - timedelta(1), station=station) for station in stations)
    nets_move = (day + 1) % NIGHTS_AT_A_STATION == 0
    lifts = [Lift(survey=survey.id, day=when, station=station, net_pulled=nets_move) for station in stations]
    yield from lifts

    rng = random.Random(day)
    marked = [(earlier, number) for earlier in range(day) for number in range(fish - _recaptures(earlier, fish))]
    caught = rng.sample(marked, _recaptures(day, fish))
    caught += [(day, number) for number in range(fish - len(caught))]
    rng.shuffle(caught)
    for index, (first_day, number) in enumerate(caught):
        lift, recaptured = lifts[index * NETS // fish], first_day < day
        serial = first_day * 1_000_000 + number
        its_own = random.Random(serial)  # so that a fish is the same each time that it is caught
        (species,) = its_own.choices(list(SPECIES), list(SPECIES.values()))
        yield Catch(
            survey=survey.id,
            lift=lift.id,
            species=species,
            recaptured=recaptured,
            mark=f"P{rng.randint(1, STATIONS)}" if recaptured else "",
            mark_applied="" if recaptured else f"P{lift.station}",
            length=round(its_own.uniform(4.5, 8.5), 1),
            length_unit="in",
            tag=f"989.{serial:012}" if species in tagged else "",
        )


def _recaptures(day: int, fish: int) -> int:
    return round(fish * min(day * 0.006, 0.5))
