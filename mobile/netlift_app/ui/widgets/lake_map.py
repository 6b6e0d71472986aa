"""The map of the lake, with a pin for each net, the release point, the boat, a scale bar and north."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from kivy.clock import Clock
from kivy.core.text import Label as CoreLabel
from kivy.graphics import Canvas, Color, Ellipse, Line, PopMatrix, PushMatrix, Rectangle, Translate, Triangle
from kivy.metrics import dp, sp

from netlift.maps.frame import Frame, Spot
from netlift.records.outline import Position
from netlift.wording import counted
from netlift_app.lake_view import LakeView, spread_out
from netlift_app.position.fix import Fix
from netlift_app.ui import theme
from netlift_app.ui.widgets.buttons import Action, CompositeButton
from netlift_app.ui.widgets.lake_shape import draw_lake
from netlift_app.ui.widgets.layout import is_phone, place
from netlift_app.ui.widgets.surface import Surface
from netlift_app.ui.widgets.text import FitLabel

FOOT = 36  # dp under the lake, for the scale bar, north and any note


class PinStyle(NamedTuple):
    word: str
    tone: str
    square: bool = False
    dashed: bool = False


TO_LIFT = PinStyle("to lift", "ask")
TO_SET = PinStyle("to set", "plain", dashed=True)
JUST_SET = PinStyle("just set", "go")
LIFTED = PinStyle("lifted", "unmarked", square=True)


class Pin(NamedTuple):
    station: str
    style: PinStyle
    position: Position | None
    action: Action


class PinButton(CompositeButton):
    def __init__(self, pin: Pin) -> None:
        name = f"map {pin.station} {pin.style.word}"
        super().__init__(pin.station, pin.action, name, tone=pin.style.tone, lip=0)
        self._style = pin.style
        self._code = self.add_label(words=pin.station, bold=True, halign="center", largest=theme.LABEL)
        self._word = self.add_label(words=pin.style.word, halign="center", largest=12)
        self.arrange_when_changed()

    def arrange(self, *_: Any) -> None:
        x, y, side, _height = self.outer
        self.corner = dp(3) if self._style.square else side / 2
        place(self._code, x + side * 0.1, y + side * 0.42, side * 0.8, side * 0.5)
        place(self._word, x + side * 0.08, y + side * 0.14, side * 0.84, side * 0.33)
        self.canvas.after.clear()
        with self.canvas.after:
            _use_ink("text")
            # Kivy dashes only the thinnest lines, so a dashed edge is drawn as separate strokes.
            if self._style.square:
                Line(rectangle=(x, y, side, side), width=dp(1.1))
            elif self._style.dashed:
                for start in range(0, 360, 30):
                    Line(ellipse=(x, y, side, side, start, start + 16), width=dp(1.1))
            else:
                Line(ellipse=(x, y, side, side), width=dp(1.1))


class LakeMap(Surface):
    """The lake, the pins and the boat are drawn apart, so that a new fix redraws only the boat."""

    def __init__(self, **properties: Any) -> None:
        super().__init__(**properties)
        self._extent: list[Position] = []
        self._view: LakeView | None = None
        self._pins: Sequence[Pin] = ()
        self._boat: Position | None = None
        self._frame: Frame | None = None
        self._pin_buttons: list[PinButton] = []
        self._nets_not_shown = 0
        self._note = FitLabel(ink="soft", halign="center", largest=13, inset=0)
        self._ground, self._boat_layer = Canvas(), Canvas()
        self.canvas.add(self._ground)
        self.canvas.add(self._boat_layer)
        self._redraw_soon = Clock.create_trigger(self._redraw, -1)  # once, before the next frame
        self.fbind("size", self._redraw_soon)
        self.fbind("pos", self._redraw_soon)

    def show(self, view: LakeView, pins: Sequence[Pin]) -> None:
        self._view, self._pins = view, pins
        self._extent = view.extent([pin.position for pin in pins if pin.position])
        self._redraw_soon()

    @property
    def is_empty(self) -> bool:
        return not self._extent

    def show_boat(self, fix: Fix | None) -> None:
        self._boat = fix.position if fix else None
        self._draw_boat()

    def _on_canvas(self, spot: Spot) -> Spot:
        return Spot(self.x + dp(theme.GAP) + spot.x, self.y + dp(FOOT) + spot.y)

    def _redraw(self, *_: Any) -> None:
        self._ground.clear()
        self.clear_widgets()
        self._pin_buttons = []
        self._frame, view = None, self._view
        if view and self._extent and self.parent and min(self.size) > dp(120):
            pin_size = dp(52 if is_phone() else 60)
            width, height = self.width - dp(2 * theme.GAP), self.height - dp(FOOT + theme.GAP)
            self._frame = frame = Frame.fitting(self._extent, width, height, margin=pin_size / 2)
            with self._ground:
                PushMatrix()
                Translate(*self._on_canvas(Spot(0, 0)))
                if view.basins:
                    draw_lake(view.basins, frame)
                _draw_scale_and_north(frame, metric=view.metric)
            release = [frame.spot(view.release)] if view.release else []
            pin_centres = self._add_pins(frame, pin_size, keep_clear=release)
            with self._ground:
                _draw_places(view, frame, [*pin_centres, *release], pin_size)
                PopMatrix()
            place(self._note, self.x + width / 4 + dp(24), self.y + dp(6), width * 3 / 4 - dp(64), dp(FOOT - 2))
            self.add_widget(self._note)
        self._draw_boat()

    def _add_pins(self, frame: Frame, size: float, keep_clear: Sequence[Spot]) -> list[Spot]:
        placed = [(pin, frame.spot(pin.position)) for pin in self._pins if pin.position]
        shown = [(pin, spot) for pin, spot in placed if frame.holds(spot)]
        self._nets_not_shown = len(self._pins) - len(shown)
        centres = spread_out([spot for _, spot in shown], size - dp(theme.GAP), frame, keep_clear)
        for (pin, spot), centre in zip(shown, centres, strict=True):
            if centre != spot:  # it made way for another pin, so a line leads to where the net is
                with self._ground:
                    _dot(spot, 4, "text")
                    Line(points=[*spot, *centre], width=dp(1.1))
            button = PinButton(pin)
            x, y = self._on_canvas(centre)
            place(button, x - size / 2, y - size / 2, size, size)
            self.add_widget(button)
            self._pin_buttons.append(button)
        return centres

    def _draw_boat(self) -> None:
        self._boat_layer.clear()
        notes = [f"{counted(self._nets_not_shown, 'net')} not on the map."] if self._nets_not_shown else []
        if self._frame and self._boat:
            spot = self._frame.spot(self._boat)
            if self._frame.holds(spot):
                with self._boat_layer:
                    _draw_boat_at(self._on_canvas(spot), self._pin_buttons)
            else:
                notes.append("The boat is off the map.")
        self._note.words = " ".join(notes)


def _draw_places(view: LakeView, frame: Frame, pins: Sequence[Spot], pin_size: float) -> None:
    """The stations and the release point. A code that would be partly hidden, and so misread, is left out."""
    labels: list[Spot] = []
    for code, position in view.stations.items():
        spot = frame.spot(position)
        if not frame.holds(spot):
            continue
        _dot(spot, 3, "soft")
        words = code if len(code) <= 8 else f"{code[:7]}…"
        centre, width = Spot(spot.x, spot.y + dp(11)), _label(words, False).texture.width
        under_a_pin = any(_overlap(centre, pin, (pin_size + width) / 2, pin_size / 2 + dp(4)) for pin in pins)
        if not under_a_pin and not any(_overlap(centre, label, width + dp(5), dp(14)) for label in labels):
            _write(words, centre, "soft")
            labels.append(centre)
    if view.release and frame.holds(spot := frame.spot(view.release)):
        _triangle(spot, 9, "green")
        _write("Release", Spot(spot.x, spot.y - dp(17)), "green", bold=True)


def _overlap(one: Spot, other: Spot, across: float, up: float) -> bool:
    return abs(one.x - other.x) < across and abs(one.y - other.y) < up


def _draw_boat_at(spot: Spot, pins: Sequence[PinButton]) -> None:
    """Pins are drawn over the boat, so a pin that would hide it is ringed instead."""
    if pin := next((pin for pin in pins if pin.collide_point(*spot)), None):
        radius = pin.width * 0.62
        _use_ink("blue")
        Line(circle=(*pin.center, radius), width=dp(2.5))
        _write("Boat", Spot(pin.center_x, pin.center_y - radius - dp(11)), "text", bold=True)
        return
    _dot(spot, 11, "text")
    Color(*theme.current.palette.tones["plain"].fill)
    Ellipse(pos=(spot.x - dp(9), spot.y - dp(9)), size=(dp(18), dp(18)))
    _dot(spot, 6, "blue")
    _write("Boat", Spot(spot.x, spot.y - dp(20)), "text", bold=True)


def _draw_scale_and_north(frame: Frame, *, metric: bool) -> None:
    bar = frame.scale_bar(metric=metric)
    left, y = dp(14), -dp(FOOT - 15)
    right = left + bar.length
    _use_ink("text")
    Line(points=[left, y + dp(5), left, y, right, y, right, y + dp(5)], width=dp(1.1))
    _write(bar.words, Spot(max((left + right) / 2, dp(34)), y + dp(13)), "text")
    _triangle(Spot(frame.width - dp(20), y + dp(21)), 6, "text")
    _write("N", Spot(frame.width - dp(20), y + dp(5)), "text", bold=True)


def _use_ink(ink: str) -> None:
    Color(*theme.current.palette.inks[ink])


def _dot(spot: Spot, radius_dp: float, ink: str) -> None:
    radius = dp(radius_dp)
    _use_ink(ink)
    Ellipse(pos=(spot.x - radius, spot.y - radius), size=(2 * radius, 2 * radius), segments=24)


def _triangle(spot: Spot, radius_dp: float, ink: str) -> None:
    radius = dp(radius_dp)
    _use_ink(ink)
    Triangle(points=[spot.x - radius, spot.y - radius, spot.x + radius, spot.y - radius, spot.x, spot.y + radius])


@lru_cache(maxsize=256)
def _label(words: str, bold: bool) -> Any:
    """The label is kept as well as its texture, as it fills the texture again after Android has paused the app."""
    label = CoreLabel(text=words, font_size=sp(13), bold=bold)
    label.refresh()
    return label


def _write(words: str, centre: Spot, ink: str, *, bold: bool = False) -> None:
    texture = _label(words, bold).texture
    _use_ink(ink)
    corner = (int(centre.x - texture.width / 2), int(centre.y - texture.height / 2))
    Rectangle(texture=texture, pos=corner, size=texture.size)
