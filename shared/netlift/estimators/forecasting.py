"""How many more days of netting a target precision will take.

The rest of the season is simulated many times over, from populations that the data so far allow and from the
catch rates of recent days. The estimator itself is then run on each, so the forecast follows its interval.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from netlift.estimators.counts import Array, Counts, Mask
from netlift.estimators.daily_estimates import DailyEstimates, Doubt
from netlift.estimators.futures import HORIZON, SEASONS, simulate
from netlift.estimators.methods import Method, Needs
from netlift.estimators.settings import Settings
from netlift.estimators.stopping import careful_is_wider, enough_days, judge_of, total_to_act_on, within_target
from netlift.wording import counted

_STAND_IN_ERROR = 1.15  # how far a stand-in's precision may be from the method's own, either way
# Both were set on simulated surveys. The stand-in takes all fish as equally catchable, so it is too narrow.
_USUAL_GAP_OF_UNEQUAL = 2
_ERROR_OF_UNEQUAL = 1.4
_WIDEST_THAT_TELLS = 3  # ±300%
_RANGE = (0.05, 0.5, 0.95)
# More of the same netting does not mend these, so no forecast is made while they stand.
_LASTING_DOUBTS = int(Doubt.FEW_MEASURED | Doubt.FEW_MARKED | Doubt.MARKED_DURING_RUN | Doubt.BELOW_HANDLED)
_CLOSED_WITH_NO_ESTIMATE = "The survey closed with no estimate."


@dataclass(frozen=True, kw_only=True)
class Forecast:
    """`status` is "reached", "ahead", "out_of_reach" or "too_early", and `sentence` says it in words.

    For a species that is only counted, and a survey that closed short of its target, it is "none".

    When the target is ahead, the three numbers count further netting days; None is beyond the horizon.
    """

    status: str
    target: float
    sentence: str
    fewest_days: int | None = None
    likely_days: int | None = None
    most_days: int | None = None


def forecast_days(
    method: Method, groups: list[Counts], settings: Settings, target: float, *, closed: bool = False
) -> Forecast:
    """From the counts of the size groups, or of the species as one. A closed survey is only told how it ended."""
    if closed and not len(groups[0]):
        return Forecast(status="none", target=target, sentence=_CLOSED_WITH_NO_ESTIMATE)
    if not len(groups[0]):
        return Forecast(status="too_early", target=target, sentence="No forecast until there is an estimate.")
    goal = f"±{target * 100:g}%"
    last_day_only = replace(settings, first_wanted=len(groups[0]) - 1)
    today = {
        judge: total_to_act_on(judge, groups, last_day_only) for judge in dict.fromkeys([method, judge_of(method)])
    }
    own, careful = today[method], today[judge_of(method)]
    narrow_enough = all(within_target(total, target)[-1] for total in today.values())
    if narrow_enough and enough_days(method, groups)[-1]:
        sentence = f"The target of {goal} is reached: the interval is ±{own.precision[-1]:.0%}."
        if careful_is_wider(method, own, careful)[-1]:
            sentence = f"The target of {goal} is reached. {_careful_interval(method, careful)} Report that one."
        return Forecast(status="reached", target=target, sentence=sentence)
    if closed:
        return Forecast(status="none", target=target, sentence=_how_it_fell_short(method, own, careful, target))
    if why := _why_no_forecast(method, own, settings):
        return Forecast(status="too_early", target=target, sentence=why)

    reached = _reached_in_days_to_come(method, today, groups, settings, target)
    days = np.where(reached.any(axis=1), reached.argmax(axis=1) + 1, HORIZON + 1)
    fewest, likely, most = (int(d) if d <= HORIZON else None for d in np.quantile(days, _RANGE, method="nearest"))
    why_not_yet = _why_not_yet(method, own, careful, target)
    if fewest is None:
        sentence = f"{why_not_yet}At this catch rate {goal} is out of reach: more than {HORIZON} more netting days."
        return Forecast(status="out_of_reach", target=target, sentence=sentence)
    return Forecast(
        status="ahead",
        target=target,
        sentence=f"{why_not_yet}At this catch rate {goal} takes {_span(fewest, likely, most)}.",
        fewest_days=fewest,
        likely_days=likely,
        most_days=most,
    )


def _why_no_forecast(method: Method, own: DailyEstimates, settings: Settings) -> str:
    if np.isnan(own.estimate[-1]):
        return "No forecast until there is an estimate."
    if Needs.RECAPTURE_RUN in method.needs and settings.run_start is None:
        return "No forecast for a one-day recapture run. Set the day on which the run began."
    if own.doubts[-1] & _LASTING_DOUBTS:
        return "No forecast while the estimate is weak for the reason in its notes."
    if Needs.CAPTURE_HISTORY in method.needs and np.isnan(own.upper[-1]):
        return "No forecast until the interval has an upper bound."
    return ""


def _careful_interval(method: Method, careful: DailyEstimates) -> str:
    allowing_for = "counting error (the leslie method)"
    if method.uses_marks:
        allowing_for = "days that disagree (the likelihood method)"
    if np.isnan(careful.upper[-1]):
        return f"Allowing for {allowing_for}, the interval has no upper bound."
    limits = f"{careful.lower[-1]:,.0f} to {careful.upper[-1]:,.0f} ({_rounded_up(careful.precision[-1])})"
    return f"Allowing for {allowing_for}, the interval is {limits}."


def _why_not_yet(method: Method, own: DailyEstimates, careful: DailyEstimates, target: float) -> str:
    """Words to go before the forecast, where the interval on the screen looks as though the target were reached."""
    precision = own.precision[-1]
    if not round(precision, 2) <= target and not precision <= target:
        return ""
    if precision > target:
        return f"Nearly there, at {_rounded_up(precision)}. "
    if not careful.precision[-1] <= target:
        return f"Not yet. {_careful_interval(method, careful)} "
    if own.doubts[-1] or careful.doubts[-1]:
        return "Not yet: the interval is narrow, but the estimate is weak. "
    return "Not yet: so few days can agree by luck. "


def _how_it_fell_short(method: Method, own: DailyEstimates, careful: DailyEstimates, target: float) -> str:
    if np.isnan(own.estimate[-1]):
        return _CLOSED_WITH_NO_ESTIMATE
    short = f"The survey closed short of its target of ±{target * 100:g}%"
    if np.isnan(own.upper[-1]):
        return f"{short}: the interval has no upper bound."
    if own.precision[-1] > target:
        return f"{short}: the interval is {_rounded_up(own.precision[-1])}."
    if not careful.precision[-1] <= target:
        return f"{short}. {_careful_interval(method, careful)}"
    if own.doubts[-1] or careful.doubts[-1]:
        return f"{short}: the interval is narrow, but the estimate is weak."
    return f"{short}: the interval is narrow, but so few days can agree by luck."


def _rounded_up(precision: float) -> str:
    """So that a hair over ±25% never reads as ±25.0%."""
    return f"±{math.ceil(precision * 1000) / 1000:.1%}"


def _span(fewest: int, likely: int | None, most: int | None) -> str:
    if fewest == most:
        return counted(fewest, "more netting day")
    if likely is None:
        return f"{fewest} more netting days at best, and most likely over {HORIZON}"
    return f"{fewest} to {most or f'over {HORIZON}'} more netting days, most likely {likely}"


def _reached_in_days_to_come(
    method: Method, today: dict[Method, DailyEstimates], groups: list[Counts], settings: Settings, target: float
) -> Mask:
    """A row for each simulated season, and a column for each day to come."""
    if Needs.RECAPTURE_RUN in method.needs:
        # A recapture run marks no more fish, and the days before it do not count.
        groups = [replace(each, marked=np.zeros(len(each))).window(settings.run_start or 0) for each in groups]
    seasons = simulate(groups, method.forecast.future, settings)
    reached = enough_days(method, seasons)
    for judge, now in today.items():
        simulated = replace(judge, formula=judge.forecast.stand_in or judge.formula)
        total = total_to_act_on(simulated, seasons, settings)
        with np.errstate(all="ignore"):
            scale = _scale(judge, now.precision[-1], total.precision[0, -HORIZON - 1], groups)
            reached &= (total.precision * scale <= target) & (total.doubts == 0)
    return reached[:, -HORIZON:]


def _scale(method: Method, real: float, simulated: float, groups: list[Counts]) -> Array | float:
    """What to multiply each simulated precision by, going by today's `real` and `simulated` ones."""
    if not 0 < simulated < math.inf:
        return 1
    gap = real / simulated if real > 0 else 1
    # The simulation leaves out sharing, which will go on widening the interval.
    shared_out = any(counts.sharing for counts in groups)
    if method.forecast.stand_in is None:
        return gap if shared_out else 1
    # The seasons run evenly from a stand-in that is too wide to one that is too narrow.
    spread = np.linspace(-1, 1, SEASONS)[:, np.newaxis]
    if Needs.CAPTURE_HISTORY in method.needs:
        # Today's gap rests on few repeat recaptures. As they come in, it moves about half way to its usual size.
        return np.asarray(math.sqrt(gap * _USUAL_GAP_OF_UNEQUAL) * _ERROR_OF_UNEQUAL**spread)
    gap_to_come = gap if shared_out and real > 0 else _fading_gap(real, simulated, len(groups[0]), spread)
    return np.asarray(gap_to_come * _STAND_IN_ERROR**spread)


def _fading_gap(real: float, simulated: float, days_so_far: int, spread: Array) -> Array:
    """Days that disagree add to the variance of ln N. If that was luck, it fades as other days join them."""
    # A wider interval, or one with no upper bound, says only that there have been very few days.
    real = float(np.fmin(real, max(_WIDEST_THAT_TELLS, simulated)))
    # Limits of N / exp(w) and N exp(w) give a precision of sinh(w).
    added_variance = (math.asinh(real) / math.asinh(simulated)) ** 2 - 1
    share_of_days = np.minimum(days_so_far / np.arange(1, days_so_far + HORIZON + 1), 1)
    # Set on simulated surveys. It fades quickly in the first seasons. In the last it was no luck, and grows.
    pace = 2.5 * (1 - spread) ** 2 - 0.5
    return np.asarray(np.sqrt(1 + added_variance * share_of_days ** (pace if added_variance > 0 else 1)))
