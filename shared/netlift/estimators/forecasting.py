"""How many more days of netting a target precision will take.

The rest of the season is simulated many times over, from populations that the data so far allow and from the
catch rates of recent days. The estimator itself is then run on each, so the forecast follows its interval.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from netlift.estimators.counts import Array, Counts, running_sum
from netlift.estimators.daily_estimates import DailyEstimates, recapture_doubts
from netlift.estimators.depletion import leslie_points, running_line
from netlift.estimators.methods import DEPLETION, METHODS, ONE_RUN, Method
from netlift.estimators.quantiles import normal_quantile
from netlift.estimators.result import Estimate
from netlift.estimators.settings import Settings
from netlift.estimators.totals import summed

HORIZON = 60  # netting days; a longer season is no closed population
RECENT_DAYS = 10
SEASONS = 200
_LUCK = 1.15
_RANGE = (0.05, 0.5, 0.95)
# The other methods cannot run on many seasons at once, so `_hypergeometric` stands in for them.
_RUN_AS_THEY_ARE = ("schnabel", "schnabel-chapman", "schumacher", "leslie", "delury")


@dataclass(frozen=True, kw_only=True)
class Forecast:
    """`status` is "reached", "ahead", "out_of_reach" or "too_early", and `sentence` says it in words.

    When the target is ahead, the three numbers count further netting days; None is beyond the horizon.
    """

    status: str
    target: float
    sentence: str
    fewest_days: int | None = None
    likely_days: int | None = None
    most_days: int | None = None


def forecast_days(now: Estimate, groups: list[Counts], settings: Settings, target: float) -> Forecast:
    """`now` is the estimate from these size groups' counts."""
    goal, method = f"±{target * 100:g}%", METHODS[now.method]
    if now.precision is not None and now.precision <= target:
        sentence = f"The target of {goal} is reached: the interval is ±{now.precision:.0%}."
        return Forecast(status="reached", target=target, sentence=sentence)
    if now.estimate is None:
        return Forecast(status="too_early", target=target, sentence="No forecast until there is an estimate.")
    if method.family == ONE_RUN and settings.run_start is None:
        sentence = "No forecast for a one-day recapture run. Set the day on which the run began."
        return Forecast(status="too_early", target=target, sentence=sentence)

    if method.family == ONE_RUN:
        groups = [replace(g, marked=g.marked * 0).window(settings.run_start or 0) for g in groups]
    stand_in = method if method.name in _RUN_AS_THEY_ARE else replace(method, formula=_hypergeometric)
    precision = _total(_futures(groups, method, settings), stand_in, settings).precision
    if stand_in is not method and now.precision and precision[0, -HORIZON - 1] > 0:
        # Today's gap between the two may last, or be the luck of a few days; and more luck may come either way.
        gap, spread = now.precision / precision[0, -HORIZON - 1], np.linspace(-1, 1, SEASONS)[:, np.newaxis]
        precision *= gap ** np.maximum(spread, 0) * _LUCK**spread
    reached = precision[:, -HORIZON:] <= target
    days = np.where(reached.any(axis=1), reached.argmax(axis=1) + 1, HORIZON + 1)
    fewest, likely, most = (int(d) if d <= HORIZON else None for d in np.quantile(days, _RANGE, method="nearest"))
    if fewest is None:
        sentence = f"At this catch rate {goal} is out of reach: more than {HORIZON} more netting days."
        return Forecast(status="out_of_reach", target=target, sentence=sentence)
    sentence = f"At this catch rate {goal} takes {_span(fewest, likely, most)}."
    if now.precision and round(now.precision, 2) <= target:  # it would look reached
        sentence = f"Nearly there, at ±{now.precision:.1%}. {sentence}"
    return Forecast(
        status="ahead",
        target=target,
        sentence=sentence,
        fewest_days=fewest,
        likely_days=likely,
        most_days=most,
    )


def _span(fewest: int, likely: int | None, most: int | None) -> str:
    if fewest == most:
        return f"{fewest} more netting day{'s' * (fewest > 1)}"
    if likely is None:
        return f"{fewest} more netting days at best, and most likely over {HORIZON}"
    return f"{fewest} to {most or f'over {HORIZON}'} more netting days, most likely {likely}"


