"""Where a chart's marks and labels go in its SVG."""

from collections.abc import Sequence
from dataclasses import dataclass

from netlift.presentation.chart import Band, Bar, Chart, Mark, Point, Points, Shape, Tick

# The least width of the plot, in pixels, under each of the two sets of labels. chart.css shows one of them.
PLOT_WIDTHS = {"narrow": 220, "wide": 420}
LETTER_WIDTH, LABEL_GAP = 7.5, 8

# The corners of each shape but the circle, for a radius of 1.
_CORNERS: dict[Shape, list[tuple[float, float]]] = {
    "square": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "diamond": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    "triangle": [(0, -1.3), (1.2, 0.9), (-1.2, 0.9)],
}


@dataclass(frozen=True)
class Plot:
    """Positions are percentages of the plot, from its left and from its top."""

    chart: Chart

    def across(self, x: float) -> float:
        return round(100 * self.chart.x.share(x), 2)

    def down(self, y: float) -> float:
        return round(100 * (1 - self.chart.y.share(y)), 2)

    def down_within(self, y: float) -> float:
        """A value that is off the scale is read at the edge."""
        return min(max(self.down(y), 0), 100)

    def path(self, points: Sequence[Point]) -> str:
        return " ".join(f"{self.across(point.x)},{self.down(point.y)}" for point in points)

    def band_outline(self, band: Band) -> str:
        """Along the upper limits, and back along the lower ones."""
        upper = [Point(each.x, each.upper) for each in band.limits]
        lower = [Point(each.x, each.lower) for each in reversed(band.limits)]
        return self.path(upper + lower)

    def bar_outline(self, bar: Bar) -> str:
        return self.path(
            [Point(bar.left, 0), Point(bar.left, bar.height), Point(bar.right, bar.height), Point(bar.right, 0)]
        )

    def x_labels(self) -> dict[str, list[Tick]]:
        """For each width, the labels that fit without touching."""
        return {name: self._labels_that_fit(width) for name, width in PLOT_WIDTHS.items()}

    def _labels_that_fit(self, plot_width: int) -> list[Tick]:
        """The last is always kept, since it is a season's latest day."""
        lines = [line for tick in self.chart.x.ticks for line in tick.words.splitlines()]
        needed = LETTER_WIDTH * max(map(len, lines), default=0) + LABEL_GAP
        kept: list[Tick] = []
        for tick in reversed(self.chart.x.ticks):
            if not kept or (self.across(kept[-1].position) - self.across(tick.position)) / 100 * plot_width >= needed:
                kept.append(tick)
        return kept[::-1]

    def has_two_line_labels(self) -> bool:
        return any("\n" in tick.words for tick in self.chart.x.ticks)

    def longest_y_label(self) -> str:
        return max((tick.words for tick in self.chart.y.ticks), key=len)

    @staticmethod
    def kind(mark: Mark) -> str:
        return type(mark).__name__.lower()

    @staticmethod
    def corners(mark: Points) -> str:
        """Of one point's shape, in pixels from its centre."""
        return " ".join(f"{x * mark.radius:g},{y * mark.radius:g}" for x, y in _CORNERS[mark.shape])
