"""Scrolling pages, rows of buttons, and dialogs."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from kivy.core.window import Window
from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.gridlayout import GridLayout
from kivy.uix.modalview import ModalView
from kivy.uix.scrollview import ScrollView
from kivy.uix.widget import Widget

from netlift_app.ui import theme
from netlift_app.ui.widgets.buttons import GLOVE, Action, TapButton
from netlift_app.ui.widgets.surface import Surface
from netlift_app.ui.widgets.text import InkedLabel, Paragraph

Choices = list[tuple[str, Action | None]]  # a dialog's buttons. One with no action only closes it


class Column(BoxLayout):
    """A vertical box that is as tall as its parts together."""

    def __init__(self, *parts: Widget, **properties: Any) -> None:
        super().__init__(**{"orientation": "vertical", "size_hint_y": None, "spacing": dp(4), **properties})
        self.fbind("minimum_height", self.setter("height"))
        for part in parts:
            self.add_widget(part)


class Card(Column, Surface):
    """A column on a surface of its own. Its paragraphs take the colours that suit its `tone`."""

    def __init__(self, *parts: Widget, **properties: Any) -> None:
        super().__init__(*parts, **{"padding": (dp(16), dp(16)), "spacing": dp(6), **properties})
        for part in parts:
            if isinstance(part, InkedLabel) and not isinstance(part, Surface):
                part.tone = self.tone


class ScrollPage(ScrollView):
    """A scrolling column, centred, and at most `widest` dp wide."""

    def __init__(self, widest: float = 1000, **properties: Any) -> None:
        super().__init__(**properties)
        self._widest = widest
        self.column = Column()
        self.add_widget(self.column)
        self.fbind("width", self._centre)

    def _centre(self, *_: Any) -> None:
        side = max((self.width - dp(self._widest)) / 2, dp(8))
        self.column.padding = (side, dp(8), side, dp(10))

    def fill(self, parts: Sequence[Widget]) -> None:
        self.column.clear_widgets()
        for part in parts:
            self.column.add_widget(part)


class TileGrid(GridLayout):
    """Widgets in as many columns as fit. With `spread`, a few widgets widen to fill their row."""

    def __init__(
        self, tiles: Sequence[Widget], narrowest: float = 150, tall: float = GLOVE, *, spread: bool = False
    ) -> None:
        super().__init__(cols=1, size_hint_y=None, row_default_height=dp(tall))
        self._narrowest = narrowest
        self._most_columns = max(len(tiles), 1) if spread else 1000
        self.fbind("minimum_height", self.setter("height"))
        self.fbind("width", self._fit_columns)
        for tile in tiles:
            self.add_widget(tile)

    def _fit_columns(self, *_: Any) -> None:
        self.cols = max(min(int(self.width / dp(self._narrowest)), self._most_columns), 1)
        self.col_force_default = True
        self.col_default_width = self.width / self.cols


def heading(text: str) -> Widget:
    return Paragraph(text, theme.BODY, bold=True, ink="soft", padding=(dp(theme.GAP + 2), dp(10), 0, 0))


def caption(text: str) -> Widget:
    """The heading of a card."""
    return Paragraph(text, theme.CAPTION, bold=True, ink="soft")


def row_button(words: str, action: Action, name: str = "", tone: str = "plain") -> TapButton:
    return TapButton(words, action, name, tone=tone, size_hint_y=None, height=dp(GLOVE), largest=18)


def option_button(words: str, action: Action, name: str, *, is_chosen: bool) -> TapButton:
    """For a grid. It is ticked while it is chosen."""
    if is_chosen:
        return TapButton(f"✓ {words}", action, name, tone="chosen", largest=theme.BODY)
    return TapButton(words, action, name, largest=theme.BODY)


def _narrowest_choice(choices: int) -> float:
    """In dp. A pair goes side by side where there is room, and a long list goes in columns."""
    if choices > 6:
        return 140
    if choices == 2 or Window.height < dp(480):
        return 240
    return 500


class Dialog(ModalView):
    """A message and a choice of buttons. Only its buttons close it, so a stray tap cannot."""

    def __init__(self, words: str, choices: Sequence[tuple[str, Action | None]], tone: str = "go") -> None:
        super().__init__(size_hint=(None, None), auto_dismiss=False)
        buttons = [
            row_button(label, partial(self._choose, action), tone="quiet" if action is None else "plain")
            for label, action in choices
        ]
        if buttons and tone != "plain":
            buttons[0].tone = tone
        self.words = words
        is_title = len(words) < 60
        message = Paragraph(words, theme.LABEL if is_title else 18, bold=is_title, padding=(dp(10), dp(14)))
        self._page = ScrollPage()
        self._page.fill([message, TileGrid(buttons, _narrowest_choice(len(buttons)), spread=True)])
        self._page.column.fbind("height", self._fit)
        Window.bind(size=self._fit)
        self.add_widget(self._page)
        self._fit()
        self.open(animation=False)

    def _fit(self, *_: Any) -> None:
        self.size = min(Window.width - dp(20), dp(620)), min(self._page.column.height, Window.height - dp(30))

    def _choose(self, action: Action | None) -> None:
        self.dismiss(animation=False)
        if action:
            action()
