"""Where the species, the open panel and the log go, for each shape of screen."""

import math
from typing import Any

from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift_app.ui.screens.tally.panels import CountPanel
from netlift_app.ui.widgets.buttons import GLOVE, ButtonPad
from netlift_app.ui.widgets.layout import Fixed, Flexible, is_phone, place, stack


class TallyBody(Widget):
    def __init__(self, species: ButtonPad, log: Widget) -> None:
        super().__init__()
        self._species, self._log = species, log
        self.panel = Widget()
        self.fbind("size", self._arrange)

    @property
    def shows_species(self) -> bool:
        """On a phone, the species are hidden while any panel but the counting one is open, to give it room."""
        return not is_phone() or isinstance(self.panel, CountPanel)

    def show_panel(self, panel: Widget) -> None:
        self.panel = panel
        self._arrange()

    def _arrange(self, *_: Any) -> None:
        shown = [self._log, self._species, self.panel] if self.shows_species else [self._log, self.panel]
        if set(self.children) != set(shown):
            self.clear_widgets()
            for part in shown:
                self.add_widget(part)
        if self.width > self.height:
            self._side_by_side()
        else:
            self._top_to_bottom()

    def _side_by_side(self) -> None:
        species_width, log_width, gap = 0, self.width * 0.26, dp(6)
        if self.shows_species:
            species_width = self.width * 0.27
            place(self._species, 0, 0, species_width, self.height)
        place(self.panel, species_width + gap, 0, self.width - species_width - log_width - 2 * gap, self.height)
        place(self._log, self.width - log_width, 0, log_width, self.height)

    def _top_to_bottom(self) -> None:
        parts = [Fixed(self._log, 84 if is_phone() else 170)]
        if self.shows_species:
            rows = min(math.ceil(len(self._species.buttons) / 5), 3)
            row_height = GLOVE if is_phone() else 84
            parts.append(Fixed(self._species, rows * row_height))
        stack([*parts, Flexible(self.panel)], 0, 0, self.width, self.height)
