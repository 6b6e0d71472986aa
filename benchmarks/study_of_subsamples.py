"""Simulated surveys in which fish are weighed and aged by quota, and in which stations and days differ."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from benchmarks.reporting import print_table
from netlift.analysis.catch_rates import catch_rates
from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.ages import ages_of
from netlift.analysis.fishery.crop import standing_crop_of
from netlift.records import Catch, Lift, RecordedLift, Season, Species, Survey
from netlift.records.season import Plan

SEED = 1971
SURVEYS = 200
FISH, DAYS = 3000, 8
SURVIVAL, FIRST_AGE, AGE_SHOWN = 0.5, 2, 4
LARGE_FROM = 6  # inches
DAILY_CHANCE = 0.04  # of catching a small fish


class Trial(NamedTuple):
    truth: float
    value: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Design:
    name: str
    quota: int  # weighed and aged in each inch class
    size_groups: tuple[float, ...] = ()  # with these, the large fish are twice as catchable
    measured_a_lift: int = FISH  # of the unmarked fish; every recapture is measured


DESIGNS = (
    Design("10 an inch", 10),
    Design("5 an inch", 5),
    Design("10 an inch, two size groups", 10, (LARGE_FROM,)),
    Design("10 an inch, 30 measured a lift", 10, measured_a_lift=30),
)


def _survey(design: Design, random: np.random.Generator) -> dict[str, Trial]:
    ages = FIRST_AGE - 1 + random.geometric(1 - SURVIVAL, FISH)
    lengths = np.round(11 * (1 - np.exp(-0.22 * ages)) * random.lognormal(0, 0.09, FISH), 1)
    weights = 0.0007 * lengths**3 * random.lognormal(0, 0.12, FISH)
    chance = np.full(FISH, DAILY_CHANCE)
    if design.size_groups:
        chance[lengths >= LARGE_FROM] *= 2
    marked, sampled, lifts = set[int](), Counter[int](), []
    for day in range(1, DAYS + 1):
        lift, catches, measured = Lift(day=day), [], 0
        for fish in random.permutation(np.flatnonzero(random.random(FISH) < chance)).tolist():
            values: dict[str, Any] = {"length": float(lengths[fish])}
            if fish not in marked:
                measured += 1
                if measured > design.measured_a_lift:
                    values = {}
                elif sampled[int(lengths[fish])] < design.quota:
                    sampled[int(lengths[fish])] += 1
                    values |= {"weight": float(weights[fish]), "age": int(ages[fish])}
            catches.append(Catch(lift=lift.id, species="Bluegill", recaptured=fish in marked, **values))
            marked.add(fish)
        lifts.append(RecordedLift(lift, tuple(catches)))

    species = Species(code="Bluegill", size_groups=design.size_groups)
    analysis = Analysis.of(Season(Plan(Survey(name="Simulated"), species=(species,)), tuple(lifts)), "likelihood")
    crop, found = standing_crop_of(analysis, species)[0].crop, ages_of(analysis, species)
    assert crop and crop.weight and found
    survival = found.survival("chapman-robson", FIRST_AGE)
    at_age = next(each for each in found.lengths if each.age == AGE_SHOWN)
    weight = crop.weight
    return {
        "Standing crop": Trial(weights.sum(), weight.value, weight.lower or 0, weight.upper or np.inf),
        f"Mean length at age {AGE_SHOWN}": _normal(
            lengths[ages == AGE_SHOWN].mean(), at_age.mean, at_age.standard_error
        ),
        "Survival": _normal(SURVIVAL, survival.survival or 0, survival.standard_error),
    }


def _normal(truth: float, value: float, error: float | None) -> Trial:
    margin = 1.96 * (error or 0)
    return Trial(truth, value, value - margin, value + margin)


def _netting(stations: int, days: int, sd_stations: float, sd_days: float, random: np.random.Generator) -> Trial:
    usual = 10  # fish a net-night
    at_station = random.lognormal(-(sd_stations**2) / 2, sd_stations, stations)
    on_day = random.lognormal(-(sd_days**2) / 2, sd_days, days)
    lifts = []
    for (day, station), fish in np.ndenumerate(random.poisson(usual * np.outer(on_day, at_station))):
        lift = Lift(day=day + 1, station=str(station))
        lifts.append(RecordedLift(lift, (Catch(lift=lift.id, count=int(fish)),) if fish else ()))
    (rate,) = catch_rates(Season(Plan(Survey(name="Simulated")), tuple(lifts)), Species(code=""))
    lower, upper = rate.limits()
    return Trial(usual, rate.per_effort, lower or 0, upper or np.inf)


def _held_and_bias(trials: Sequence[Trial]) -> str:
    held = fmean(each.lower <= each.truth <= each.upper for each in trials)
    bias = fmean(each.value / each.truth - 1 for each in trials)
    return f"{held:.0%}, {bias:+.1%}"


def main() -> None:
    random = np.random.default_rng(SEED)
    rows = []
    for design in DESIGNS:
        surveys = [_survey(design, random) for _ in range(SURVEYS)]
        figures = list(surveys[0])
        rows.append([design.name, *(_held_and_bias([each[figure] for each in surveys]) for figure in figures)])
    print_table("Weighed and aged by quota: held, bias", ["Quota", *figures], rows)

    effects = {"Neither": (0, 0), "Stations": (0.5, 0), "Days": (0, 0.5), "Both": (0.5, 0.5)}
    rows = []
    for stations, days in ((10, 10), (4, 15), (12, 4)):
        cells = [
            _held_and_bias([_netting(stations, days, sd_stations, sd_days, random) for _ in range(2 * SURVEYS)])
            for sd_stations, sd_days in effects.values()
        ]
        rows.append([f"{stations} stations, {days} days", *cells])
    print_table("Catch per effort where stations or days differ: held, bias", ["Netting", *effects], rows)
