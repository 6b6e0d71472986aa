"""Charts as pictures drawn by matplotlib, for the PDF and the `netlift` command."""

import io
import math
import threading
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from netlift.presentation.chart import GREY, Band, Bars, Chart, Line, Mark, NoChart, Points
from netlift.presentation.fonts import USUAL_FAMILY, Run, families_with, runs_of

PANEL_INCHES = (5.6, 3.0)
_POINTS_A_PIXEL = 0.65  # a panel is narrower than a chart on a page, so its marks are smaller
_MARKERS = {"circle": "o", "square": "s", "diamond": "D", "triangle": "^"}
_STYLE: Any = {
    "text.parse_math": False,  # so that a name with dollar signs is not read as a formula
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


def render(panels: Sequence[tuple[str, Chart | NoChart]], form: str = "png") -> bytes:
    """Titled panels, as one picture."""
    columns = 1 if len(panels) < 3 else 2
    rows = math.ceil(len(panels) / columns)
    with _DRAWING, mpl.rc_context(_STYLE):
        figure = Figure((PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows), layout="constrained")
        for number, (title, chart) in enumerate(panels, 1):
            axes = figure.add_subplot(rows, columns, number, title=title)
            if isinstance(chart, NoChart):
                axes.set_axis_off()
                axes.text(0.5, 0.5, chart.reason, ha="center", color=GREY, fontsize=12, transform=axes.transAxes)
            else:
                _draw_chart(axes, chart)
        _choose_fonts(figure)
        out = io.BytesIO()
        figure.savefig(out, format=form, dpi=min(170, 60_000 / (PANEL_INCHES[1] * rows)))
    return out.getvalue()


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


def _draw_chart(axes: Axes, chart: Chart) -> None:
    legend: dict[str, Artist] = {}
    for layer, mark in enumerate(chart.marks, 1):
        drawn = _draw_mark(axes, chart, mark, layer)
        if mark.label:
            legend.setdefault(mark.label, drawn)
    axes.set_xticks([tick.position for tick in chart.x.ticks], [_printable(tick.words) for tick in chart.x.ticks])
    axes.set_yticks([tick.position for tick in chart.y.ticks], [_printable(tick.words) for tick in chart.y.ticks])
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high), ylabel=chart.y.title)
    axes.set_xlabel("\n".join(filter(None, [chart.x.title, chart.note])))
    if legend:
        below = (0.5, -_depth_of_labels(axes))
        axes.legend(legend.values(), legend.keys(), loc="upper center", bbox_to_anchor=below, ncols=4)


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
