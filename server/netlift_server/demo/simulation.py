"""A simulated season, halfway through, and two of earlier years, each with a known true population.

Its layout follows Cooper's (1952) netting of Sugarloaf Lake: 40 stations, 8 nets that move every four nights,
and a mark for each station. The fish are not real, and nor is the lake.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial

import numpy as np

from netlift.records import Catch, CodedRecord, Gear, Lift, Mark, NetSet, Record, Remarks, Species, Station, Survey
from netlift.records.codes import new_id
from netlift.records.days import local_timezone
from netlift.records.fish_list import look_up
from netlift.records.netting import DEAD, RELEASED_MARKED, RELEASED_UNMARKED
from netlift.records.plan import BY_CLASS, EXACT, MARK_RECAPTURE
from netlift.store import Store
from netlift.store.outlines import save_outline
from netlift.store.planning import add_to_plan, first_headline
from netlift_server.demo.invented_lake import RELEASE_POINT, invented_outline
from netlift_server.netting_plan.sites import GRID, Draw, Site, choose_sites

NAME = "Simulated Lake"
STATIONS, NETS, NIGHTS_A_SITE, DAYS_DONE = 40, 8, 4, 21
ROUNDS = 2
ACRES, HECTARES = 180, 72.84
GEARS = ("3-ft trap", "6-ft trap")
DEATH_RATE = 0.01  # of the fish in a net
GROWTH_RATE = 0.27  # von Bertalanffy's K, a year
SHARE_WEIGHED = 0.15
SEED = 1951  # in this season no check fires by chance, and the intervals hold the truth
SITES = Draw(GRID, STATIONS, metres=100, seed=SEED)


@dataclass(frozen=True)
class Stock:
    species: Species  # with its protocol
    fish: int
    catchability: float  # a fish's chance of being caught in one net in one night
    mean_inches: float
    final_inches: float = 0  # the length that growth levels off at, for the species that are aged
    plumpness: float = 1  # its weight for its length, against a bluegill's


STOCKS = (
    Stock(
        Species(code="Bluegill", measuring=BY_CLASS, size_groups=(6, 7), age_structure="scale", age_quota=20),
        fish=9000,
        catchability=0.0008,
        mean_inches=6.6,
        final_inches=10,
    ),
    Stock(
        Species(code="Walleye", measuring=EXACT, asks_sex=True, age_structure="spine", age_quota=5),
        fish=700,
        catchability=0.0028,
        mean_inches=17,
        final_inches=25,
        plumpness=0.55,
    ),
    Stock(
        Species(code="Largemouth bass", measuring=EXACT, asks_tag=True, asks_weight=True),
        fish=450,
        catchability=0.0014,
        mean_inches=13.5,
        plumpness=0.85,
    ),
    Stock(
        Species(code="Black crappie", measuring=EXACT), fish=550, catchability=0.0017, mean_inches=9.3, plumpness=0.88
    ),
    Stock(Species(code="Warmouth"), fish=1200, catchability=0.0013, mean_inches=6.9, plumpness=1.25),
    Stock(Species(code="Rock bass"), fish=600, catchability=0.0012, mean_inches=7.6, plumpness=1.25),
    Stock(Species(code="Northern pike", measuring=EXACT), fish=150, catchability=0.0003, mean_inches=24, plumpness=0.4),
)
PERCH = Species(code="Yellow perch", count_only=True, measuring=EXACT, measure_first=5)
TURTLE = Species(code="Painted turtle", count_only=True)


EXAMPLE_REMARKS = Remarks(
    agency="Example agency",
    remarks="These remarks are an example, and the fish are simulated. A biologist would say here what the numbers "
    "cannot: how the weather and the water affected the netting, and what anglers have reported.",
    recommendations="This recommendation is an example too. Net the lake again in three years, with the same gear and "
    "at the same time of year, so that the catches can be compared.",
)


@dataclass(frozen=True)
class _Netting:
    first_day: date
    stocks: tuple[Stock, ...] = STOCKS
    seed: int = SEED
    first_tag: int = 4000


def add_simulated_season(store: Store, today: date) -> Survey:
    """Its last lifts were yesterday, so today's are the user's to record."""
    netting = _Netting(today - timedelta(DAYS_DONE))
    survey = store.add_survey(_survey(today.year, netting.stocks))
    outline = save_outline(store, NAME, invented_outline(HECTARES))
    add_to_plan(store, _plan(survey.id, choose_sites(outline, SITES)))
    store.add_all(_schedule(survey.id, netting.first_day))
    store.add_all(_records(survey.id, netting))
    store.add(replace(EXAMPLE_REMARKS, id=new_id(), survey=survey.id))
    return survey


def add_earlier_seasons(store: Store, latest: Survey, today: date) -> None:
    """Closed surveys at the same stations and time of year, when the lake held more and smaller fish."""
    plan = store.plan(latest.id)
    for years_ago, abundance, size, first_tag in ((6, 1.3, 0.9, 1000), (3, 1.15, 0.95, 2000)):
        stocks = tuple(
            replace(stock, fish=round(stock.fish * abundance), mean_inches=stock.mean_inches * size) for stock in STOCKS
        )
        first_day = date(today.year - years_ago, today.month, min(today.day, 28)) - timedelta(DAYS_DONE)
        survey = store.add_survey(replace(_survey(today.year - years_ago, stocks), closed=True))
        coded: list[CodedRecord] = [*plan.stations, *plan.marks, *plan.gears, *plan.species]
        store.add_all(replace(record, survey=survey.id) for record in coded)
        store.add_all(_records(survey.id, _Netting(first_day, stocks, SEED + years_ago, first_tag)))


def _survey(year: int, stocks: tuple[Stock, ...]) -> Survey:
    truth = ", ".join(f"{stock.fish:,} {stock.species.code.lower()}" for stock in stocks)
    return Survey(
        name=f"{NAME} {year}",
        lake=NAME,
        year=year,
        area=ACRES,
        area_unit="acre",
        timezone=local_timezone(),
        gears=GEARS,
        asks_depth=True,
        method=first_headline(MARK_RECAPTURE),
        simulated=True,
        release_latitude=RELEASE_POINT.latitude,
        release_longitude=RELEASE_POINT.longitude,
        note=f"Simulated data, in a lake whose outline is invented. The true population is {truth}.",
    )


def _gear(station: int) -> str:
    return GEARS[(station - 1) // 5 % 2]


def _plan(survey: str, sites: list[Site]) -> Iterator[CodedRecord]:
    for number, site in enumerate(sites, 1):
        yield Station(
            survey=survey,
            code=str(number),
            area=site.half,
            gear=_gear(number),
            latitude=site.position.latitude,
            longitude=site.position.longitude,
            drawn_from=SITES.in_words(),
        )
        yield Mark(survey=survey, code=f"P{number}", station=str(number), description="fin punch")
    for gear in GEARS:
        yield Gear(survey=survey, code=gear)
    for species in [*(stock.species for stock in STOCKS), PERCH, TURTLE]:
        yield replace(species, survey=survey, scientific_name=look_up(species.code).scientific_name, length_unit="in")


@dataclass
class _Fish:
    number: int
    inches: float
    mark: str = ""  # the punch or the tag number; blank while it is unmarked
    dead: bool = False


def _records(survey: str, netting: _Netting) -> Iterator[Record]:
    rng = np.random.default_rng(netting.seed)
    populations = {stock: _population(stock, rng) for stock in netting.stocks}
    envelopes = _Envelopes()
    for day in range(DAYS_DONE):
        lifts = [_lift(survey, netting.first_day, day, net) for net in range(NETS)]
        yield from lifts
        for lift in lifts:
            yield from _bycatch(lift, rng)
        weather = rng.lognormal(0, 0.25)
        for stock, population in populations.items():
            netted = rng.random(stock.fish) < stock.catchability * NETS * weather
            for number in np.flatnonzero(netted):
                fish = population[number]
                if not fish.dead:
                    catch = _handle(fish, stock, lifts[rng.integers(NETS)], netting.first_tag, rng)
                    yield envelopes.sample(_measured(catch, fish, stock, rng), fish, stock)


def _population(stock: Stock, rng: np.random.Generator) -> list[_Fish]:
    lengths = np.round(rng.normal(stock.mean_inches, stock.mean_inches / 8, stock.fish), 1)
    return [_Fish(number, float(inches)) for number, inches in enumerate(lengths)]


def _station(day: int, net: int) -> int:
    """Where a net is lifted on a day."""
    sites = STATIONS // NETS  # each net moves round its own stations
    nights = day + net % 3  # staggered, so that the nets do not all move on one morning
    return net * sites + nights // NIGHTS_A_SITE % sites + 1


def _schedule(survey: str, first_day: date) -> Iterator[NetSet]:
    """The sets of the whole season. Those up to yesterday were made, and the rest are planned."""
    sets_a_net = ROUNDS * STATIONS // NETS
    for net in range(NETS):
        stays = itertools.groupby(itertools.count(), key=partial(_station, net=net))
        for station, own_days in itertools.islice(stays, sets_a_net):
            lift_days = list(own_days)
            set_on = lift_days[0] - 1
            yield NetSet(
                survey=survey,
                day=first_day + timedelta(set_on),
                station=str(station),
                gear=_gear(station),
                planned=set_on >= DAYS_DONE,
                net_number=net // len(GEARS) + 1,
                planned_nights=len(lift_days),
            )


def _lift(survey: str, first_day: date, day: int, net: int) -> Lift:
    station = _station(day, net)
    return Lift(
        survey=survey,
        day=first_day + timedelta(day),
        station=str(station),
        gear=_gear(station),
        depth=4 + station % 5,
        depth_unit="ft",
        net_pulled=_station(day + 1, net) != station,
    )


def _bycatch(lift: Lift, rng: np.random.Generator) -> Iterator[Catch]:
    """The species that are only counted. The first perch of a lift are measured, and the rest are one entry."""
    released = Catch(survey=lift.survey, lift=lift.id, fate=RELEASED_UNMARKED)
    perch = int(rng.poisson(rng.gamma(2, 3)))
    measured = min(perch, PERCH.measure_first or perch)
    for inches in rng.normal(7, 0.9, measured):
        yield replace(released, id=new_id(), species=PERCH.code, length=round(float(inches), 1), length_unit="in")
    for species, count in ((PERCH, perch - measured), (TURTLE, int(rng.poisson(0.3)))):
        if count:
            yield replace(released, id=new_id(), species=species.code, count=count)


def _handle(fish: _Fish, stock: Stock, lift: Lift, first_tag: int, rng: np.random.Generator) -> Catch:
    """Record a netted fish, and update it: it either dies, or goes back with a mark."""
    fish.dead = rng.random() < DEATH_RATE
    is_recapture, is_tagged = bool(fish.mark), stock.species.asks_tag
    if not is_recapture and not fish.dead:
        fish.mark = str(first_tag + fish.number) if is_tagged else f"P{lift.station}"
    punch = "" if is_tagged else fish.mark
    return Catch(
        survey=lift.survey,
        lift=lift.id,
        species=stock.species.code,
        recaptured=is_recapture,
        mark=punch if is_recapture else "",
        mark_applied="" if is_recapture else punch,
        tag=fish.mark if is_tagged else "",
        fate=DEAD if fish.dead else RELEASED_MARKED,
    )


def _measured(catch: Catch, fish: _Fish, stock: Stock, rng: np.random.Generator) -> Catch:
    """With what the protocol asks for. The crew also measures and weighs a few of every species, for standing crop."""
    species = stock.species
    if species.asks_weight or rng.random() < SHARE_WEIGHED:
        pounds = round(0.00062 * fish.inches**3 * rng.lognormal(0, 0.08) * stock.plumpness, 2)
        catch = replace(catch, length=fish.inches, length_unit="in", weight=pounds, weight_unit="lb")
    elif species.measuring == BY_CLASS:
        catch = replace(catch, length=math.floor(fish.inches) + 0.5, length_class=1, length_unit="in")
    elif species.measuring == EXACT:
        catch = replace(catch, length=fish.inches, length_unit="in")
    if species.asks_sex:
        is_female = fish.inches + fish.number % 5 - 2 > stock.mean_inches + 1  # females run larger
        catch = replace(catch, sex="F" if is_female else "M")
    return catch


class _Envelopes:
    """The samples taken for ageing, from new fish until their inch class has its quota."""

    def __init__(self) -> None:
        self._taken = Counter[tuple[str, int]]()

    def sample(self, catch: Catch, fish: _Fish, stock: Stock) -> Catch:
        """A real lab would not have read them yet. These have their ages, so that the demo can show some."""
        inch_class = (catch.species, math.floor(fish.inches))
        if catch.recaptured or self._taken[inch_class] >= (stock.species.age_quota or 0):
            return catch
        self._taken[inch_class] += 1
        share_grown = min(fish.inches / stock.final_inches, 0.93)
        years = -math.log(1 - share_grown) / GROWTH_RATE
        age = max(round(years + fish.number % 3 / 2 - 0.5), 1)  # varied, so that the ages overlap in length
        return replace(catch, envelope=f"SIM-{self._taken.total()}", age=age)
