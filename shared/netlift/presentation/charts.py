"""Charts for the office and the `netlift` command. The tablet draws its own."""

import io
import math
import threading
import warnings
from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, DateFormatter, DayLocator
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.lake import SpeciesHistory
from netlift.estimators.age_survival import Survival
from netlift.estimators.depletion import leslie_points, running_line
from netlift.estimators.methods import METHODS
from netlift.estimators.result import Estimate
from netlift.presentation.chart_scale import scale_top
from netlift.presentation.table import Table
from netlift.records import Species

Drawing = Callable[[Axes], None]

BLUE, BAND, ORANGE, GREY = "#0b5394", "#c9def2", "#b45309", "#55626e"
PANEL_INCHES = (5.6, 3.0)
_STYLE: Any = {
    "text.parse_math": False,  # a species called $x$ stays text
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "grid.color": "#e3e8ec",
    "legend.frameon": False,
    "legend.fontsize": 8.5,
}
_DRAWING = threading.Lock()  # matplotlib's settings and font cache are shared by all threads


def render(panels: Sequence[tuple[str, Drawing]], form: str = "png") -> bytes:
    """Titled panels, as one picture."""
    columns = 1 if len(panels) < 3 else 2
    rows = math.ceil(len(panels) / columns)
    with _DRAWING, mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows), layout="constrained")
        for number, (title, draw) in enumerate(panels, 1):
            axes = figure.add_subplot(rows, columns, number, title=title)
            axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
            draw(axes)
            if axes.get_legend_handles_labels()[0]:
                axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.17 if axes.get_xlabel() else -0.1), ncols=4)
        out = io.BytesIO()
        figure.savefig(out, format=form, dpi=min(170, 60_000 / (PANEL_INCHES[1] * rows)))
    return out.getvalue()


def _nothing(axes: Axes, words: str) -> None:
    axes.set_axis_off()
    axes.text(0.5, 0.5, words, ha="center", color=GREY, fontsize=12, transform=axes.transAxes)


def convergence(result: Estimate, beside: Estimate | None = None) -> Drawing:
    """The running estimate with its band. A band that reaches the top has no upper bound, or a far one."""

    def draw(axes: Axes) -> None:
        shown = [each for each in (result, beside) if each and any(day.estimate for day in each.days)]
        if not shown:
            return _nothing(axes, "No estimate yet")
        top = scale_top(shown[0].days)
        days = [day.day for day in result.days]
        dated = all(isinstance(day, date) for day in days)
        x = np.array(days if dated or all(isinstance(day, int) for day in days) else range(1, len(days) + 1))
        for each in shown:
            line, low, high = (
                np.array([getattr(d, n) for d in each.days], float) for n in ("estimate", "lower", "upper")
            )
            if each is not result:
                label = METHODS[each.method].title + ("" if each.status == "ok" else " (weak)")
                axes.plot(x, line, "--", color=ORANGE, linewidth=1.5 if each.status == "ok" else 0.8, label=label)
                continue
            low, high = np.nan_to_num(low), np.minimum(np.nan_to_num(high, nan=top), top)
            known, weak = ~np.isnan(line), np.array([day.status == "weak" for day in each.days])
            axes.fill_between(x, low, high, known.tolist(), color=BAND, label=f"{each.level * 100:g}% interval")
            axes.vlines(x[known][-1:], low[known][-1:], high[known][-1:], color=BLUE, linewidth=1)
            axes.plot(x, line, "o-", color=BLUE, markersize=4, label=METHODS[each.method].title)
            if weak.any():
                axes.plot(x[weak], line[weak], "o", color=BLUE, markerfacecolor="white", markersize=4, label="Weak")
        axes.set(ylim=(0, top), ylabel="Fish")
        axes.plot(x, np.zeros(len(x)), alpha=0)  # so that the axis spans the days with no estimate too
        if dated:
            short = (x[-1] - x[0]).days < 8
            axes.xaxis.set_major_locator(
                DayLocator() if short else AutoDateLocator(minticks=3, maxticks=8, interval_multiples=False)
            )
            axes.xaxis.set_major_formatter(DateFormatter("%d %b"))
            if len(x) == 1:
                axes.set_xticks(x)
        else:
            axes.set_xlabel("Day")
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        return None

    return draw


