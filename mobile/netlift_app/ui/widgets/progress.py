"""A bar that shows how much of something is done."""

from kivy.properties import NumericProperty
from kivy.uix.widget import Widget


class ProgressBar(Widget):
    """Blue until `share` reaches 1, and then green. It is 10 dp thick, across the middle of its place."""

    share = NumericProperty(0)
