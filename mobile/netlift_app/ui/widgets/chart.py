"""The running estimate with its confidence band."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

from kivy.core.text import Label as CoreLabel
from kivy.graphics import Color, Ellipse, Line, Mesh, Rectangle
from kivy.metrics import dp, sp
from kivy.uix.widget import Widget

from netlift.estimators.methods import METHODS
from netlift.estimators.result import Estimate
from netlift.presentation.chart_scale import break_positions, day_positions, day_ticks, scale_top
from netlift_app.ui import theme

Point = tuple[float, Estimate]


class _LegendEntry(NamedTuple):
    words: str
    colour: theme.Colour
    square: bool = False
    hollow: bool = False


class Chart(Widget):
    def __init__(self, result: Estimate, beside: Estimate | None, **properties: Any) -> None:
        super().__init__(**properties)
        self.result, self.beside = result, beside
        self._top = scale_top(result.days if result.estimate is not None or not beside else beside.days)
        self._days = [day.day or 0 for day in result.days]
        self._breaks = break_positions(self._days)
        self.fbind("size", self._redraw)
        self.fbind("pos", self._redraw)
        theme.current.bind(palette=self._redraw)

    def _redraw(self, *_: Any) -> None:
        self.canvas.clear()
        if self.width > dp(150) and self.result.days:
            with self.canvas:
                self._draw()

    def _upper_legend_height(self) -> float:
        """On a narrow chart the method's name goes above, as one line cannot hold the whole legend."""
        return float(dp(22)) if self.width < dp(520) else 0

    def _years_height(self) -> float:
        """Across a long gap, each date has its year on a second line."""
        return float(dp(16)) if self._breaks else 0

    def _y(self, fish: float) -> float:
        bottom, top = self.y + dp(52) + self._years_height(), self.top - dp(10) - self._upper_legend_height()
        return float(bottom + (top - bottom) * min(fish / self._top, 1))

    def _draw(self) -> None:
        left, right = self.x + dp(14 + 7.5 * len(f"{self._top:,.0f}")), self.right - dp(22)
        positions = day_positions(self._days)
        start, width = left + dp(8), right - left - dp(8)
        day_width = width / max(positions[-1], 1)
        xs = [start + position * day_width for position in positions]
        for run in _runs(xs, self.result.days):
            self._band(run)
        for step in range(5):
            fish = self._top * step / 4
            Color(*theme.current.palette.rule)
            Line(points=[left, self._y(fish), right, self._y(fish)])
            _text(f"{fish:,.10g}", left - dp(5), self._y(fish), align=1)
        for position, words in day_ticks(self._days, room=int(width / dp(62))):
            _text(words, start + position * day_width, self.y + dp(38) + self._years_height() / 2)
        for position in self._breaks:
            x = start + position * day_width
            Color(*_ink("soft"))
            Line(points=[x, self._y(0), x, self._y(self._top)], dash_length=3, dash_offset=4)
        if self.beside:
            for run in _runs(xs, self.beside.days):
                self._line(run, _ink("amber"), square=True)
        for run in _runs(xs, self.result.days):
            self._line(run, _ink("blue"))
        self._legend()

    def _band(self, run: Sequence[Point]) -> None:
        """The confidence band. On a day with no upper limit, it reaches the top of the chart."""
        edges = [(run[0][0] - dp(4), run[0][1]), *run, (run[-1][0] + dp(4), run[-1][1])]
        corners = [(x, self._y(fish), 0, 0) for x, day in edges for fish in (day.lower or 0, day.upper or math.inf)]
        Color(*theme.current.palette.band)
        Mesh(vertices=[n for corner in corners for n in corner], indices=range(len(corners)), mode="triangle_strip")

    def _line(self, run: Sequence[Point], colour: theme.Colour, *, square: bool = False) -> None:
        Color(*colour)
        Line(points=[n for x, day in run for n in (x, self._y(day.estimate or 0))], width=1 if square else dp(1.5))
        for x, day in run:
            if (day.estimate or 0) <= self._top:
                _marker(x, self._y(day.estimate or 0), colour, square=square, hollow=day.status == "weak")

    def _legend(self) -> None:
        x, y = self.x + dp(8), self.y + dp(11)
        title, entries = METHODS[self.result.method].title, []
        if self._upper_legend_height():
            _marker(x, self.top - dp(11), _ink("blue"), square=False, hollow=False)
            _text(title, x + dp(8), self.top - dp(11), align=0)
        else:
            entries.append(_LegendEntry(title, _ink("blue")))
        if self.beside:
            entries.append(_LegendEntry(METHODS[self.beside.method].title, _ink("amber"), square=True))
        entries.append(_LegendEntry("weak", _ink("soft"), hollow=True))
        for words, colour, square, hollow in entries:
            _marker(x, y, colour, square=square, hollow=hollow)
            x += _text(words, x + dp(8), y, align=0) + dp(22)
        Color(*theme.current.palette.band)
        Rectangle(pos=(x - dp(6), y - dp(6)), size=(dp(12), dp(12)))
        _text(f"{self.result.level:.0%}", x + dp(9), y, align=0)


def _ink(name: str) -> theme.Colour:
    colour: theme.Colour = theme.current.palette.inks[name]
    return colour


def _runs(xs: Sequence[float], days: Sequence[Estimate]) -> list[list[Point]]:
    """The stretches of days that have an estimate."""
    stretches = groupby(zip(xs, days, strict=False), key=lambda point: point[1].estimate is not None)
    return [list(points) for has_estimate, points in stretches if has_estimate]


def _marker(x: float, y: float, colour: theme.Colour, *, square: bool, hollow: bool) -> None:
    shape = Rectangle if square else Ellipse

    def draw(fill: theme.Colour, radius: float) -> None:
        Color(*fill)
        shape(pos=(x - radius, y - radius), size=(2 * radius, 2 * radius))

    outer = dp(3.2 if square else 4.5)
    draw(colour, outer)
    if hollow:
        draw(theme.current.palette.tones["plain"].fill, outer - dp(1.6))


def _text(words: str, x: float, y: float, align: float = 0.5) -> float:
    """Draw text and return its width. `align` is the share of that width that lies left of `x`."""
    label = CoreLabel(text=words, font_size=sp(13), halign="center")
    label.refresh()
    width, height = label.texture.size
    Color(*_ink("soft"))
    Rectangle(texture=label.texture, pos=(int(x - width * align), int(y - height / 2)), size=(width, height))
    return float(width)