def leslie_plot(analysis: Analysis, species: Species) -> Drawing:
    """All the size groups together."""

    def draw(axes: Axes) -> None:
        counts = analysis.using(METHODS["leslie"]).tallies(species).pooled
        with np.errstate(all="ignore"):
            x, y, fished = leslie_points(counts, analysis.settings)
            line = running_line(x, y, fished)
        if not fished.any():
            return _nothing(axes, "No lifts yet")
        axes.plot(x[fished] + counts.earlier_catch, y[fished], "o", color=BLUE, label="Days", clip_on=False)
        if fished.sum() > 2 and np.isfinite(slope := line.slope[-1]):
            end = line.mean_x[-1] - line.mean_y[-1] / slope if slope < 0 else x.max()
            ends = np.array([0, min(max(end, x.max()), 3 * x.max())])
            fitted = line.mean_y[-1] + slope * (ends - line.mean_x[-1])
            axes.plot(ends + counts.earlier_catch, fitted, color=ORANGE, label="Fitted line")
        axes.set(xlabel="Cumulative unmarked catch", ylabel="Unmarked fish per net-night", ylim=(0, None))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
        return None

    return draw


def length_histogram(frequencies: Table, unit: str) -> Drawing:
    def draw(axes: Axes) -> None:
        if not frequencies.rows:
            return _nothing(axes, "No fish measured")
        low, high, fish = np.array(frequencies.rows).T
        axes.bar(low, fish, high - low, align="edge", color=BLUE, edgecolor="white", linewidth=0.6)
        axes.set(xlabel=f"Length ({unit})", ylabel="Fish")
        return None

    return draw


def catch_curve(numbers: dict[int, float], result: Survival) -> Drawing:
    """The line has the slope of the given survival, and passes through the mean of the ages used."""

    def draw(axes: Axes) -> None:
        points = np.array([(age, math.log(n)) for age, n in sorted(numbers.items()) if n > 0])
        if not len(points):
            return _nothing(axes, "No aged fish")
        used = points[:, 0] >= (result.from_age or 0)
        axes.plot(*points[used].T, "o", color=BLUE, label="Ages used")
        if not used.all():
            axes.plot(*points[~used].T, "o", color=BLUE, markerfacecolor="white", label="Not fully caught")
        if result.z is not None:
            x, y = points[used].T
            axes.plot(x, y.mean() - result.z * (x - x.mean()), color=ORANGE, label=f"Z = {result.z:.2f}")
        axes.set(xlabel="Age", ylabel="ln (number of fish)")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        return None

    return draw


def years_chart(history: SpeciesHistory) -> Drawing:
    def draw(axes: Axes) -> None:
        years = [(y.year, y) for y in history.years if y.year and (y.population is not None or y.harvest is not None)]
        if not years:
            return _nothing(axes, "No estimate or harvest with a year")
        for reported, label, face in ((False, "Estimate", BLUE), (True, "Estimate from a report", "white")):
            points = [(year, n) for year, y in years if (n := y.figures.population) and y.figures.reported == reported]
            if points:
                axes.plot(
                    [x for x, _ in points],
                    [n.value for _, n in points],
                    "o",
                    color=BLUE,
                    markerfacecolor=face,
                    label=label,
                    zorder=3,
                )
            for year, n in points:
                axes.vlines(year, n.lower or n.value, n.upper or n.value, color=BLUE, linewidth=1)
        if taken := [(year, y.harvest) for year, y in years if y.harvest is not None]:
            axes.bar(
                [year for year, _ in taken],
                [fish for _, fish in taken],
                0.6,
                color="#f0c9a0",
                label="Angler harvest",
            )
        axes.set(ylabel="Fish", ylim=(0, axes.get_ylim()[1] * 1.08), xlim=(years[0][0] - 1, years[-1][0] + 1))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:.0f}"))
        return None

    return draw


def growth_chart(history: SpeciesHistory) -> Drawing:
    def draw(axes: Axes) -> None:
        for index, (year, lengths) in enumerate(history.growth()[-8:]):
            axes.plot(list(lengths), list(lengths.values()), marker="osD^v<>P"[index], label=str(year.year or ""))
        axes.set(xlabel="Age", ylabel=f"Mean length ({history.length_unit})", ylim=(0, None))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))

    return draw
