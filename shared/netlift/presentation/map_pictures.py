"""A `LakeMap` as a picture drawn by matplotlib, for the report. It is laid out in pixels, as on the office's pages."""

from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Polygon, Rectangle
from matplotlib.patheffects import withStroke

from netlift.maps.frame import Frame
from netlift.maps.labels import Box, Room
from netlift.presentation.chart import BLUE, GREEN, GREY, ORANGE, RED
from netlift.presentation.chart_pictures import POINTS_AN_INCH, add_legend, add_side_legend, new_figure, saved, width_of
from netlift.presentation.lake_map import LakeMap, Place, Symbol
from netlift.records.outline import Position

_POINTS_A_PIXEL = 0.75
_MARGIN, _FOOT = 16, 24  # around the lake, and the strip beneath it for the scale bar and north
_SIDE = 220  # a wide map has its legend, scale bar and north beside it, which leaves the lake the whole height
_SYMBOL_RADIUS, _LARGEST_RADIUS = 3.5, 11
_LAND, _WATER, _SHORE = "#f4f1e6", "#d5e8f5", "#6c9bbd"
_SYMBOLS: dict[Symbol, dict[str, Any]] = {
    "station": {"marker": "o", "color": BLUE, "markeredgecolor": "white"},
    "amount": {"marker": "o", "color": BLUE, "alpha": 0.6},
    "zero": {"marker": "x", "color": RED},
    "unfished": {"marker": "s", "color": GREY, "markerfacecolor": "white"},
    "release": {"marker": "^", "color": GREEN, "markeredgecolor": "white"},
    "area": {"marker": "D", "color": ORANGE, "markeredgecolor": "white"},
}


class MapPicture(NamedTuple):
    png: bytes
    notes: list[str]  # for the caption: what the picture leaves out, and the map's own notes


def map_picture(content: LakeMap, inches_wide: float, inches_high: float) -> MapPicture:
    """To print at exactly this size."""
    with new_figure(inches_wide, inches_high) as figure:
        if not content.positions:
            figure.text(0.5, 0.5, "No positions are recorded.", ha="center", color=GREY)
            return MapPicture(saved(figure), list(content.notes))
        keys: dict[str, Artist] = {words: _symbol(symbol, _SYMBOL_RADIUS + 1) for symbol, words in content.legend}
        width, height = _pixels(inches_wide), _pixels(inches_high)
        if width >= 2.5 * _SIDE:
            add_side_legend(figure, keys, (_SIDE - _MARGIN) * _POINTS_A_PIXEL)
            frame = Frame.fitting(content.positions, width - _SIDE, height, _MARGIN)
            scale_box = (width - _SIDE + _MARGIN, height, width)
        else:
            foot = min(add_legend(figure, keys) / _POINTS_A_PIXEL, height / 2)
            frame = Frame.fitting(content.positions, width, round(height - foot - _FOOT), _MARGIN)
            scale_box = (2, round(height - foot), width)
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        axes.set_axis_off()
        drawing = _Drawing(axes, content, frame)
        drawing.draw_lake()
        drawing.draw_arrows()
        unlabelled = drawing.draw_places()
        drawing.draw_scale_and_north(*scale_box)
        return MapPicture(saved(figure), _notes(content, unlabelled))


def _notes(content: LakeMap, unlabelled: list[str]) -> list[str]:
    notes = list(content.notes)
    if far := [place.label for place in content.places if place.position in content.left_off]:
        notes.append(f"Too far from the lake to draw: {', '.join(far)}.")
    if unlabelled:
        notes.append(f"There is no room to label {len(unlabelled)} of the places.")
    return notes


def _pixels(inches: float) -> int:
    return round(inches * POINTS_AN_INCH / _POINTS_A_PIXEL)


def _symbol(symbol: Symbol, radius: float, x: float = 0, y: float = 0) -> Line2D:
    size = 2 * radius * _POINTS_A_PIXEL
    return Line2D([x], [y], linestyle="", markersize=size, markeredgewidth=0.7, **_SYMBOLS[symbol])


class _Drawing:
    def __init__(self, axes: Axes, content: LakeMap, frame: Frame) -> None:
        self.axes, self.content, self.frame = axes, content, frame

    def draw_lake(self) -> None:
        if self.content.outline is None:
            return
        self.axes.add_patch(Rectangle((0, 0), self.frame.width, self.frame.height, color=_LAND, linewidth=0))
        for shore, *islands in self.content.outline.basins:
            for ring, colour in [(shore, _WATER), *((island, _LAND) for island in islands)]:
                corners = [self._xy(position) for position in ring]
                self.axes.add_patch(Polygon(corners, facecolor=colour, edgecolor=_SHORE, linewidth=0.7))

    def draw_arrows(self) -> None:
        """Each bows to one side, so that arrows each way between two stations do not hide each other."""
        most = max((arrow.fish for arrow in self.content.arrows), default=1)
        look: dict[str, Any] = {"arrowstyle": "-|>", "connectionstyle": "arc3,rad=0.25", "color": ORANGE, "alpha": 0.6}
        for arrow in self.content.arrows:
            if arrow.start != arrow.end and self.content.left_off.isdisjoint((arrow.start, arrow.end)):
                ends, width = (self._xy(arrow.start), self._xy(arrow.end)), max(2.5 * arrow.fish / most, 0.5)
                self.axes.add_patch(FancyArrowPatch(*ends, linewidth=width, mutation_scale=8, **look))

    def draw_places(self) -> list[str]:
        """Gives the labels for which there was no room."""
        places = [place for place in self.content.places if place.position not in self.content.left_off]
        boxes = [Box(*self._xy(place.position), 2 * self._radius(place), 2 * self._radius(place)) for place in places]
        room = Room(round(self.frame.width), round(self.frame.height), boxes)
        halo = [withStroke(linewidth=1.6, foreground="white")]
        unlabelled = []
        for place, box in zip(places, boxes, strict=True):
            self.axes.add_line(_symbol(place.symbol, box.width / 2, box.x, box.y))
            words = " ".join(place.label.split())
            if not words:
                continue
            label = room.label(words, box.x, box.y, box.width / 2, width_of(words) / _POINTS_A_PIXEL)
            if label is None:
                unlabelled.append(words)
                continue
            self.axes.text(label.box.x, label.box.y, words, ha="center", va="center_baseline", path_effects=halo)
            if label.leader:
                x1, y1, x2, y2 = label.leader
                self.axes.plot([x1, x2], [y1, y2], color=GREY, linewidth=0.5)
        return unlabelled

    def draw_scale_and_north(self, left: float, bottom: float, right: float) -> None:
        bar = self.frame.scale_bar(metric=self.content.metric)
        base, end, east = bottom - 7, left + bar.length, right - 8
        self.axes.plot([left, left, end, end], [base - 6, base, base, base - 6], color="black", linewidth=1)
        self.axes.text(end + 7, base, bar.words)
        self.axes.fill([east, east + 5, east, east - 5], [base - 14, base + 2, base - 2, base + 2], color="black")
        self.axes.text(east - 9, base, "N", ha="right")

    def _xy(self, position: Position) -> tuple[float, float]:
        spot = self.frame.spot(position)
        return spot.x, self.frame.height - spot.y

    def _radius(self, place: Place) -> float:
        if place.symbol == "amount":
            return _LARGEST_RADIUS * self.content.relative_radius(place.amount)
        return _SYMBOL_RADIUS + 2 if place.symbol == "release" else _SYMBOL_RADIUS
