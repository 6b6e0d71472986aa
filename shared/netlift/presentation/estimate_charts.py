"""Charts of one species in a survey: its running estimate, its Leslie plot and its lengths."""

from datetime import date
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, DateFormatter, DayLocator
from matplotlib.ticker import MaxNLocator, StrMethodFormatter
from numpy.typing import NDArray

from netlift.analysis.estimates import Analysis
from netlift.estimators.depletion import leslie_points, running_line
from netlift.estimators.methods import METHODS
from netlift.estimators.result import Estimate
from netlift.presentation.chart_scale import break_positions, charted_beside, day_positions, day_ticks, scale_top
from netlift.presentation.charts import BAND, BLUE, GREY, ORANGE, Drawing, show_message
from netlift.presentation.table import Table
from netlift.records import Species
from netlift.records.days import Day, has_impossible_year
from netlift.records.units import effort_name


def convergence(result: Estimate, beside: Estimate | None = None) -> Drawing:
    """The running estimate with its interval, and optionally another method's as a dashed line."""

    def draw(axes: Axes) -> None:
        shown = [each for each in (result, charted_beside(beside)) if each and any(day.estimate for day in each.days)]
        if not shown:
            show_message(axes, "No estimate yet")
            return
        top = scale_top(shown[0].days)
        days = [number if day.day is None else day.day for number, day in enumerate(result.days, 1)]
        # Matplotlib's own date axis fails near the years 1 and 9999.
        irregular = bool(break_positions(days)) or any(map(has_impossible_year, days))
        x = np.array(day_positions(days) if irregular else days)
        for each in shown:
            if each is result:
                _draw_with_interval(axes, x, each, top)
            else:
                _draw_dashed(axes, x, each)
        axes.set(ylim=(0, top), ylabel="Fish")
        axes.plot(x, np.zeros(len(x)), alpha=0)  # invisible; makes the axis include the days with no estimate
        if irregular:
            _label_irregular_days(axes, days)
        elif isinstance(days[0], date):
            _label_dates(axes, x)
        else:
            axes.set_xlabel("Day")
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))

    return draw


def _draw_with_interval(axes: Axes, x: NDArray[Any], result: Estimate, top: float) -> None:
    """Where the upper limit is missing or off the scale, the band goes to the top of the chart."""
    line = np.array([day.estimate for day in result.days], float)
    low = np.array([day.lower or 0 for day in result.days], float)
    high = np.array([top if day.upper is None else min(day.upper, top) for day in result.days], float)
    known = ~np.isnan(line)
    weak = np.array([day.status == "weak" for day in result.days])
    axes.fill_between(x, low, high, known.tolist(), color=BAND, label=f"{result.level * 100:g}% interval")
    axes.vlines(x[known][-1:], low[known][-1:], high[known][-1:], color=BLUE, linewidth=1)
    axes.plot(x, line, "o-", color=BLUE, markersize=4, label=METHODS[result.method].title)
    if weak.any():
        axes.plot(x[weak], line[weak], "o", color=BLUE, markerfacecolor="white", markersize=4, label="Weak")


def _draw_dashed(axes: Axes, x: NDArray[Any], result: Estimate) -> None:
    line = np.array([day.estimate for day in result.days], float)
    title = METHODS[result.method].title
    if result.status == "ok":
        axes.plot(x, line, "--", color=ORANGE, linewidth=1.5, label=title)
    else:
        axes.plot(x, line, "--", color=ORANGE, linewidth=0.8, label=f"{title} (weak)")


def _label_irregular_days(axes: Axes, days: list[Day]) -> None:
    ticks = day_ticks(days, room=8)
    axes.set_xticks([position for position, _ in ticks], [words for _, words in ticks])
    for position in break_positions(days):
        axes.axvline(position, color=GREY, linestyle=":", linewidth=1)
        axes.set_xlabel("A dotted line is a long gap, drawn short", labelpad=2, fontsize=8.5)


def _label_dates(axes: Axes, dates: NDArray[Any]) -> None:
    if (dates[-1] - dates[0]).days < 8:
        axes.xaxis.set_major_locator(DayLocator())
    else:
        axes.xaxis.set_major_locator(AutoDateLocator(minticks=3, maxticks=8, interval_multiples=False))
    axes.xaxis.set_major_formatter(DateFormatter("%d %b"))
    if len(dates) == 1:
        axes.set_xticks(dates)


def leslie_plot(analysis: Analysis, species: Species) -> Drawing:
    """Catch per effort against cumulative catch, with the size groups pooled."""

    def draw(axes: Axes) -> None:
        leslie = analysis.using(METHODS["leslie"])
        counts = leslie.tallies(species).pooled
        with np.errstate(all="ignore"):
            x, y, fished = leslie_points(counts, analysis.settings)
            line = running_line(x, y, fished)
        if not fished.any():
            show_message(axes, "No lifts yet")
            return
        axes.plot(x[fished] + counts.earlier_catch, y[fished], "o", color=BLUE, label="Days", clip_on=False)
        if leslie.estimate(species).status != "ok":
            # A line would point at a number of fish that is not to be believed.
            axes.plot([], [], " ", label="No line: too weak for a Leslie estimate")
        elif fished.sum() > 2 and np.isfinite(slope := line.slope[-1]):
            end = line.mean_x[-1] - line.mean_y[-1] / slope if slope < 0 else x.max()
            ends = np.array([0, min(max(end, x.max()), 3 * x.max())])
            fitted = line.mean_y[-1] + slope * (ends - line.mean_x[-1])
            axes.plot(ends + counts.earlier_catch, fitted, color=ORANGE, label="Fitted line")
        unit = effort_name(leslie.tallies(species).effort_unit)
        axes.set(xlabel="Cumulative unmarked catch", ylabel=f"Unmarked fish per {unit}", ylim=(0, None))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))

    return draw


def length_histogram(frequencies: Table, species: Species, unit: str) -> Drawing:
    def draw(axes: Axes) -> None:
        if not frequencies.rows:
            show_message(axes, "No fish measured")
            return
        low, high, fish = np.array(frequencies.rows).T
        axes.bar(low, fish, high - low, align="edge", color=BLUE, edgecolor="white", linewidth=0.6)
        axes.set(xlabel=f"{species.length_name.capitalize()} ({unit})", ylabel="Fish")

    return draw