def _hypergeometric(counts: Counts, settings: Settings) -> DailyEstimates:
    """The likelihood interval's large-sample form: ln N ± z / √I, where I = Σ R / (1 - M/N), near enough."""
    recaptures = running_sum(counts.recaptures)
    n = running_sum(counts.caught * counts.at_large) / recaptures
    marked_share = running_sum(counts.recaptures * counts.at_large) / recaptures / n
    error = np.sqrt(np.maximum(1 - marked_share, 0) / recaptures)
    stretch = np.exp(normal_quantile((1 + settings.level) / 2) * error)
    return DailyEstimates(n, n / stretch, n * stretch, n * error, recapture_doubts(recaptures))


def _total(groups: list[Counts], method: Method, settings: Settings) -> DailyEstimates:
    parts = [method.run(counts, settings) for counts in groups]
    return summed(parts, np.array([counts.handled > 0 for counts in groups])) if len(parts) > 1 else parts[0]


def _futures(groups: list[Counts], method: Method, settings: Settings) -> list[Counts]:
    rng = np.random.default_rng(0)  # the same records always give the same forecast
    recent = np.arange(len(groups[0]))[-RECENT_DAYS:]
    # Two rounds of drawing: the first for how well the recent days show the rate, the second for the days
    # to come. All size groups draw the same days, since they share the weather.
    pools = rng.choice(recent, (SEASONS, len(recent)))
    like = np.take_along_axis(pools, rng.integers(len(recent), size=(SEASONS, HORIZON)), axis=1)
    if method.family == DEPLETION:
        return [_removal_future(counts, like, settings, rng) for counts in groups]
    return [_marking_future(counts, like, rng) for counts in groups]


def _marking_future(counts: Counts, like: NDArray[np.int64], rng: np.random.Generator) -> Counts:
    at_large = counts.at_large[-1] + counts.marked[-1]
    exposure = max(float(np.sum(counts.caught * counts.at_large)), 1)
    n = np.maximum(exposure / rng.gamma(counts.recaptures.sum() + 0.5, size=(SEASONS, 1)), at_large + 1)
    caught = np.minimum(np.rint(counts.caught[like]), np.floor(n))
    share_marked = counts.marked.sum() / max(counts.unmarked.sum(), 1)
    # Each day marks its share of the fish that are still unmarked.
    still_unmarked = (n - at_large) * np.cumprod(1 - share_marked * caught / n, axis=1)
    m = np.hstack([np.full((SEASONS, 1), at_large), n - still_unmarked[:, :-1]])
    recaptures = rng.binomial(caught.astype(np.int64), np.clip(m / n, 0, 1))
    return _extended(counts, unmarked=caught - recaptures, recaptures=recaptures.astype(float), at_large=m)


def _removal_future(counts: Counts, like: NDArray[np.int64], settings: Settings, rng: np.random.Generator) -> Counts:
    effort = (counts.effort + counts.other_effort)[like]
    with np.errstate(all="ignore"):
        line = running_line(*leslie_points(counts, replace(settings, cumulative="midpoint")))
    if not np.isfinite(line.variance[-1] / line.sxx[-1] if line.sxx[-1] else np.nan):
        return _extended(counts, effort=effort)
    # Draw a line for each season from what the fitted one allows.
    n, one_each = line.n[-1], (SEASONS, 1)
    scatter = np.sqrt(line.variance[-1] * (n - 2) / rng.chisquare(n - 2, one_each))
    q = np.maximum(-line.slope[-1] + scatter / np.sqrt(line.sxx[-1]) * rng.standard_normal(one_each), 0)
    mean_rate = line.mean_y[-1] + scatter / np.sqrt(n) * rng.standard_normal(one_each)
    rate_now = np.maximum(mean_rate - q * (counts.unmarked.sum() - line.mean_x[-1]), 0)
    expected = rate_now * effort * np.exp(-q * (running_sum(effort) - effort / 2))
    # The scatter beyond that of counting is weather, which scales the whole day's catch.
    swing = np.clip((scatter**2 - line.mean_y[-1] / effort.mean()) / line.mean_y[-1] ** 2, 1e-6, 1)
    unmarked = rng.poisson(np.minimum(expected * rng.gamma(1 / swing, swing, expected.shape), 1e12))
    return _extended(counts, unmarked=unmarked.astype(float), effort_catch=unmarked.astype(float), effort=effort)


def _extended(counts: Counts, **future: Array) -> Counts:
    nothing = np.zeros((SEASONS, HORIZON))
    arrays = {
        name: np.hstack([np.broadcast_to(past, (SEASONS, len(past))), future.get(name, nothing)])
        for name, past in counts.arrays().items()
    }
    return Counts(**arrays, earlier_catch=counts.earlier_catch)
