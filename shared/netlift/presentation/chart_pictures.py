"""Charts as pictures drawn by matplotlib, for the report and the `netlift` command."""

import io
import math
import textwrap
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise, starmap
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from netlift.presentation.chart import GREY, Axis, Band, Bars, Chart, Line, Mark, NoChart, Points, Tick
from netlift.presentation.fonts import USUAL_FAMILY, Run, families_with, runs_of

PANEL_INCHES = (5.6, 3.0)
TEXT_POINTS = 9
POINTS_AN_INCH = 72
PRINT_DPI = 220
# The points that labels take beside and beneath a plot, and that a key and a gap take beside a legend's label.
_BESIDE_PLOT, _BENEATH_PLOT, _BESIDE_LEGEND_LABEL = 66, 36, 27
_LEGEND_SPACING: Any = {
    "handlelength": 1.4,
    "handletextpad": 0.5,
    "columnspacing": 1,
    "labelspacing": 0.3,
    "borderpad": 0,
    "borderaxespad": 0.2,
}
_POINTS_A_PIXEL = 0.65  # a panel is narrower than a chart on a page, so its marks are smaller
_MARKERS = {"circle": "o", "square": "s", "diamond": "D", "triangle": "^"}
_STYLE: Any = {
    "text.parse_math": False,  # so that a name with dollar signs is not read as a formula
    "font.size": TEXT_POINTS,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "grid.color": "#e3e8ec",
    "legend.frameon": False,
}
_DRAWING = threading.Lock()  # matplotlib's settings and font cache are shared by all threads


@contextmanager
def new_figure(inches_wide: float, inches_high: float) -> Iterator[Figure]:
    """Draw on it and save it inside the `with` block."""
    with _DRAWING, mpl.rc_context(_STYLE):
        yield Figure((inches_wide, inches_high))


def saved(figure: Figure, form: str = "png", dpi: float = PRINT_DPI) -> bytes:
    _choose_fonts(figure)
    out = io.BytesIO()
    figure.savefig(out, format=form, dpi=dpi)
    return out.getvalue()


def render(panels: Sequence[tuple[str, Chart | NoChart]], form: str = "png") -> bytes:
    """Titled panels, as one picture."""
    columns = 1 if len(panels) < 3 else 2
    rows = math.ceil(len(panels) / columns)
    with new_figure(PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows) as figure:
        figure.set_layout_engine("constrained")
        for number, (title, chart) in enumerate(panels, 1):
            axes = figure.add_subplot(rows, columns, number, title=title)
            if isinstance(chart, NoChart):
                axes.set_axis_off()
                axes.text(0.5, 0.5, chart.reason, ha="center", color=GREY, fontsize=12, transform=axes.transAxes)
                continue
            legend = _draw_chart(axes, chart)
            axes.set_xlabel("\n".join(filter(None, [chart.x.title, chart.note])))
            if legend:
                below = (0.5, -_depth_of_labels(axes))
                axes.legend(legend.values(), legend.keys(), loc="upper center", bbox_to_anchor=below, ncols=4)
        return saved(figure, form, dpi=min(170, 60_000 / (PANEL_INCHES[1] * rows)))


def chart_picture(chart: Chart, inches_wide: float, inches_high: float) -> bytes:
    """A PNG to print at exactly this size. The chart's note is left to the caption."""
    with new_figure(inches_wide, inches_high) as figure:
        figure.set_layout_engine("constrained")
        axes = figure.add_subplot()
        legend = _draw_chart(axes, chart)
        width, height = inches_wide * POINTS_AN_INCH, inches_high * POINTS_AN_INCH
        legend_height = add_legend(figure, legend)
        axes.set_xlabel(_wrapped(chart.x.title, width - _BESIDE_PLOT))
        axes.set_ylabel(_wrapped(chart.y.title, height - legend_height - _BENEATH_PLOT))
        _thin_labels(axes, chart.x, width - _BESIDE_PLOT)
        return saved(figure)


def add_legend(figure: Figure, entries: dict[str, Artist]) -> float:
    """Along the figure's foot, in as many columns as fit. Gives its height in points."""
    if not entries:
        return 0
    room = figure.get_figwidth() * POINTS_AN_INCH
    labels = [_wrapped(label, room - _BESIDE_LEGEND_LABEL) for label in entries]
    widths = [width_of(label) + _BESIDE_LEGEND_LABEL for label in labels]
    for columns in range(len(labels), 0, -1):
        if sum(max(column) for column in np.array_split(widths, columns)) <= room:
            break
    figure.legend(entries.values(), labels, loc="outside lower center", ncols=columns, **_LEGEND_SPACING)
    lines = math.ceil(len(labels) / columns) + sum(label.count("\n") for label in labels)
    return lines * TEXT_POINTS * 1.35 + 4


