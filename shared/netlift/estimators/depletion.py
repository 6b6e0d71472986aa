"""Estimators from a falling catch per effort (Ricker 1975; Peterson, Taylor and Hanson 1980).

U is a day's unmarked catch and f its effort. In a marking survey, marking stands in for removal.
q, the catchability, is minus the slope.

A few points can lie on a line by luck. So the status and the stop are judged with a scatter of at least the Poisson
error of counting fish, while the interval is the textbook one.
"""

from dataclasses import dataclass, replace

import numpy as np

from netlift.estimators.counts import Array, Counts, Mask, running_sum
from netlift.estimators.daily_estimates import ENOUGH_MARKED, DailyEstimates, Doubt, Doubts, doubt_if
from netlift.estimators.quantiles import t_values
from netlift.estimators.settings import Settings

FEWEST_DAYS = 3
FEWEST_DAYS_FOR_A_CURVE = 5  # to tell a bend in the line from scatter about it


@dataclass(frozen=True)
class Line:
    """The least-squares line through the days fished so far, for every day at once."""

    n: Array
    mean_x: Array
    mean_y: Array
    sxx: Array  # Σ(x - mean)²
    slope: Array
    variance: Array  # s², of the points about the line

    def at_least(self, variance: Array) -> "Line":
        return replace(self, variance=np.maximum(self.variance, variance))

    def doubts(self, t: Array) -> Doubts:
        return (
            doubt_if(self.n < FEWEST_DAYS, Doubt.TOO_FEW_DAYS)
            | doubt_if(~(self.slope < 0), Doubt.NOT_FALLING)
            | doubt_if(self.slope**2 <= t**2 * self.variance / self.sxx, Doubt.SLOPE_UNSURE)
        )


def running_line(x: Array, y: Array, used: Mask) -> Line:
    x, y = np.where(used, x, 0), np.where(used, y, 0)
    n, sum_x, sum_y = running_sum(used), running_sum(x), running_sum(y)
    mean_x, mean_y = sum_x / n, sum_y / n
    sum_xy = running_sum(x * y)
    sxx, syy = running_sum(x * x) - sum_x * mean_x, running_sum(y * y) - sum_y * mean_y
    sxy = sum_xy - sum_x * mean_y
    # Rounding must not tilt a flat line: that would give an estimate in the trillions.
    slope = np.where(np.abs(sxy) > 1e-11 * (np.abs(sum_xy) + sum_x), sxy / sxx, 0)
    return Line(n, mean_x, mean_y, sxx, slope, np.maximum(syy - slope * sxy, 0) / (n - 2))


def _cumulative(daily: Array, settings: Settings) -> Array:
    return running_sum(daily) - (daily / 2 if settings.cumulative == "midpoint" else daily)


def leslie_points(counts: Counts, settings: Settings) -> tuple[Array, Array, Mask]:
    """Cumulative catch, catch per effort, and which days have one."""
    return _cumulative(counts.unmarked, settings), counts.effort_catch / counts.effort, counts.effort > 0


def _running_mean(daily: Array, used: Mask) -> Array:
    return running_sum(np.where(used, daily, 0)) / running_sum(used)


def _few_marked(counts: Counts) -> Doubts:
    """Where most unmarked fish go back marked, the recaptures tell what share of the lake has been handled."""
    marking = 2 * running_sum(counts.marked) > running_sum(counts.unmarked)
    by_the_marks = running_sum(counts.caught * counts.at_large) / (running_sum(counts.recaptures) + 1)
    return doubt_if(marking & (counts.handled < ENOUGH_MARKED * by_the_marks), Doubt.FEW_MARKED)


def _counting_error_of_rate(counts: Counts) -> Array:
    """Var(U/f) is at least U/f²."""
    return _running_mean(counts.effort_catch / counts.effort / counts.effort, counts.effort > 0)


def leslie_line_with_counting_error(counts: Counts, settings: Settings) -> Line:
    return running_line(*leslie_points(counts, settings)).at_least(_counting_error_of_rate(counts))


