"""Simulated surveys with a known truth, for the study and for the tests."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from netlift.records import Catch, Lift, Mark, Plan, RecordedLift, Season, Species, Station, Survey
from netlift.records.netting import RELEASED_MARKED, REMOVED
from netlift.records.plan import MARK_RECAPTURE
from netlift.records.plan import REMOVAL as BY_REMOVAL

DAY_TO_DAY = 0.5  # sd of the logarithm of the daily capture probability
UNEVEN = 0.3  # the same, of the marked fish's alone, in a survey with uneven days
FIRST_DAY = date(2026, 5, 1)


class Design(NamedTuple):
    fish: int
    p: float  # a fish's daily capture probability
    days: int

    def __str__(self) -> str:
        return f"{self.fish:,}, {self.p}, {self.days}"


MARKING = (
    Design(300, 0.03, 8),
    Design(500, 0.15, 10),
    Design(2000, 0.01, 14),
    Design(14_000, 0.004, 43),
    Design(8000, 0.04, 11),
)
REMOVAL = (Design(1000, 0.08, 10), Design(6000, 0.3, 9))


def marking_counts(
    rng: np.random.Generator, fish: int, p: float, days: int, uneven: float = 0.0, spread: float = 0.0
) -> tuple[list[int], list[int]]:
    """Caught and recaptures by day.

    `uneven` is the log sd of how catchable marked fish are from day to day, beside unmarked ones.
    `spread` is the log sd of catchability from fish to fish, which lasts all season.
    """
    classes = np.exp(spread * np.array([-1.4, -0.53, 0, 0.53, 1.4]))
    unmarked, marked = np.diff(np.linspace(0, fish, 6).astype(int)), np.zeros(5, dtype=int)
    caught, recaptures = [], []
    for _ in range(days):
        chance = p * rng.lognormal(0, DAY_TO_DAY) * classes
        new = rng.binomial(unmarked, np.minimum(chance, 1))
        old = rng.binomial(marked, np.minimum(chance * rng.lognormal(0, uneven), 1))
        unmarked, marked = unmarked - new, marked + new
        caught.append(int(new.sum() + old.sum()))
        recaptures.append(int(old.sum()))
    return caught, recaptures


def removal_counts(rng: np.random.Generator, fish: int, p: float, days: int, swing: float = 0.15) -> list[int]:
    caught: list[int] = []
    for _ in range(days):
        caught.append(int(rng.binomial(fish - sum(caught), min(p * rng.lognormal(0, swing), 1))))
    return caught


def history_counts(
    rng: np.random.Generator, fish: int, p: float, days: int, spread: float
) -> tuple[list[int], list[int], list[int]]:
    """Caught, recaptures and repeat recaptures by day. Each fish's catchability is log-normal, with sd `spread`."""
    catchability, times_caught = rng.lognormal(0, spread, fish), np.zeros(fish, dtype=int)
    caught, recaptures, repeats = [], [], []
    for _ in range(days):
        in_nets = rng.random(fish) < p * rng.lognormal(0, DAY_TO_DAY) * catchability
        caught_before = times_caught[in_nets]
        caught.append(len(caught_before))
        recaptures.append(int((caught_before >= 1).sum()))
        repeats.append(int((caught_before >= 2).sum()))
        times_caught[in_nets] += 1
    return caught, recaptures, repeats


def sized_season(
    rng: np.random.Generator,
    groups: list[tuple[int, float]],
    days: int,
    new_measured: float,
    recaptures_measured: float,
) -> Season:
    """A lift a day. Each size group is its fish and their daily capture probability, from the shortest up."""
    lengths = [4.0 + index for index in range(len(groups))]
    marked, recorded_lifts = [0] * len(groups), []
    for day in range(days):
        lift, weather, catches = Lift(day=FIRST_DAY + timedelta(day)), rng.lognormal(0, DAY_TO_DAY), []
        for index, (fish, p) in enumerate(groups):
            new, old = rng.binomial([fish - marked[index], marked[index]], min(p * weather, 1)).tolist()
            marked[index] += new
            for recaptured, caught, chance in ((False, new, new_measured), (True, old, recaptures_measured)):
                measured = int(rng.binomial(caught, chance))
                for length, count in ((lengths[index], measured), (None, caught - measured)):
                    if count:
                        catches.append(
                            Catch(lift=lift.id, species="Bluegill", count=count, recaptured=recaptured, length=length)
                        )
        recorded_lifts.append(RecordedLift(lift, tuple(catches)))
    species = Species(code="Bluegill", size_groups=tuple(lengths[1:]))
    plan = Plan(Survey(name="Simulated", method="likelihood"), (), (species,), ())
    return Season(plan=plan, recorded_lifts=tuple(recorded_lifts))


