"""How much netting a target precision will take, before any fish is caught.

Whole seasons are simulated from a guess of the lake. Each goes on until the rule for a real survey says to stop.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from netlift.estimators.counts import Array, Counts, marks_at_large
from netlift.estimators.daily_estimates import ENOUGH_RECAPTURES
from netlift.estimators.futures import HORIZON
from netlift.estimators.methods import METHODS, Method, Needs
from netlift.estimators.petersen import fewest_likely_recaptures, hypergeometric_limits
from netlift.estimators.quantiles import normal_quantile
from netlift.estimators.settings import Settings
from netlift.estimators.stopping import days_reached

SEASONS = 100
_RANGE = (0.05, 0.5, 0.95)
_DAYS_AT_A_TIME = 15  # most seasons stop long before the horizon, and later days are slow to judge

# Standard deviations of a logarithm. Nobody knows them beforehand, so each season draws its own between these limits.
_WEATHER = (0.1, 0.6)  # of the chance of capture, from day to day
_UNEVEN_DAYS = (0.0, 0.5)  # of the marked fish's chance, beside that of the unmarked


@dataclass(frozen=True, kw_only=True)
class Guess:
    """`fewest_fish` and `most_fish` are taken as 95% limits."""

    fish: float
    fewest_fish: float
    most_fish: float
    daily_catch: float  # on an average day, before any fish is removed


@dataclass(frozen=True)
class DaysNeeded:
    """Nine seasons in ten take from `fewest` to `most` netting days. None is beyond the horizon."""

    fewest: int | None
    likely: int | None
    most: int | None


def days_needed(method: Method, guess: Guess, target: float) -> DaysNeeded:
    if method.uses_marks and (not method.pools_days or Needs.CAPTURE_HISTORY in method.needs):
        method = METHODS["likelihood"]  # the simulated seasons have no recapture run, and no capture histories
    rng = np.random.default_rng(0)  # the same guess always gives the same plan
    days = []
    for fish in _populations(guess):
        season = _season(rng, fish, guess.daily_catch, marking=method.uses_marks)
        days.append(_days_until_reached(method, season, target))
    fewest, likely, most = (int(d) if d <= HORIZON else None for d in np.quantile(days, _RANGE, method="nearest"))
    return DaysNeeded(fewest, likely, most)


def _populations(guess: Guess) -> list[int]:
    """One for each season, at evenly spaced quantiles. Each side of the guess is half of a log-normal curve."""
    populations = []
    for season in range(SEASONS):
        deviation = normal_quantile((season + 0.5) / SEASONS) / normal_quantile(0.975)
        limit = guess.most_fish if deviation > 0 else guess.fewest_fish
        populations.append(max(round(guess.fish * (limit / guess.fish) ** abs(deviation)), 1))
    return populations


def _swings(rng: np.random.Generator, limits: tuple[float, float]) -> Array:
    """A multiplier for each day, with a mean of 1."""
    spread = rng.uniform(*limits)
    return rng.lognormal(-(spread**2) / 2, spread, HORIZON)


def _season(rng: np.random.Generator, fish: int, daily_catch: float, *, marking: bool) -> tuple[Array, Array]:
    """The unmarked fish and the recaptures of each day. Every new fish is marked, or else removed."""
    chance = daily_catch / fish * _swings(rng, _WEATHER)
    chance_if_marked = chance * _swings(rng, _UNEVEN_DAYS)
    unmarked, recaptures, handled = np.zeros(HORIZON), np.zeros(HORIZON), 0
    for day in range(HORIZON):
        unmarked[day] = rng.binomial(fish - handled, min(chance[day], 1))
        if marking:
            recaptures[day] = rng.binomial(handled, min(chance_if_marked[day], 1))
        handled += int(unmarked[day])
    return unmarked, recaptures


def _days_until_reached(method: Method, season: tuple[Array, Array], target: float) -> int:
    """HORIZON + 1 if it is not reached."""
    for start in range(0, HORIZON, _DAYS_AT_A_TIME):
        unmarked, recaptures = (daily[: start + _DAYS_AT_A_TIME] for daily in season)
        none = np.zeros(len(unmarked))
        marked = unmarked if method.uses_marks else none
        counts = Counts(
            unmarked=unmarked,
            recaptures=recaptures,
            marked=marked,
            at_large=marks_at_large(marked, none),
            effort=np.ones(len(unmarked)),
            effort_catch=unmarked,
            other_effort=none,
            let_go_earlier=none,
        )
        reached = days_reached(method, [counts], Settings(first_wanted=start), target)[start:]
        if reached.any():
            return start + int(reached.argmax()) + 1
    return HORIZON + 1


def fish_to_examine(fish: int, marks: int, target: float, chance: float) -> int | None:
    """The catch C of one recapture run that has this chance of a Petersen-Chapman interval within the target.

    More recaptures give a narrower interval, so it is enough to try the number R that C reaches with that chance.
    None if not even a run of every fish would do.
    """

    def is_enough(c: int) -> bool:
        r = fewest_likely_recaptures(fish, marks, c, chance)
        if r < ENOUGH_RECAPTURES:
            return False
        lower, upper = hypergeometric_limits(marks, c, r, Settings().level)
        estimate = (marks + 1) * (c + 1) / (r + 1) - 1
        return not math.isnan(upper) and (upper - lower) / 2 <= target * estimate

    needed = bisect_left(range(fish + 1), True, lo=1, key=is_enough)
    return needed if needed <= fish else None
