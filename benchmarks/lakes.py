"""Simulated surveys with a known truth, for the study and for the tests."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from netlift.records import Catch, Lift, Mark, Plan, RecordedLift, Season, Species, Station, Survey

DAY_TO_DAY = 0.5  # sd of the logarithm of the daily capture probability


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


@dataclass(frozen=True)
class Faults:
    """Each is off by default."""

    stays_in_area: float = 0.0  # chance that a fish is caught in its own half of the lake
    homes: float = 0.0  # chance that a marked fish is caught at the station that marked it
    large_fish_favoured: float = 1.0
    arrivals: float = 0.0  # unmarked fish that enter each day, as a share of the population
    odd_stations_pocket: float = 0.0  # share of the fish that live at the odd stations, and are caught more readily


STATIONS, FISH, DAYS = 12, 2000, 20


def netted_season(rng: np.random.Generator, faults: Faults) -> Season:
    """2,000 bluegills, 12 stations in two areas with a mark each, two size groups, and 20 days."""
    fish = FISH + round(FISH * faults.arrivals * DAYS)
    arrives = np.concatenate([np.zeros(FISH), rng.integers(1, DAYS + 1, fish - FISH)])
    large, half = rng.random(fish) < 0.5, rng.integers(2, size=fish)
    in_pocket = rng.random(fish) < faults.odd_stations_pocket
    chance = 0.02 * np.where(large, faults.large_fish_favoured, 1) * np.where(in_pocket, 3, 1)
    draw = rng.dirichlet(np.full(STATIONS, 8))  # some stations simply catch more
    marked_at, recorded_lifts = np.zeros(fish, dtype=int), []
    for day in range(DAYS):
        lifts = [Lift(day=date(2026, 5, 1) + timedelta(day), station=str(s)) for s in range(1, STATIONS + 1)]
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
                    length=7 if large[one] else 5,
                )
            )
            marked_at[one] = marked_at[one] or station + 1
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
}