def falling_season(rng: np.random.Generator, fish: int, p: float, days: int, fall: float, *, marking: bool) -> Season:
    """A lift a day. The capture probability loses the share `fall` each day, and swings with sd 0.15."""
    handled, recorded_lifts = 0, []
    fate = RELEASED_MARKED if marking else REMOVED
    for day in range(days):
        lift = Lift(day=FIRST_DAY + timedelta(day))
        chance = p * (1 - fall) ** day * rng.lognormal(0, 0.15)
        new, old = rng.binomial([fish - handled, handled if marking else 0], chance).tolist()
        handled += new
        catches = tuple(
            Catch(lift=lift.id, species="Bluegill", count=count, recaptured=recaptured, fate=fate)
            for recaptured, count in ((False, new), (True, old))
            if count
        )
        recorded_lifts.append(RecordedLift(lift, catches))
    survey = Survey(name="Simulated", design=MARK_RECAPTURE if marking else BY_REMOVAL)
    return Season(plan=Plan(survey, (), (Species(code="Bluegill"),), ()), recorded_lifts=tuple(recorded_lifts))


@dataclass(frozen=True)
class Faults:
    """Each is off by default."""

    stays_in_area: float = 0.0  # chance that a fish is caught in its own half of the lake
    homes: float = 0.0  # chance that a marked fish is caught at the station that marked it
    large_fish_favoured: float = 1.0
    arrivals: float = 0.0  # unmarked fish that enter each day, as a share of the population
    odd_stations_pocket: float = 0.0  # share of the fish that live at the odd stations, and are caught more readily
    # The log sd of catchability from fish to fish. When it is given, even as 0, the crew records repeat recaptures.
    spread: float | None = None


STATIONS, FISH, DAYS = 12, 2000, 20


def netted_season(rng: np.random.Generator, faults: Faults) -> Season:
    """2,000 bluegills, 12 stations in two areas with a mark each, two size groups, and 20 days."""
    fish = FISH + round(FISH * faults.arrivals * DAYS)
    arrives = np.concatenate([np.zeros(FISH), rng.integers(1, DAYS + 1, fish - FISH)])
    large, half = rng.random(fish) < 0.5, rng.integers(2, size=fish)
    in_pocket = rng.random(fish) < faults.odd_stations_pocket
    chance = 0.02 * np.where(large, faults.large_fish_favoured, 1) * np.where(in_pocket, 3, 1)
    if faults.spread is not None:
        chance = chance * rng.lognormal(0, faults.spread, fish)
    times_caught = np.zeros(fish, dtype=int)
    draw = rng.dirichlet(np.full(STATIONS, 8))  # some stations simply catch more
    marked_at, recorded_lifts = np.zeros(fish, dtype=int), []
    for day in range(DAYS):
        lifts = [Lift(day=FIRST_DAY + timedelta(day), station=str(s)) for s in range(1, STATIONS + 1)]
        catches: list[list[Catch]] = [[] for _ in lifts]
        caught = np.flatnonzero((rng.random(fish) < chance * rng.lognormal(0, 0.3)) & (arrives <= day))
        for one, station in zip(caught, rng.choice(STATIONS, len(caught), p=draw), strict=True):
            if rng.random() < faults.stays_in_area:
                station = station % (STATIONS // 2) + half[one] * STATIONS // 2
            if in_pocket[one]:
                station -= station % 2
            if marked_at[one] and rng.random() < faults.homes:
                station = marked_at[one] - 1
            seen = f"M{marked_at[one]}" if marked_at[one] else ""
            catches[station].append(
                Catch(
                    lift=lifts[station].id,
                    species="Bluegill",
                    recaptured=bool(seen),
                    mark=seen,
                    caught_before=min(int(times_caught[one]), 2) if seen and faults.spread is not None else None,
                    length=7 if large[one] else 5,
                )
            )
            marked_at[one] = marked_at[one] or station + 1
            times_caught[one] += 1
        recorded_lifts += [RecordedLift(lift, tuple(entries)) for lift, entries in zip(lifts, catches, strict=True)]
    numbers = range(1, STATIONS + 1)
    plan = Plan(
        Survey(name="Simulated"),
        tuple(Station(code=str(s), area="West" if s <= STATIONS / 2 else "East") for s in numbers),
        (Species(code="Bluegill", size_groups=(6,)),),
        tuple(Mark(code=f"M{s}", station=str(s)) for s in numbers),
    )
    return Season(plan=plan, recorded_lifts=tuple(recorded_lifts))


PLANTED = {
    "Mixing": Faults(stays_in_area=0.6),
    "Homing": Faults(homes=0.15),
    "Size selectivity": Faults(large_fish_favoured=1.8),
    "Closure": Faults(arrivals=0.15),
    "Coverage": Faults(odd_stations_pocket=0.15),
    "Unequal catchability": Faults(spread=0.7),
}
