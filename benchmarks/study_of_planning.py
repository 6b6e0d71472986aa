"""How often the planner's range holds the day on which a simulated survey is first said to have reached its target."""

import math

import numpy as np

from benchmarks.lakes import DAY_TO_DAY, UNEVEN, marking_counts, removal_counts
from benchmarks.reporting import print_table
from benchmarks.scoring import TARGET, share
from benchmarks.study_of_forecasts import days_it_took
from netlift.estimators.futures import HORIZON
from netlift.estimators.methods import METHODS
from netlift.estimators.planning import Guess, days_needed

SURVEYS = 400
REMOVAL_SWING = 0.15
# Method, fish, daily capture probability, how uneven the days are, and the log sd of the guess's error.
CASES = (
    ("likelihood", 300, 0.03, 0, 0),
    ("likelihood", 2000, 0.01, 0, 0),
    ("likelihood", 2000, 0.01, UNEVEN, 0),
    ("likelihood", 2000, 0.01, 0, 0.35),
    ("schnabel-chapman", 14_000, 0.004, 0, 0),
    ("likelihood", 8000, 0.04, UNEVEN, 0),
    ("leslie", 3000, 0.06, 0, 0),
    ("leslie", 1000, 0.08, 0, 0.35),
    ("carle-strub", 400, 0.2, 0, 0),
)


def planning_trial(name: str, fish: int, p: float, uneven: float, error: float, surveys: int) -> tuple[str, float]:
    """The planner's range, and the share of surveys that it held. The guess's limits allow for its error."""
    method, rng = METHODS[name], np.random.default_rng(6)
    swing = DAY_TO_DAY if method.uses_marks else REMOVAL_SWING
    stretch = math.exp(1.96 * error)
    daily_catch = fish * p * math.exp(swing**2 / 2)  # the mean of a log-normal number
    guess = Guess(fish=fish, fewest_fish=fish / stretch, most_fish=fish * stretch, daily_catch=daily_catch)
    plan = days_needed(method, guess, TARGET)
    fewest, most = plan.fewest or HORIZON + 1, plan.most or HORIZON + 1
    held = []
    for _ in range(surveys):
        true_fish = round(fish * rng.lognormal(0, error))
        true_p = p * fish / true_fish  # the catch was guessed rightly
        if method.uses_marks:
            season: tuple[list[int], ...] = marking_counts(rng, true_fish, true_p, HORIZON, uneven)
        else:
            season = (removal_counts(rng, true_fish, true_p, HORIZON, swing),)
        held.append(fewest <= days_it_took(method, season, 0) <= most)
    return f"{fewest} to {plan.most or f'over {HORIZON}'}", share(held)


def _row(name: str, fish: int, p: float, uneven: float, error: float) -> list[str]:
    days, held = planning_trial(name, fish, p, uneven, error, SURVEYS)
    return [
        name,
        f"{fish:,}, {p}",
        "uneven" if uneven else "even",
        f"sd {error}" if error else "right",
        days,
        f"{held:.0%}",
    ]


def main() -> None:
    header = ["Method", "N, p", "Days", "Guess", "Range (days)", "Held the day"]
    print_table("The planner", header, (_row(*case) for case in CASES))
