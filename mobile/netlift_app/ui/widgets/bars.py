"""The title bar at the top of a screen, and the bar of a survey's four places at the bottom."""

from collections.abc import Callable
from functools import partial
from typing import Any

from kivy.metrics import dp
from kivy.properties import StringProperty
from kivy.uix.boxlayout import BoxLayout

from netlift_app.ui import theme
from netlift_app.ui.widgets.buttons import Action, CompositeButton, TapButton
from netlift_app.ui.widgets.layout import is_narrow, is_phone, place
from netlift_app.ui.widgets.text import text_width

TODAY, ESTIMATES, RECORDS, PLAN = PLACES = ("Today", "Estimates", "Records", "Plan")
SMALLEST_TITLE = 12  # sp, above a subtitle


class TitleButton(CompositeButton):
    """The subtitle goes beside the title if both fit, and under it otherwise. A notice in another tone hides it."""

    subtitle = StringProperty("")

    def __init__(self, action: Action) -> None:
        super().__init__("", action, "title", tone="title")
        self._title = self.add_label(bold=True)
        self._subtitle = self.add_label(ink="soft", wraps=False)
        self.arrange_when_changed("subtitle")

    def arrange(self, *_: Any) -> None:
        title, subtitle = self._title, self._subtitle
        title.words, title.largest = self.words, theme.LABEL if is_phone() else theme.TITLE
        subtitle.words = self.subtitle if self.tone == "title" else ""
        margin = dp(4 if self.tone == "title" else 12)
        x, y, width, height = self.x + margin, self.y + dp(4), self.width - 2 * margin, self.height - dp(8)
        title_width = text_width(self.words, title.largest, bold=True) + dp(12)
        if text_width(self.words, SMALLEST_TITLE, bold=True) > width:
            subtitle.words = ""  # a long title needs both lines to stay legible
        if not subtitle.words:
            place(title, x, y, width, height)
            place(subtitle, x, y, 0, 0)
        elif title_width + text_width(subtitle.words, theme.BODY) <= width:
            subtitle.largest = theme.BODY if is_phone() else theme.LABEL
            place(title, x, y, title_width, height)
            place(subtitle, x + title_width, y, width - title_width, height)
        else:
            subtitle.largest = theme.CAPTION - 1
            place(title, x, y + height * 0.42, width, height * 0.58)
            place(subtitle, x, y, width, height * 0.42)


class TitleBar(BoxLayout):
    def add_pill(self, button: TapButton) -> None:
        """Add a round-ended button that is as wide as its words."""
        button.largest, button.lip, button.inset = theme.CAPTION if is_phone() else theme.BODY, 0, 8
        if len(button.words) == 1:  # a symbol alone
            button.largest = theme.TITLE
        button.size_hint, button.pos_hint = (None, None), {"center_y": 0.5}
        button.height = dp(52 if is_phone() else 56)
        button.corner = button.height / 2 - dp(theme.GAP)
        button.fbind("words", _fit_pill)
        _fit_pill(button)
        self.add_widget(button)


def _fit_pill(button: TapButton, *_: Any) -> None:
    words_width = max(text_width(line, button.largest, bold=True) for line in button.words.split("\n"))
    if is_narrow():
        button.width = min(max(words_width + dp(28), button.height), dp(112))
    else:
        button.width = max(words_width + dp(44), dp(88))


class PlaceButton(TapButton):
    """widgets.kv draws a line over the one in view."""


class PlacesBar(BoxLayout):
    def __init__(self, here: str, go: Callable[[str], None]) -> None:
        super().__init__()
        self._here, self._go = here, go
        self.fbind("width", self._fill)
        self._fill()

    def _fill(self, *_: Any) -> None:
        self.height = dp(52 if is_phone() else 68)
        self.clear_widgets()
        for name in PLACES:
            button = PlaceButton(name, partial(self._go, name), lip=0, corner=0, inset=4)
            button.largest = theme.CAPTION + 1 if is_phone() else theme.LABEL
            if name == self._here:
                button.tone = "link"
            else:
                button.ink = "soft"
            self.add_widget(button)
