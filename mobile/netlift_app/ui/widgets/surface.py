"""The rounded, filled shape that buttons and cards share."""

from kivy.metrics import dp
from kivy.properties import AliasProperty, BooleanProperty, NumericProperty, ObjectProperty, OptionProperty
from kivy.uix.widget import Widget

from netlift_app.ui import theme

Box = tuple[int, int, int, int]  # x, y, width and height, in whole pixels so that edges are sharp


class Surface(Widget):
    """Drawn a gap inside the widget's bounds. Neighbours look apart, yet a touch between them still hits one."""

    tone = OptionProperty("plain", options=list(theme.DAY.tones))
    colours = ObjectProperty(theme.DAY.tones["plain"], rebind=True)  # widgets.kv keeps it in step with the theme
    corner = NumericProperty(dp(theme.CORNER))
    lip = NumericProperty(1)  # dp of edge that show underneath
    lit = BooleanProperty(False)  # ringed in yellow, as a button is while it is pressed

    def _inside(self, sides: float, bottom: float) -> Box:
        side, below = round(dp(theme.GAP + sides)), round(dp(theme.GAP + bottom))
        width, height = int(self.width) - 2 * side, int(self.height) - side - below
        if width <= 0 or height <= 0:
            return 0, 0, 0, 0
        return int(self.x) + side, int(self.y) + below, width, height

    def _outer(self) -> Box:
        return self._inside(0, 0)

    def _inner(self) -> Box:
        if self.lit:
            return self._inside(4, 4)
        if self.colours.outlined:
            return self._inside(2, 2)
        return self._inside(0, self.lip)

    def _edge_colour(self) -> theme.Colour:
        if self.lit:
            return theme.DAY.tones["ask"].fill
        edge: theme.Colour = self.colours.edge
        return edge

    outer = AliasProperty(_outer, bind=["pos", "size"], cache=True)
    inner = AliasProperty(_inner, bind=["pos", "size", "lit", "lip", "colours"], cache=True)
    edge_colour = AliasProperty(_edge_colour, bind=["lit", "colours"], cache=True)
