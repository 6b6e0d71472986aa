"""A species' running estimate, its chart, and the other methods beside it."""

from functools import partial

from kivy.core.window import Window
from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.widget import Widget

from netlift.estimators.methods import METHODS
from netlift.estimators.result import Estimate, other_notes
from netlift.presentation.table import interval_in_words, precision_in_words, status_word
from netlift.records import Survey
from netlift.wording import species_name
from netlift_app.current_estimates import SpeciesEstimates, kept_estimates, species_estimates
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, Screen
from netlift_app.ui.screens.sync import SyncButton
from netlift_app.ui.widgets.bars import ESTIMATES
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.chart import Chart
from netlift_app.ui.widgets.layout import is_phone
from netlift_app.ui.widgets.lists import Card, Dialog, ScrollPage, TileGrid, caption, row_button
from netlift_app.ui.widgets.text import FitLabel, Paragraph, text_width

_STATUS = {
    "ok": "Status: OK",
    "weak": "Status: weak. Do not rely on it yet",
    "none": "No estimate yet",
    "warning": "Status: warning",
}
_STATUS_ONCE_CLOSED = _STATUS | {"weak": "Status: weak. Do not rely on it", "none": "No estimate"}
_STATUS_INK = {"ok": "green", "weak": "amber", "none": "soft", "warning": "amber"}


class EstimatesScreen(Screen):
    def __init__(self, app: AppInterface, survey_id: str) -> None:
        super().__init__(app)
        self._survey_id = survey_id
        self._species: str | None = None
        self.shown: SpeciesEstimates | None = None
        self._has_asked = False  # for figures from the background
        self._body = BoxLayout()
        self.add_widget(self._body)
        self.show_places(ESTIMATES, survey_id)
        self._fill([Card(Paragraph("Working it out…"))])

    def refresh(self) -> None:
        survey = self.store.get(Survey, self._survey_id)
        subtitle = f"{survey.name} (simulated data)" if survey.simulated else survey.name
        self.set_bar("Estimates", SyncButton(self.app), subtitle=subtitle)
        # Once a task is under way, later figures must queue behind it, or it could overwrite them.
        is_first_page = self._species is None and not self._has_asked
        if is_first_page and (kept := kept_estimates(self.app.tablet, self._survey_id)):
            self._show(kept)
        else:
            self._has_asked = True
            work = partial(species_estimates, self.app.tablet, self._survey_id, self._species)
            self.app.in_background("estimates", work, self._show)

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
            self._fill([Card(Paragraph("This survey has no species yet. Add them under Plan."))])
            return
        if shown.count_only:
            self._fill([self._species_buttons(shown), _counted_only(shown)])
            return
        result = shown.estimates[0]
        first = [self._species_buttons(shown), _headline(shown, result)]
        if result.warnings:
            first.append(Card(*(Paragraph(warning, 16) for warning in result.warnings), tone="ask"))
        if any(day.estimate is not None for each in (result, shown.beside) if each for day in each.days):
            first.append(Card(Chart(result, shown.beside, size_hint_y=None, height=dp(230 if is_phone() else 365))))
        second = _details(shown, result)
        if Window.width > max(Window.height, dp(900)):
            self._fill(first, second)
        else:
            self._fill(first + second)

    def _species_buttons(self, shown: SpeciesEstimates) -> Widget:
        choices = [(species_name(name), partial(self._choose, name)) for name in shown.all_species]
        if is_phone() or len(choices) > 6:
            return row_button(
                f"{species_name(shown.species)} ▼",
                lambda: Dialog("Species", [*choices, ("Cancel", None)], "plain"),
                "species",
            )
        tones = ["chosen" if name == shown.species else "plain" for name in shown.all_species]
        return TileGrid(
            [TapButton(*choice, tone=tone, largest=16) for choice, tone in zip(choices, tones, strict=True)],
            120,
            spread=True,
        )


def _counted_only(shown: SpeciesEstimates) -> Widget:
    return Card(
        Paragraph(species_name(shown.species), theme.FIGURE, bold=True),
        Paragraph("This species is only counted, so it has no estimate. Plan can change that.", ink="soft"),
    )


def _headline(shown: SpeciesEstimates, result: Estimate) -> Widget:
    name, size = species_name(shown.species), theme.FIGURE if is_phone() else theme.HEADLINE
    status = status_word(result)
    if result.estimate is None:
        parts = [Paragraph(name, theme.FIGURE, bold=True)]
    else:
        width = f" ({precision_in_words(result)})" if result.precision is not None else ""
        interval = f"{result.level:.0%} interval: {interval_in_words(result, shown.closed)}{width}"
        parts = [
            Paragraph(f"{result.estimate:,.0f} {name.lower() if shown.species else 'fish'}", size, bold=True),
            Paragraph(interval, 16 if is_phone() else theme.LABEL, ink="soft"),
        ]
    words = _STATUS_ONCE_CLOSED if shown.closed else _STATUS
    parts.append(Paragraph(words[status], bold=True, ink=_STATUS_INK[status]))
    if result.estimate is None:
        parts += [Paragraph(note) for note in other_notes(result)]
    parts += [Paragraph(line) for line in (shown.unequal, shown.forecast) if line]
    return Card(*parts)


def _details(shown: SpeciesEstimates, result: Estimate) -> list[Widget]:
    cards = []
    if result.estimate is not None and (notes := other_notes(result)):
        cards.append(Card(caption("Notes"), *(Paragraph(note, 16) for note in notes)))
    cards.append(_table("Side by side", [(METHODS[each.method].title, each) for each in shown.estimates], shown.closed))
    if shown.size_groups:
        cards.append(
            _table("Size groups", [(str(group.size_group), group) for group in shown.size_groups], shown.closed)
        )
    included = Paragraph(f"{result.handled:,} different fish handled. {shown.source}", theme.CAPTION, ink="soft")
    return [*cards, Card(caption("What it includes"), included)]


def _table(title: str, rows: list[tuple[str, Estimate]], closed: bool) -> Widget:
    """Names on the left and figures on the right, with the interval and any doubt underneath."""
    card = Card(caption(title), spacing=0)
    for name, result in rows:
        figure = "none" if result.estimate is None else f"{result.estimate:,.0f}"
        line = BoxLayout(size_hint_y=None, height=dp(34), padding=(0, dp(6), 0, 0))
        line.add_widget(FitLabel(words=name, halign="left", bold=True, largest=theme.BODY))
        number = FitLabel(words=figure, halign="right", bold=True, largest=theme.LABEL, size_hint_x=None)
        number.width = text_width(figure, theme.LABEL, bold=True) + dp(12)
        line.add_widget(number)
        card.add_widget(line)
        is_doubted = status_word(result) in ("weak", "warning")
        number.ink = "amber" if is_doubted else "text"
        card.add_widget(
            Paragraph(_interval_and_doubt(result, closed), theme.CAPTION, ink="amber" if is_doubted else "soft")
        )
    return card


def _interval_and_doubt(result: Estimate, closed: bool) -> str:
    first_note = result.notes[0] if result.notes else ""
    if result.estimate is None:
        return first_note
    interval = interval_in_words(result, closed)
    if result.status == "weak":
        return f"{interval}, weak. {first_note}".strip()
    return f"{interval}, with a warning" if result.warnings else interval