def add_side_legend(figure: Figure, entries: dict[str, Artist], room: float) -> None:
    """In one column, at the top of a strip so many points wide down the figure's right side."""
    labels = [_wrapped(label, room - _BESIDE_LEGEND_LABEL) for label in entries]
    corner = (1 - room / POINTS_AN_INCH / figure.get_figwidth(), 1)
    if entries:
        figure.legend(entries.values(), labels, loc="upper left", bbox_to_anchor=corner, **_LEGEND_SPACING)


def width_of(words: str) -> float:
    """Of the longest line, in points."""
    return max(sum(map(_width_of_run, _runs(line))) for line in words.split("\n"))


def _width_of_run(run: Run) -> float:
    font = FontProperties(family=[run.font], size=TEXT_POINTS)
    return float(text_to_path.get_text_width_height_descent(run.words, font, ismath=False)[0])


def _wrapped(words: str, room: float) -> str:
    printable = _printable(words)
    for letters in range(len(printable), 0, -1):
        wrapped = textwrap.fill(printable, letters)
        if width_of(wrapped) <= room:
            return wrapped
    return printable


def _thin_labels(axes: Axes, axis: Axis, length: float) -> None:
    """Labels every second tick, or every third and so on, where the labels would touch."""

    def are_apart(left: Tick, right: Tick) -> bool:
        between = abs(axis.share(right.position) - axis.share(left.position)) * length
        return between >= (width_of(left.words) + width_of(right.words)) / 2 + 3

    for step in range(1, len(axis.ticks) + 1):
        kept = axis.ticks[::step]
        if all(starmap(are_apart, pairwise(kept))):
            axes.set_xticks([tick.position for tick in kept], [_printable(tick.words) for tick in kept])
            return


def _runs(words: str) -> list[Run]:
    return runs_of(words, USUAL_FAMILY, lambda character: next(families_with(character), None))


def _printable(words: str) -> str:
    return "".join(run.words for run in _runs(words))


def _choose_fonts(figure: Figure) -> None:
    """matplotlib rewrites the ticks' labels as it draws, so their words must be printable when they are set."""
    for label in figure.findobj(Text):
        words = label.get_text()
        others = {run.font for run in _runs(words)} - {USUAL_FAMILY}
        label.set_fontfamily([USUAL_FAMILY, *sorted(others)])
        label.set_text(_printable(words))


def _draw_chart(axes: Axes, chart: Chart) -> dict[str, Artist]:
    """Gives what its legend should show."""
    legend: dict[str, Artist] = {}
    for layer, mark in enumerate(chart.marks, 1):
        drawn = _draw_mark(axes, chart, mark, layer)
        if mark.label:
            legend.setdefault(mark.label, drawn)
    axes.set_xticks([tick.position for tick in chart.x.ticks], [_printable(tick.words) for tick in chart.x.ticks])
    axes.set_yticks([tick.position for tick in chart.y.ticks], [_printable(tick.words) for tick in chart.y.ticks])
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high), ylabel=chart.y.title)
    return legend


def _draw_mark(axes: Axes, chart: Chart, mark: Mark, layer: int) -> Artist:
    look: dict[str, Any] = {"color": mark.colour, "zorder": layer}
    match mark:
        case Band():
            x, lower, upper = zip(*mark.limits, strict=True)
            return axes.fill_between(x, lower, upper, **look)
        case Bars():
            lefts, _, heights = zip(*mark.bars, strict=True)
            widths = [bar.right - bar.left for bar in mark.bars]
            return axes.bar(lefts, heights, widths, align="edge", edgecolor="white", linewidth=0.6, **look).patches[0]
        case Line():
            look["linestyle"] = "--" if mark.dashed else "-"
            look["linewidth"] = mark.width * _POINTS_A_PIXEL
            return axes.plot([each.x for each in mark.points], [each.y for each in mark.points], **look)[0]
        case Points():
            shown = chart.on_scale(mark.points)
            look["markersize"] = 2 * mark.radius * _POINTS_A_PIXEL
            look["markerfacecolor"] = "white" if mark.hollow else mark.colour
            look["clip_on"] = not shown  # a point on an axis is drawn whole; an empty set must not affect the layout
            return axes.plot([each.x for each in shown], [each.y for each in shown], _MARKERS[mark.shape], **look)[0]


def _depth_of_labels(axes: Axes) -> float:
    """How far the words under a chart reach, as a share of its height."""
    title_lines = len(axes.get_xlabel().splitlines())
    tick_lines = max((len(label.get_text().splitlines()) for label in axes.get_xticklabels()), default=1)
    return 0.02 + 0.08 * (title_lines + tick_lines)
