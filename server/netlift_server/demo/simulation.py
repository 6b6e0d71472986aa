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
from netlift.records.plan import MARK_RECAPTURE
from netlift.store import Store
from netlift.store.planning import add_to_plan, first_headline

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
        method=first_headline(MARK_RECAPTURE),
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


@dataclass
class _Fish:
    number: int
    inches: float
    marked_at: str = ""  # the station; blank while it is unmarked
    dead: bool = False


def _netting(survey: str, first_day: date) -> Iterator[Record]:
    rng = np.random.default_rng(1951)
    populations = {stock: _population(stock, rng) for stock in STOCKS}
    for day in range(DAYS_DONE):
        lifts = [_lift(survey, first_day, day, net) for net in range(NETS)]
        yield from lifts
        weather = rng.lognormal(0, 0.25)
        for stock, population in populations.items():
            netted = rng.random(stock.fish) < stock.catchability * NETS * weather
            for number in np.flatnonzero(netted):
                fish = population[number]
                if not fish.dead:
                    yield _handle(fish, stock, lifts[rng.integers(NETS)], rng)


def _population(stock: Stock, rng: np.random.Generator) -> list[_Fish]:
    lengths = np.round(rng.normal(stock.mean_inches, stock.mean_inches / 8, stock.fish), 1)
    return [_Fish(number, float(inches)) for number, inches in enumerate(lengths)]


def _lift(survey: str, first_day: date, day: int, net: int) -> Lift:
    sites = STATIONS // NETS  # each net moves round its own stations
    nights = day + net % 3  # staggered, so that the nets do not all move on one morning
    station = net * sites + nights // NIGHTS_A_SITE % sites + 1
    pulled = (nights + 1) % NIGHTS_A_SITE == 0
    return Lift(
        survey=survey, day=first_day + timedelta(day), station=str(station), gear=_gear(station), net_pulled=pulled
    )


def _handle(fish: _Fish, stock: Stock, lift: Lift, rng: np.random.Generator) -> Catch:
    """Record a netted fish, and update it: it either dies, or goes back with a mark."""
    fish.dead = rng.random() < DEATH_RATE
    slenderness = 0.4 if stock.mean_inches > 20 else 1  # a pike is light for its length
    pounds = round(0.00062 * fish.inches**3 * rng.lognormal(0, 0.08) * slenderness, 2)
    weighed = rng.random() < 0.15
    age = None
    if weighed and stock.size_groups:
        # About a year for each inch, varied by up to half a year so that the ages overlap in length.
        age = max(round(fish.inches - 2.6 + fish.number % 3 / 2 - 0.5), 1)
    mark_seen, mark_applied = "", ""
    if fish.marked_at:
        mark_seen = f"P{fish.marked_at}"
    elif not fish.dead:
        fish.marked_at = lift.station
        mark_applied = f"P{lift.station}"
    return Catch(
        survey=lift.survey,
        lift=lift.id,
        species=stock.name,
        recaptured=bool(mark_seen),
        mark=mark_seen,
        mark_applied=mark_applied,
        fate=DEAD if fish.dead else RELEASED_MARKED,
        length=fish.inches,
        length_unit="in",
        weight=pounds if weighed else None,
        weight_unit="lb" if weighed else "",
        age=age,
    )
