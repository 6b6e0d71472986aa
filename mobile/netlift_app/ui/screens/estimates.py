"""Watching the estimate converge."""

from functools import partial
from typing import TYPE_CHECKING

from kivy.core.window import Window
from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.widget import Widget

from netlift.estimators.methods import METHODS
from netlift.estimators.result import Estimate
from netlift.presentation.table import interval_in_words
from netlift.wording import species_name
from netlift_app.current_estimates import Watch, watch
from netlift_app.ui import theme
from netlift_app.ui.screens.base import Screen
from netlift_app.ui.screens.sync import sync_key
from netlift_app.ui.widgets.chart import Chart
from netlift_app.ui.widgets.keys import Key
from netlift_app.ui.widgets.lists import Dialog, Scroller, Tiles, heading, is_compact, row_key
from netlift_app.ui.widgets.text import Words

if TYPE_CHECKING:
    from netlift_app.ui.app import NetliftApp

_STATUS = {"ok": "Status: OK", "weak": "Status: weak. Do not rely on it yet", "none": "No estimate yet"}


class EstimatesScreen(Screen):
    def __init__(self, app: "NetliftApp", survey_id: str) -> None:
        super().__init__(app)
        self._survey_id = survey_id
        self._species: str | None = None
        self.watch: Watch | None = None
        self._body = BoxLayout()
        self.add_widget(self._body)
        self._fill([Words("Working it out…")])

    def refresh(self) -> None:
        self.set_bar("Estimates", sync_key(self.app))
        self.app.in_background("watch", partial(watch, self.app.tablet, self._survey_id, self._species), self._show)

    def on_synced(self) -> None:
        self.refresh()

    def on_resized(self) -> None:
        self.refresh()

    def _fill(self, *columns: list[Widget]) -> None:
        self._body.clear_widgets()
        for parts, share in zip(columns, (0.6, 0.4), strict=False):
            page = Scroller(size_hint_x=share)
            page.fill(parts)
            self._body.add_widget(page)

    def _choose(self, species: str) -> None:
        self._species = species
        self.refresh()

    def _show(self, seen: Watch | None) -> None:
        self.watch = seen
        if seen is None:
            return self._fill([Words("This survey has no species yet.")])
        result = seen.estimates[0]
        first = [self._species_keys(seen), *self._headline(seen, result)]
        if any(day.estimate is not None for each in (result, seen.beside) if each for day in each.days):
            first.append(Chart(result, seen.beside, size_hint_y=None, height=dp(250 if is_compact() else 370)))
        second = [
            *(Words(f"• {note}", 16) for note in result.notes),
            heading("Side by side"),
            *(Words(f"{METHODS[each.method].title}: {_in_words(each)}") for each in seen.estimates),
            *([heading("Size groups")] if result.size_groups else []),
            *(Words(f"{group.size_group}: {_in_words(group)}") for group in result.size_groups),
            heading("What it includes"),
            Words(f"{result.handled:,} different fish handled. {seen.source}", 16, color=theme.SOFT),
        ]
        return self._fill(first, second) if Window.width > max(Window.height, dp(900)) else self._fill(first + second)

    def _species_keys(self, seen: Watch) -> Widget:
        choices = [(species_name(name), partial(self._choose, name)) for name in seen.all_species]
        if is_compact() or len(choices) > 12:
            return row_key(
                f"{species_name(seen.species)} ▼",
                lambda: Dialog("Species", [*choices, ("Cancel", None)], "plain"),
                "species",
            )
        tones = ["chosen" if name == seen.species else "plain" for name in seen.all_species]
        return Tiles([Key(*choice, tone=tone, largest=16) for choice, tone in zip(choices, tones, strict=True)], 120)

    def _headline(self, seen: Watch, result: Estimate) -> list[Widget]:
        name, size = species_name(seen.species), 26 if is_compact() else 36
        status = Words(
            _STATUS[result.status], 18, bold=True, color=theme.INK if result.status == "ok" else theme.ORANGE
        )
        if result.estimate is None:
            return [Words(name, size, bold=True), status]
        width = f" (±{result.precision:.0%})" if result.precision is not None else ""
        return [
            Words(f"{result.estimate:,.0f} {name.lower() if seen.species else 'fish'}", size, bold=True),
            Words(f"{result.level:.0%} interval: {interval_in_words(result)}{width}", 19),
            status,
            Words(seen.forecast, 18, bold=True, color=theme.BLUE),
        ]


def _in_words(result: Estimate) -> str:
    if result.estimate is None:
        return f"no estimate. {result.notes[0] if result.notes else ''}"
    return f"{result.estimate:,.0f} ({interval_in_words(result)}){', weak' * (result.status == 'weak')}"
