"""A species' protocol, set by taps. Each tap is saved at once."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from kivy.core.window import Window
from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift.forms.describing import particulars
from netlift.forms.form import blank_record
from netlift.forms.protocols import protocol_in_words
from netlift.records import Mark, Plan, Record, Species
from netlift.records.plan import MARK_RECAPTURE
from netlift_app.protocol_choices import Question, about_lengths, about_samples
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.forms import edit_record
from netlift_app.ui.widgets.buttons import DetailButton, TapButton
from netlift_app.ui.widgets.layout import is_phone
from netlift_app.ui.widgets.lists import Column, Dialog, TileGrid, heading, option_button
from netlift_app.ui.widgets.text import FitLabel, Paragraph

TWO_COLUMNS = 700  # dp of width


class ProtocolScreen(PageScreen):
    widest = 1200

    def __init__(self, app: AppInterface, species: Species) -> None:
        super().__init__(app)
        self._survey_id, self._code = species.survey, species.code
        # Its height is fixed, so that longer words move no button.
        self._summary = FitLabel(bold=True, largest=theme.LABEL, inset=12, halign="center", size_hint_y=None)
        self.add_widget(self._summary, index=1)
        self._scrolled = 0.0  # pixels above the top of the view
        self.page.column.fbind("height", self._keep_place)

    def refresh(self) -> None:
        self._scrolled = (1 - self.page.scroll_y) * max(self.page.column.height - self.page.height, 0)
        super().refresh()

    def _keep_place(self, *_: Any) -> None:
        """A scroll is kept as a share of the page, so the buttons would move whenever a question is added."""
        hidden = self.page.column.height - self.page.height
        if hidden > 0:
            self.page.scroll_y = max(1 - self._scrolled / hidden, 0)

    def content(self) -> Sequence[Widget]:
        plan = self.store.plan(self._survey_id)
        species = plan.find_species(self.store.spelling(self._survey_id).code("species", self._code))
        self.set_bar(species.code if species else self._code, TapButton("Done", self.go_back, tone="go"))
        self._summary.height = dp(52 if is_phone() else 64)
        self._summary.words = protocol_in_words(species, plan.survey) if species else ""
        if species is None:
            return [Paragraph("This species has left the survey. The plan can restore it.")]
        first = self._rows(species, about_lengths(species, plan.survey))
        second = self._rows(species, about_samples(species, plan.survey))
        if plan.survey.design == MARK_RECAPTURE and not species.count_only:
            second += [heading("Marks"), self._marks(plan, species)]
        more = DetailButton(
            "Size groups, name, other values",
            partial(edit_record, self.app, species),
            "species details",
            detail=particulars(species),
            tone="link",
            largest=theme.BODY,
        )
        second += [heading("More"), TileGrid([more], tall=76, spread=True)]
        if Window.width < dp(TWO_COLUMNS):
            return [*first, *second]
        columns = [Column(*parts, pos_hint={"top": 1}) for parts in (first, second)]
        return [Column(*columns, orientation="horizontal", spacing=dp(20))]

    def _rows(self, species: Species, questions: Iterable[Question]) -> list[Widget]:
        rows = []
        for question in questions:
            buttons = [
                option_button(
                    answer.label,
                    partial(self._set, species, answer.values),
                    f"{question.title}: {answer.label}",
                    is_chosen=answer.is_chosen,
                )
                for answer in question.answers
            ]
            rows += [heading(question.title), TileGrid(buttons, 64, spread=True)]
        return rows

    def _marks(self, plan: Plan, species: Species) -> Widget:
        given = DetailButton(
            "Mark given",
            partial(self._offer_marks, plan, species, "mark_given", "The usual mark"),
            detail=species.mark_given or "The usual mark",
            largest=theme.BODY,
        )
        second = DetailButton(
            "Second clip",
            partial(self._offer_marks, plan, species, "second_clip", "None"),
            detail=f"{species.second_clip}, at the first recapture" if species.second_clip else "None",
            largest=theme.BODY,
        )
        return TileGrid([given, second], tall=76, spread=True)

    def _offer_marks(self, plan: Plan, species: Species, field: str, blank_label: str) -> None:
        def use(mark: Record) -> None:
            if isinstance(mark, Mark):
                self._set(species, {field: mark.code})

        def add_mark() -> None:
            edit_record(self.app, blank_record("mark", plan.survey), is_new=True, then=use)

        words = f"Which mark is a new {species.code} given?"
        if field == "second_clip":
            words = "Which mark is added at a fish's first recapture, so that later ones can be told apart?"
        marks = [(mark.code, partial(use, mark)) for mark in plan.marks if not mark.foreign]
        blank = (blank_label, partial(self._set, species, {field: ""}))
        Dialog(words, [blank, ("A new mark", add_mark), *marks, ("Cancel", None)], "plain")

    def _set(self, species: Species, values: dict[str, Any]) -> None:
        self.store.edit(species, **values)
        self.refresh()