def leslie(counts: Counts, settings: Settings) -> DailyEstimates:
    """Regress U/f on cumulative U. N = intercept / q, where the line reaches zero."""
    line = running_line(*leslie_points(counts, settings))
    return _leslie(line, counts, settings, judged_by=line.at_least(_counting_error_of_rate(counts)))


def leslie_with_counting_error(counts: Counts, settings: Settings) -> DailyEstimates:
    line = leslie_line_with_counting_error(counts, settings)
    return _leslie(line, counts, replace(settings, interval="fieller"), judged_by=line)


def _leslie(line: Line, counts: Counts, settings: Settings, *, judged_by: Line) -> DailyEstimates:
    t = t_values(settings.level, line.n - 2)
    q = -line.slope
    reach = line.mean_y / q  # from the mean of x to N
    error = np.sqrt(line.variance * (1 / line.n + reach**2 / line.sxx)) / q
    low, high = _fieller(line, t) if settings.interval == "fieller" else (reach - t * error, reach + t * error)
    origin = counts.earlier_catch + line.mean_x
    return DailyEstimates(
        origin + reach,
        np.maximum(origin + low, counts.earlier_catch),
        origin + high,
        error,
        judged_by.doubts(t) | _few_marked(counts),
    )


def _fieller(line: Line, t: Array) -> tuple[Array, Array]:
    """The distances d from the mean of x at which (mean y - q d)² = t² s² (1/n + d²/Sxx)."""
    spread = t**2 * line.variance
    a = line.slope**2 - spread / line.sxx
    half_b = -line.slope * line.mean_y
    c = line.mean_y**2 - spread / line.n
    root = np.sqrt(spread * (line.mean_y**2 / line.sxx + a / line.n))  # √(half_b² - ac), without cancelling
    # When a ≤ 0 the slope could be zero, and the upper limit has passed through infinity.
    return c / (half_b + root), np.where(a > 0, (half_b + root) / a, np.nan)


def equivalent_effort(counts: Counts) -> Array:
    """Each day's effort, with a compromised lift adding what its catch would have taken at that day's rate."""
    scaled = counts.effort * (counts.unmarked / counts.effort_catch)
    return np.where(counts.effort_catch > 0, scaled, counts.effort + counts.other_effort)


def _delury_line(counts: Counts, settings: Settings) -> Line:
    rate = counts.effort_catch / counts.effort
    return running_line(_cumulative(equivalent_effort(counts), settings), np.log(rate), rate > 0)


def delury(counts: Counts, settings: Settings) -> DailyEstimates:
    """Regress ln(U/f) on cumulative effort. N = exp(intercept) / q, with Seber's (1982) variance."""
    line = _delury_line(counts, settings)
    return _delury(line, counts, settings, judged_by=line.at_least(_counting_error_of_log(counts)))


def delury_with_counting_error(counts: Counts, settings: Settings) -> DailyEstimates:
    line = _delury_line(counts, settings).at_least(_counting_error_of_log(counts))
    return _delury(line, counts, settings, judged_by=line)


def _counting_error_of_log(counts: Counts) -> Array:
    """Var(ln U) is at least 1/U."""
    return _running_mean(1 / counts.effort_catch, counts.effort_catch > 0)


def _delury(line: Line, counts: Counts, settings: Settings, *, judged_by: Line) -> DailyEstimates:
    fished = counts.effort > 0
    t = t_values(settings.level, line.n - 2)
    q = -line.slope
    start = np.exp(line.mean_y + q * line.mean_x) / q
    error = start * np.sqrt(line.variance * (1 / line.n + (line.mean_x - 1 / q) ** 2 / line.sxx))
    estimate = counts.earlier_catch + start
    zero_catch = running_sum(fished & (counts.effort_catch == 0)) > 0
    doubts = np.where(zero_catch & (running_sum(fished) >= FEWEST_DAYS), Doubt.ZERO_CATCH.value, judged_by.doubts(t))
    doubts |= _few_marked(counts)
    return DailyEstimates(
        estimate, np.maximum(estimate - t * error, counts.earlier_catch), estimate + t * error, error, doubts
    )
