"""What a chart shows, in the one form that the office's pages and matplotlib both draw.

Positions are in the units of the axes. Marks with the same label share a line of the legend, and one with no label
is left out of it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

BLUE, ORANGE, GREY, RED, GREEN = "#0b5394", "#b45309", "#55626e", "#b3261e", "#1d7a3d"
PALE_BLUE, PALE_ORANGE = "#c9def2", "#f0c9a0"
MOST_DIVISIONS = 6

Shape = Literal["circle", "square", "diamond", "triangle"]


class Point(NamedTuple):
    x: float
    y: float


class Limits(NamedTuple):
    x: float
    lower: float
    upper: float


class Bar(NamedTuple):
    left: float
    right: float
    height: float


class Tick(NamedTuple):
    position: float
    words: str


@dataclass(frozen=True)
class Points:
    points: Sequence[Point]
    label: str = ""
    colour: str = BLUE
    shape: Shape = "circle"
    hollow: bool = False
    radius: float = 3.5  # in pixels of a page; a larger one highlights the points


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    label: str = ""
    colour: str = BLUE
    dashed: bool = False
    width: float = 2  # in pixels of a page


@dataclass(frozen=True)
class Band:
    """The area between the lower and the upper limits."""

    limits: Sequence[Limits]
    label: str = ""
    colour: str = PALE_BLUE


@dataclass(frozen=True)
class Bars:
    bars: Sequence[Bar]
    label: str = ""
    colour: str = BLUE


Mark = Points | Line | Band | Bars


@dataclass(frozen=True)
class Reading:
    """What a page says when the pointer or the arrow keys reach a place. With a link, a click or Enter opens it."""

    point: Point
    words: str
    link: str = ""


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    ticks: Sequence[Tick]

    def share(self, position: float) -> float:
        """How far along the axis a position is: 0 at its low end, and 1 at its high end."""
        return (position - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class Chart:
    description: str  # for someone who cannot see it
    x: Axis
    y: Axis
    marks: Sequence[Mark]  # later ones are drawn over earlier ones
    readings: Sequence[Reading]  # in the order in which the arrow keys visit them
    note: str = ""
    scattered: bool = False  # the pointer picks the nearest reading in any direction, and not only along x

    def on_scale(self, points: Sequence[Point]) -> list[Point]:
        """Those that are drawn. The estimates of a season's first days can be far above the top."""
        return [point for point in points if self.y.low <= point.y <= self.y.high]

    def legend(self) -> list[Mark]:
        """The first mark of each label."""
        first: dict[str, Mark] = {}
        for mark in self.marks:
            if mark.label:
                first.setdefault(mark.label, mark)
        return list(first.values())


@dataclass(frozen=True)
class NoChart:
    """The words that stand in place of a chart with nothing to show."""

    reason: str


def whisker(limits: Limits) -> Line:
    """One estimate's interval, as an upright line."""
    return Line([Point(limits.x, limits.lower), Point(limits.x, limits.upper)], width=1)


def number_axis(title: str, low: float, high: float) -> Axis:
    """From the round number at or below `low` to the one at or above `high`."""
    if high <= low:
        high = low + 1
    step = _round_step((high - low) / MOST_DIVISIONS)
    positions = [step * count for count in range(math.floor(low / step), math.ceil(high / step) + 1)]
    return Axis(title, positions[0], positions[-1], [number_tick(each) for each in positions])


def whole_axis(title: str, low: float, high: float) -> Axis:
    """For ages and years: exactly from `low` to `high`, labelled at whole numbers, with no thousands separator."""
    step = math.ceil(_round_step(max((high - low) / (2 * MOST_DIVISIONS), 1)))
    positions = range(math.ceil(low / step) * step, math.floor(high) + 1, step)
    return Axis(title, low, high, [Tick(each, str(each)) for each in positions])


def number_tick(position: float) -> Tick:
    return Tick(position, f"{position:,.10g}")


def _round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20, 50 and so on (or their tenths and hundredths) that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * each for each in (1, 2, 5, 10) if power * each >= least)
