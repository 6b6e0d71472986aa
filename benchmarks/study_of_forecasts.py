"""How often the forecast's range holds the day on which the target is first said to be reached."""

from statistics import median

import numpy as np

from benchmarks.lakes import UNEVEN, history_counts, marking_counts, removal_counts
from benchmarks.reporting import print_table
from benchmarks.scoring import TARGET, as_counts, share
from netlift.estimators.forecasting import forecast_days
from netlift.estimators.futures import HORIZON
from netlift.estimators.methods import METHODS, Method, Needs
from netlift.estimators.settings import Settings
from netlift.estimators.stopping import days_reached

SURVEYS = 200
DAYS_AT_A_TIME = 20
# Method, fish, daily capture probability, the day on which the forecast is made, and how uneven the days are.
CASES = (
    ("schnabel-chapman", 2000, 0.01, 10),
    ("schnabel-chapman", 14_000, 0.004, 12),
    ("schnabel-chapman", 300, 0.03, 6),
    ("schumacher", 2000, 0.01, 10),
    ("likelihood", 2000, 0.01, 10),
    ("likelihood", 300, 0.03, 6),
    ("likelihood", 2000, 0.01, 10, UNEVEN),
    ("likelihood", 8000, 0.04, 4, UNEVEN),
    ("unequal", 2000, 0.03, 8),
    ("leslie", 3000, 0.06, 8),
    ("delury", 3000, 0.06, 8),
    ("carle-strub", 400, 0.2, 3),
)


def _season(
    method: Method, rng: np.random.Generator, fish: int, p: float, days: int, uneven: float
) -> tuple[list[int], ...]:
    if Needs.CAPTURE_HISTORY in method.needs:
        return history_counts(rng, fish, p, days, spread=0.5)
    if method.uses_marks:
        return marking_counts(rng, fish, p, days, uneven)
    return (removal_counts(rng, fish, p, days),)


def days_it_took(method: Method, season: tuple[list[int], ...], today: int) -> int:
    """A stretch of days at a time, since most surveys stop long before the horizon."""
    for start in range(today, today + HORIZON, DAYS_AT_A_TIME):
        counts = as_counts(*(column[: start + DAYS_AT_A_TIME] for column in season))
        later = days_reached(method, [counts], Settings(first_wanted=start), TARGET)[start:]
        if later.any():
            return start - today + int(later.argmax()) + 1
    return HORIZON + 1


def forecast_trials(
    name: str, fish: int, p: float, today: int, uneven: float = 0, *, trials: int
) -> list[tuple[bool, int]]:
    """For each forecast that was made: whether its range held the day, and how many days wide it was."""
    method, rng, outcomes = METHODS[name], np.random.default_rng(4), []
    for _ in range(trials):
        season = _season(method, rng, fish, p, today + HORIZON, uneven)
        forecast = forecast_days(method, [as_counts(*(column[:today] for column in season))], Settings(), TARGET)
        if forecast.status in ("ahead", "out_of_reach"):
            fewest, most = (days or HORIZON + 1 for days in (forecast.fewest_days, forecast.most_days))
            outcomes.append((fewest <= days_it_took(method, season, today) <= most, most - fewest))
    return outcomes


def _row(name: str, fish: int, p: float, today: int, uneven: float = 0) -> list[str]:
    held, widths = zip(*forecast_trials(name, fish, p, today, uneven, trials=SURVEYS), strict=True)
    design = f"{fish:,}, {p}{', uneven' if uneven else ''}"
    return [name, design, str(today), str(len(held)), f"{share(held):.0%}", f"{median(widths):.0f}"]


def main() -> None:
    header = ["Method", "N, p", "Made on day", "Forecasts", "Held the day", "Median span (days)"]
    print_table("The forecast", header, (_row(*case) for case in CASES))
