"""A simulated season, halfway through, with a known true population.

Its layout follows Cooper's (1952) netting of Sugarloaf Lake: 40 stations, 8 nets that move every four nights,
and a mark for each station. The fish are not real.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from netlift.records import Catch, CodedRecord, Lift, Mark, Record, Species, Station, Survey
from netlift.records.days import local_timezone
from netlift.records.fish_list import look_up
from netlift.records.netting import DEAD, RELEASED_MARKED
from netlift.store import Store
from netlift.store.planning import add_to_plan

NAME = "Simulated Lake"
STATIONS, NETS, NIGHTS_A_SITE, DAYS_DONE = 40, 8, 4, 21
GEARS = ("3-ft trap", "6-ft trap")
DEATH_RATE = 0.01  # of the fish in a net


@dataclass(frozen=True)
class Stock:
    name: str
    fish: int
    catchability: float  # a fish's chance of being caught in one net in one night
    mean_inches: float
    size_groups: tuple[float, ...] = ()


STOCKS = (
    Stock("Bluegill", 9000, 0.0008, 6.6, (6, 7)),
    Stock("Warmouth", 1200, 0.0013, 6.9),
    Stock("Black crappie", 550, 0.0017, 9.3),
    Stock("Rock bass", 600, 0.0012, 7.6),
    Stock("Largemouth bass", 450, 0.0008, 13.5),
    Stock("Northern pike", 150, 0.0003, 24),
)


def add_simulated_season(store: Store, today: date) -> Survey:
    """Its last lifts were yesterday, so today's are the user's to record."""
    truth = ", ".join(f"{stock.fish:,} {stock.name.lower()}" for stock in STOCKS)
    draft = Survey(
        name=f"{NAME} {today.year}",
        lake=NAME,
        year=today.year,
        area=180,
        area_unit="acre",
        timezone=local_timezone(),
        gears=GEARS,
        simulated=True,
        note=f"Simulated data. The true population is {truth}.",
    )
    survey = store.add_survey(draft)
    add_to_plan(store, _plan(survey.id))
    store.add_all(_netting(survey.id, today - timedelta(DAYS_DONE)))
    return survey


def _gear(station: int) -> str:
    return GEARS[(station - 1) // 5 % 2]


def _plan(survey: str) -> Iterator[CodedRecord]:
    for number in range(1, STATIONS + 1):
        yield Station(
            survey=survey, code=str(number), area="West" if number <= STATIONS / 2 else "East", gear=_gear(number)
        )
        yield Mark(survey=survey, code=f"P{number}", station=str(number), description="fin punch")
    for stock in STOCKS:
        scientific = look_up(stock.name).scientific_name
        yield Species(
            survey=survey, code=stock.name, scientific_name=scientific, size_groups=stock.size_groups, length_unit="in"
        )


def _netting(survey: str, first_day: date) -> Iterator[Record]:
    rng = np.random.default_rng(1951)
    lengths = [np.round(rng.normal(stock.mean_inches, stock.mean_inches / 8, stock.fish), 1) for stock in STOCKS]
    marked_at = [np.zeros(stock.fish, dtype=int) for stock in STOCKS]  # 0 is unmarked, and -1 dead
    sites = STATIONS // NETS
    for day in range(DAYS_DONE):
        lifts = []
        for net in range(NETS):
            nights = day + net % 3  # the nets do not all move on one morning
            station = net * sites + nights // NIGHTS_A_SITE % sites + 1
            pulled = (nights + 1) % NIGHTS_A_SITE == 0
            lifts.append(
                Lift(
                    survey=survey,
                    day=first_day + timedelta(day),
                    station=str(station),
                    gear=_gear(station),
                    net_pulled=pulled,
                )
            )
        yield from lifts
        weather = rng.lognormal(0, 0.25)
        for stock, length, marks in zip(STOCKS, lengths, marked_at, strict=True):
            for fish in np.flatnonzero((rng.random(stock.fish) < stock.catchability * NETS * weather) & (marks >= 0)):
                lift, dead, seen = lifts[rng.integers(NETS)], rng.random() < DEATH_RATE, int(marks[fish])
                pounds = round(
                    0.00062
                    * float(length[fish]) ** 3
                    * rng.lognormal(0, 0.08)
                    * (0.4 if stock.mean_inches > 20 else 1),
                    2,
                )
                weighed = rng.random() < 0.15
                yield Catch(
                    survey=survey,
                    lift=lift.id,
                    species=stock.name,
                    recaptured=bool(seen),
                    mark=f"P{seen}" if seen else "",
                    mark_applied="" if seen or dead else f"P{lift.station}",
                    fate=DEAD if dead else RELEASED_MARKED,
                    length=float(length[fish]),
                    length_unit="in",
                    weight=pounds if weighed else None,
                    weight_unit="lb" if weighed else "",
                    age=max(round(length[fish] - 2.6 + fish % 3 / 2 - 0.5), 1)
                    if weighed and stock.size_groups
                    else None,
                )
                marks[fish] = -1 if dead else seen or int(lift.station)
