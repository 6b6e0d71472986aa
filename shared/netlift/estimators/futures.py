"""Simulated days to come, from which a forecast is made.

Each function adds HORIZON days to the counts so far, SEASONS times over: a row for each simulated season.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from netlift.estimators import carle_strub
from netlift.estimators.counts import Array, Counts, running_sum
from netlift.estimators.depletion import leslie_line_with_counting_error
from netlift.estimators.settings import Settings

HORIZON = 60  # netting days; a longer season is no closed population
RECENT_DAYS = 10
SEASONS = 200
_ONE_STANDARD_ERROR = 0.6827  # as the level of an interval

# For each season and each day to come, the index of the past day whose catch or effort it repeats.
RepeatedDays = NDArray[np.int64]
Future = Callable[[Counts, RepeatedDays, Settings, np.random.Generator], Counts]


def simulate(groups: list[Counts], future: Future, settings: Settings) -> list[Counts]:
    rng = np.random.default_rng(0)  # the same records always give the same forecast
    recent = np.arange(len(groups[0]))[-RECENT_DAYS:]
    # Two rounds of drawing: the first for how well the recent days show the rate, the second for the days
    # to come. All size groups draw the same days, since they share the weather.
    pools = rng.choice(recent, (SEASONS, len(recent)))
    repeated_days = np.take_along_axis(pools, rng.integers(len(recent), size=(SEASONS, HORIZON)), axis=1)
    return [future(counts, repeated_days, settings, rng) for counts in groups]


def marking_future(counts: Counts, repeated_days: RepeatedDays, settings: Settings, rng: np.random.Generator) -> Counts:
    """Each season draws a population that the recaptures so far allow, and goes on marking it."""
    at_large = counts.at_large[-1] + counts.marked[-1]
    exposure = max(float(np.sum(counts.caught * counts.at_large)), 1)
    n = np.maximum(exposure / rng.gamma(counts.recaptures.sum() + 0.5, size=(SEASONS, 1)), at_large + 1)
    caught = np.minimum(np.rint(counts.caught[repeated_days]), np.floor(n))
    # Once a recapture run has begun, only its own days show whether marking goes on.
    since = settings.run_start if settings.run_start is not None and settings.run_start < len(counts) else 0
    share_marked = counts.marked[since:].sum() / max(counts.unmarked[since:].sum(), 1)
    # Each day marks its share of the fish that are still unmarked.
    still_unmarked = (n - at_large) * np.cumprod(1 - share_marked * caught / n, axis=1)
    m = np.hstack([np.full((SEASONS, 1), at_large), n - still_unmarked[:, :-1]])
    recaptures = rng.binomial(caught.astype(np.int64), np.clip(m / n, 0, 1))
    return _extended(counts, unmarked=caught - recaptures, recaptures=recaptures.astype(float), at_large=m)


def removal_future(counts: Counts, repeated_days: RepeatedDays, settings: Settings, rng: np.random.Generator) -> Counts:
    """Each season draws a line that the fitted one allows, and its catch goes on falling along it."""
    effort = (counts.effort + counts.other_effort)[repeated_days]
    with np.errstate(all="ignore"):
        line = leslie_line_with_counting_error(counts, replace(settings, cumulative="midpoint"))
    has_a_line = line.sxx[-1] != 0 and np.isfinite(line.variance[-1] / line.sxx[-1])
    if not has_a_line:
        return _extended(counts, effort=effort)
    n, one_a_season = line.n[-1], (SEASONS, 1)
    scatter = np.sqrt(line.variance[-1] * (n - 2) / rng.chisquare(n - 2, one_a_season))
    q = np.maximum(-line.slope[-1] + scatter / np.sqrt(line.sxx[-1]) * rng.standard_normal(one_a_season), 0)
    mean_rate = line.mean_y[-1] + scatter / np.sqrt(n) * rng.standard_normal(one_a_season)
    rate_now = np.maximum(mean_rate - q * (counts.unmarked.sum() - line.mean_x[-1]), 0)
    expected = rate_now * effort * np.exp(-q * (running_sum(effort) - effort / 2))
    # Whatever scatter counting error does not explain is put down to weather, which multiplies a day's catch.
    weather_variance = np.clip((scatter**2 - line.mean_y[-1] / effort.mean()) / line.mean_y[-1] ** 2, 1e-6, 1)
    unmarked = rng.poisson(
        np.minimum(expected * rng.gamma(1 / weather_variance, weather_variance, expected.shape), 1e12)
    )
    return _extended(counts, unmarked=unmarked.astype(float), effort_catch=unmarked.astype(float), effort=effort)


def passes_future(counts: Counts, repeated_days: RepeatedDays, settings: Settings, rng: np.random.Generator) -> Counts:
    """Each season draws the fish left from the Carle-Strub interval, and goes on taking the same share of them."""
    with np.errstate(all="ignore"):
        now = carle_strub.carle_strub(counts, replace(settings, level=_ONE_STANDARD_ERROR))
        pearson = carle_strub.pearson(counts, now.estimate - counts.earlier_catch)[-1]
    k, t, x = (float(column[-1]) for column in carle_strub.sums(counts))
    left, most_left = (max(np.nan_to_num(n[-1] - counts.handled[-1]), 1) for n in (now.estimate, now.upper))
    drawn = left * (most_left / left) ** rng.standard_normal((SEASONS, 1))
    chance = t / (k * (t + drawn) - x)
    # Whatever scatter counting error does not explain is put down to weather, which multiplies a pass's catch.
    df = max(k - 2, 1)
    scatter = np.nan_to_num(pearson) / rng.chisquare(df, (SEASONS, 1))
    weather_variance = np.clip((scatter - 1) * k / max(t, 1), 1e-6, 0.25)
    weather = rng.gamma(1 / weather_variance, weather_variance, (SEASONS, HORIZON))
    expected = drawn * chance * (1 - chance) ** np.arange(HORIZON) * weather
    unmarked = rng.poisson(np.minimum(expected, 1e12)).astype(float)
    return _extended(counts, unmarked=unmarked, effort_catch=unmarked, effort=counts.effort[repeated_days])


def _extended(counts: Counts, **future: Array) -> Counts:
    nothing = np.zeros((SEASONS, HORIZON))
    arrays = {
        name: np.hstack([np.broadcast_to(past, (SEASONS, len(past))), future.get(name, nothing)])
        for name, past in counts.arrays().items()
    }
    # The simulation does not follow which fish are let go, so its catches put no floor under the estimate.
    arrays["let_go_earlier"][:, -HORIZON:] = np.inf
    return Counts(**arrays, earlier_catch=counts.earlier_catch, history=None, sharing=None)
