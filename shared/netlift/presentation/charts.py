"""The look of the charts of the office and the `netlift` command, and saving them. The tablet draws its own."""

import io
import math
import threading
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

Drawing = Callable[[Axes], None]

BLUE, BAND, ORANGE, GREY = "#0b5394", "#c9def2", "#b45309", "#55626e"
PANEL_INCHES = (5.6, 3.0)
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
                axes.legend(loc="upper center", bbox_to_anchor=(0.5, -_depth_of_labels(axes)), ncols=4)
        out = io.BytesIO()
        figure.savefig(out, format=form, dpi=min(170, 60_000 / (PANEL_INCHES[1] * rows)))
    return out.getvalue()


def _depth_of_labels(axes: Axes) -> float:
    """How far the words under a chart reach, as a share of its height."""
    depth = 0.17 if axes.get_xlabel() else 0.1
    has_two_lines = any("\n" in label.get_text() for label in axes.get_xticklabels())
    return depth + 0.08 if has_two_lines else depth


def show_message(axes: Axes, words: str) -> None:
    """Put words in place of a chart that has nothing to show."""
    axes.set_axis_off()
    axes.text(0.5, 0.5, words, ha="center", color=GREY, fontsize=12, transform=axes.transAxes)
