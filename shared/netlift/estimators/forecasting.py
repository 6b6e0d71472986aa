"""How many more days of netting a target precision will take.

The rest of the season is simulated many times over, from populations that the data so far allow and from the
catch rates of recent days. The estimator itself is then run on each, so the forecast follows its interval.
"""

from dataclasses import dataclass, replace

import numpy as np

from netlift.estimators.counts import Array, Counts
from netlift.estimators.daily_estimates import DailyEstimates
from netlift.estimators.futures import HORIZON, SEASONS, simulate
from netlift.estimators.methods import Method, Needs
from netlift.estimators.result import Estimate
from netlift.estimators.settings import Settings
from netlift.estimators.totals import summed
from netlift.wording import counted

_LUCK = 1.15  # how far a stand-in's precision may be from the method's own, either way
_RANGE = (0.05, 0.5, 0.95)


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


def forecast_days(method: Method, now: Estimate, groups: list[Counts], settings: Settings, target: float) -> Forecast:
    """`now` is the method's estimate from these size groups' counts."""
    goal = f"±{target * 100:g}%"
    if now.precision is not None and now.precision <= target:
        sentence = f"The target of {goal} is reached: the interval is ±{now.precision:.0%}."
        return Forecast(status="reached", target=target, sentence=sentence)
    if now.estimate is None:
        return Forecast(status="too_early", target=target, sentence="No forecast until there is an estimate.")
    if Needs.RECAPTURE_RUN in method.needs and settings.run_start is None:
        sentence = "No forecast for a one-day recapture run. Set the day on which the run began."
        return Forecast(status="too_early", target=target, sentence=sentence)

    reached = _precision_to_come(method, now, groups, settings) <= target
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
        return counted(fewest, "more netting day")
    if likely is None:
        return f"{fewest} more netting days at best, and most likely over {HORIZON}"
    return f"{fewest} to {most or f'over {HORIZON}'} more netting days, most likely {likely}"


def _precision_to_come(method: Method, now: Estimate, groups: list[Counts], settings: Settings) -> Array:
    """A row for each simulated season, and a column for each day to come."""
    if Needs.RECAPTURE_RUN in method.needs:
        # A recapture run marks no more fish, and the days before it do not count.
        groups = [replace(each, marked=np.zeros(len(each))).window(settings.run_start or 0) for each in groups]
    seasons = simulate(groups, method.forecast.future, settings)
    if method.forecast.stand_in is None:
        return _total(seasons, method, settings).precision[:, -HORIZON:]
    precision = _total(seasons, replace(method, formula=method.forecast.stand_in), settings).precision
    stand_in_today = precision[0, -HORIZON - 1]
    if now.precision and stand_in_today > 0:
        # Today's gap between the two may last, or be the luck of a few days; and more luck may come either way.
        gap = now.precision / stand_in_today
        spread = np.linspace(-1, 1, SEASONS)[:, np.newaxis]
        precision *= gap ** np.maximum(spread, 0) * _LUCK**spread
    return precision[:, -HORIZON:]


def _total(groups: list[Counts], method: Method, settings: Settings) -> DailyEstimates:
    parts = [method.run(counts, settings) for counts in groups]
    return summed(parts, np.array([counts.handled > 0 for counts in groups])) if len(parts) > 1 else parts[0]
