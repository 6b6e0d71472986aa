"""Is the catch falling because the fish are being used up? Fish that grow harder to catch look just the same."""

import math

import numpy as np

from netlift.analysis.checks.outcome import Subject, Test
from netlift.analysis.tallies import tallies_of
from netlift.estimators.counts import running_sum
from netlift.estimators.daily_estimates import ENOUGH_RECAPTURES
from netlift.estimators.depletion import (
    FEWEST_DAYS,
    FEWEST_DAYS_FOR_A_CURVE,
    equivalent_effort,
    leslie_line_with_counting_error,
)
from netlift.estimators.settings import Settings
from netlift.estimators.tails import normal_above, t_above

_WEATHER_VARIANCE = 0.02  # of ln(U/f), beside counting error. It only weights the days; the test measures the scatter


def check_curvature(subject: Subject) -> Test:
    """With steady catchability, ln(U/f) falls in a straight line with cumulative effort. Does a square term fit?"""
    counts = subject.tallies().pooled
    used = counts.effort > 0
    if used.sum() < FEWEST_DAYS_FOR_A_CURVE or np.count_nonzero(counts.effort_catch) < FEWEST_DAYS_FOR_A_CURVE:
        return Test(name="Curvature", if_quiet=f"It takes {FEWEST_DAYS_FOR_A_CURVE} days with a catch.")
    with np.errstate(all="ignore"):
        effort = equivalent_effort(counts)
    x = ((running_sum(effort) - effort / 2) / effort.sum())[used]
    catch = counts.effort_catch[used] + 0.5  # so that a day with none has a logarithm
    y = np.log(catch / counts.effort[used])

    weight = 1 / (1 / catch + _WEATHER_VARIANCE)
    terms = np.column_stack([np.ones(len(x)), x, x**2])
    solver = np.linalg.pinv(terms * np.sqrt(weight)[:, np.newaxis]) * np.sqrt(weight)  # from y to the coefficients
    coefficients = solver @ y
    bend, bend_from_y = float(coefficients[2]), solver[2]
    df = len(x) - 3
    scatter = max(float(weight @ (y - terms @ coefficients) ** 2) / df, 1e-12)
    # The larger of two p-values is used: one from the scatter that was seen, and one from counting error alone.
    t = abs(bend) / math.sqrt(scatter * float(bend_from_y**2 @ (1 / weight)))
    z = abs(bend) / math.sqrt(float(bend_from_y**2 @ (1 / catch)))
    if bend > 0:
        fault = "the catch fell fast and then levelled off. The fish left are harder to catch, so this is too low."
    else:
        fault = "the catch held up and then fell away. Catchability has changed, so this may be far off either way."
    return Test(
        name="Curvature",
        p=2 * max(t_above(t, df), normal_above(z)),
        if_quiet="The catch falls steadily. Fish that grow steadily harder to catch would look the same.",
        if_fired=fault,
    )


def check_against_marks(subject: Subject) -> Test:
    """Does Leslie's line reach zero where the recaptures say that it should?"""
    name = "Agreement with the marks"
    marks = tallies_of(subject.season, subject.species).pooled
    recaptures = float(marks.recaptures.sum())
    counts = subject.tallies().pooled
    if recaptures < ENOUGH_RECAPTURES or np.count_nonzero(counts.effort) < FEWEST_DAYS or not counts.effort_catch.any():
        return Test(name=name, if_quiet=f"It takes {FEWEST_DAYS} days, and {ENOUGH_RECAPTURES} recaptures.")
    if subject.tallies().many_let_go:
        return Test(name=name, if_quiet="It takes a survey in which nearly every unmarked fish is marked or removed.")
    by_the_marks = float(marks.caught @ marks.at_large) / (recaptures + 1)
    with np.errstate(all="ignore"):
        line = leslie_line_with_counting_error(counts, Settings())
        distance = by_the_marks - counts.earlier_catch - line.mean_x[-1]
        height = line.mean_y[-1] + line.slope[-1] * distance
        variance = line.variance[-1] * (1 / line.n[-1] + distance**2 / line.sxx[-1])
        variance += (line.mean_y[-1] * by_the_marks / max(distance, 1)) ** 2 / recaptures  # the marks' own error
        t = abs(float(height / np.sqrt(variance)))
    if not math.isfinite(t):
        return Test(name=name, if_quiet="The catches give no line to compare with the marks.")
    pace = "faster" if height < 0 else "more slowly"
    return Test(
        name=name,
        p=2 * t_above(t, float(line.n[-1]) - 2),
        if_quiet="The catch falls about as fast as the recaptures say that it should.",
        if_fired=(
            f"the catch falls {pace} than marking explains: the recaptures say about {by_the_marks:,.0f} fish. "
            "Catchability has probably changed, so go by the recaptures."
        ),
    )
