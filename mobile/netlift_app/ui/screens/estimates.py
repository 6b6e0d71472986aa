"""A species' running estimate, its chart, and the other methods beside it."""

from functools import partial

from kivy.core.window import Window
from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.widget import Widget

from netlift.estimators.methods import METHODS
from netlift.estimators.result import Estimate, other_notes
from netlift.presentation.table import interval_in_words, status_word
from netlift.wording import species_name
from netlift_app.current_estimates import SpeciesEstimates, species_estimates
from netlift_app.ui.screens.base import AppInterface, Screen
from netlift_app.ui.screens.sync import sync_button
from netlift_app.ui.widgets.bars import ESTIMATES
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.chart import Chart
from netlift_app.ui.widgets.layout import is_phone
from netlift_app.ui.widgets.lists import Dialog, ScrollPage, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph

_STATUS = {
    "ok": "Status: OK",
    "weak": "Status: weak. Do not rely on it yet",
    "none": "No estimate yet",
    "warning": "Status: warning",
}


class EstimatesScreen(Screen):
    def __init__(self, app: AppInterface, survey_id: str) -> None:
        super().__init__(app)
        self._survey_id = survey_id
        self._species: str | None = None
        self.shown: SpeciesEstimates | None = None
        self._body = BoxLayout()
        self.add_widget(self._body)
        self.show_places(ESTIMATES, survey_id)
        self._fill([Paragraph("Working it out…")])

    def refresh(self) -> None:
        self.set_bar("Estimates", sync_button(self.app))
        self.app.in_background(
            "estimates", partial(species_estimates, self.app.tablet, self._survey_id, self._species), self._show
        )

    def on_synced(self) -> None:
        self.refresh()

    def on_resized(self) -> None:
        self.refresh()

    def _fill(self, *columns: list[Widget]) -> None:
        self._body.clear_widgets()
        for parts, share in zip(columns, (0.6, 0.4), strict=False):
            page = ScrollPage(size_hint_x=share)
            page.fill(parts)
            self._body.add_widget(page)

    def _choose(self, species: str) -> None:
        self._species = species
        self.refresh()

    def _show(self, shown: SpeciesEstimates | None) -> None:
        self.shown = shown
        if shown is None:
            self._fill([Paragraph("This survey has no species yet.")])
            return
        result = shown.estimates[0]
        first = [self._species_buttons(shown), *self._headline(shown, result)]
        if any(day.estimate is not None for each in (result, shown.beside) if each for day in each.days):
            first.append(Chart(result, shown.beside, size_hint_y=None, height=dp(250 if is_phone() else 370)))
        second = self._details(shown, result)
        if Window.width > max(Window.height, dp(900)):
            self._fill(first, second)
        else:
            self._fill(first + second)

    def _details(self, shown: SpeciesEstimates, result: Estimate) -> list[Widget]:
        parts: list[Widget] = [Paragraph(f"• {note}", 16) for note in other_notes(result)]
        parts.append(heading("Side by side"))
        parts += [Paragraph(f"{METHODS[each.method].title}: {_in_words(each)}") for each in shown.estimates]
        if shown.size_groups:
            parts.append(heading("Size groups"))
            parts += [Paragraph(f"{group.size_group}: {_in_words(group)}") for group in shown.size_groups]
        parts.append(heading("What it includes"))
        parts.append(Paragraph(f"{result.handled:,} different fish handled. {shown.source}", 16, ink="soft"))
        return parts

    def _species_buttons(self, shown: SpeciesEstimates) -> Widget:
        choices = [(species_name(name), partial(self._choose, name)) for name in shown.all_species]
        if is_phone() or len(choices) > 12:
            return row_button(
                f"{species_name(shown.species)} ▼",
                lambda: Dialog("Species", [*choices, ("Cancel", None)], "plain"),
                "species",
            )
        tones = ["chosen" if name == shown.species else "plain" for name in shown.all_species]
        return TileGrid(
            [TapButton(*choice, tone=tone, largest=16) for choice, tone in zip(choices, tones, strict=True)], 120
        )

    def _headline(self, shown: SpeciesEstimates, result: Estimate) -> list[Widget]:
        name, size = species_name(shown.species), 26 if is_phone() else 36
        status = status_word(result)
        verdict = [Paragraph(_STATUS[status], 18, bold=True, ink="text" if status == "ok" else "amber")]
        verdict += [Paragraph(warning, 17, ink="amber") for warning in result.warnings]
        if shown.unequal:
            verdict.append(Paragraph(shown.unequal, 17))
        if result.estimate is None:
            return [Paragraph(name, size, bold=True), *verdict]
        width = f" (±{result.precision:.0%})" if result.precision is not None else ""
        return [
            Paragraph(f"{result.estimate:,.0f} {name.lower() if shown.species else 'fish'}", size, bold=True),
            Paragraph(f"{result.level:.0%} interval: {interval_in_words(result)}{width}", 19),
            *verdict,
            Paragraph(shown.forecast, 18, bold=True, ink="blue"),
        ]


def _in_words(result: Estimate) -> str:
    if result.estimate is None:
        return f"no estimate. {result.notes[0] if result.notes else ''}"
    words = f"{result.estimate:,.0f} ({interval_in_words(result)})"
    if result.status == "weak":
        return f"{words}, weak. {result.notes[0] if result.notes else ''}".strip()
    return f"{words}, with a warning" if result.warnings else words
