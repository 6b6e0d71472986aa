"""Simulated seasons of a given size, a measured fish to an entry, for the speed benchmarks."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from netlift.records import Catch, CodedRecord, Lift, Mark, Record, Species, Station, Survey
from netlift.store import Store
from netlift.store.planning import add_to_plan

DAYS, NETS, STATIONS = 43, 8, 40
SPECIES = {
    "Bluegill": 0.55,
    "Pumpkinseed": 0.2,
    "Warmouth": 0.1,
    "Rock bass": 0.07,
    "Black crappie": 0.05,
    "Bowfin": 0.03,
}
GROUPED = ("Bluegill", "Pumpkinseed")


def add_season(store: Store, name: str, fish: int, *, closed: bool = False) -> Survey:
    survey = store.add_survey(Survey(name=name, closed=closed))
    plan: list[CodedRecord] = [
        Species(survey=survey.id, code=s, size_groups=(6, 7) if s in GROUPED else ()) for s in SPECIES
    ]
    for number in map(str, range(1, STATIONS + 1)):
        plan += [Station(survey=survey.id, code=number), Mark(survey=survey.id, code=f"P{number}", station=number)]
    add_to_plan(store, plan)
    for day in range(DAYS):
        store.add_all(days_records(survey, day, (fish + day) // DAYS))
    return survey


def days_records(survey: Survey, day: int, fish: int) -> Iterator[Record]:
    rng = np.random.default_rng(day)
    when = date.today() + timedelta(day - DAYS)
    lifts = [Lift(survey=survey.id, day=when, station=str(net * 5 + day // 4 % 5 + 1)) for net in range(NETS)]
    yield from lifts
    for index, species in enumerate(rng.choice(list(SPECIES), fish, p=list(SPECIES.values())).tolist()):
        lift, recaptured = lifts[index * NETS // fish], bool(rng.random() < day * 0.006)
        yield Catch(
            survey=survey.id,
            lift=lift.id,
            species=species,
            recaptured=recaptured,
            mark=f"P{rng.integers(STATIONS) + 1}" if recaptured else "",
            mark_applied="" if recaptured else f"P{lift.station}",
            length=round(float(rng.uniform(4.5, 8.5)), 1),
            length_unit="in",
        )
