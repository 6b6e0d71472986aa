"""The first screen: the surveys on this tablet."""

from collections.abc import Sequence
from functools import partial

from kivy.uix.widget import Widget

from netlift.records import Survey
from netlift.records.plan import DESIGN_LABELS
from netlift.records.presets import PRESETS
from netlift_app.ui import theme
from netlift_app.ui.screens.base import PageScreen
from netlift_app.ui.screens.new_survey import NewSurveyScreen
from netlift_app.ui.screens.sync import SyncButton
from netlift_app.ui.widgets.bars import TODAY
from netlift_app.ui.widgets.buttons import DetailButton
from netlift_app.ui.widgets.lists import Card, Dialog, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph


class SurveysScreen(PageScreen):
    widest = 760

    def content(self) -> Sequence[Widget]:
        self.set_bar("Netlift", SyncButton(self.app))
        surveys = sorted(self.store.surveys(), key=lambda survey: -(survey.year or 0))
        starts = [row_button("+ New survey", partial(self._start, None), "New survey", tone="go")]
        if not surveys:
            welcome = Card(
                Paragraph("No surveys yet", theme.TITLE, bold=True),
                Paragraph("Start one here. It takes a minute, and needs no signal."),
                Paragraph("If the office has set one up, open Sync to pair with it and fetch its surveys.", ink="soft"),
            )
            return [welcome, *starts]
        starts.append(row_button("Copy a survey", partial(self._offer_copies, surveys), tone="link"))
        parts = [TileGrid(starts, spread=True)]
        for title, is_closed in (("Open surveys", False), ("Closed", True)):
            if buttons := [self._button(survey) for survey in surveys if survey.closed == is_closed]:
                parts += [heading(title), TileGrid(buttons, self.widest, 88)]
        return parts

    def _button(self, survey: Survey) -> Widget:
        kind = DESIGN_LABELS[survey.design]
        if survey.preset and survey.preset in PRESETS:
            kind = PRESETS[survey.preset].title
        facts = ["Simulated data" if survey.simulated else "", kind]
        facts += [str(fact) for fact in (survey.lake, survey.year) if fact and str(fact) not in survey.name]
        return DetailButton(
            survey.name,
            partial(self.app.go_to_place, TODAY, survey.id),
            detail=" · ".join(filter(None, facts)),
            number="›",
            tone="quiet" if survey.closed else "plain",
            largest=theme.LABEL,
        )

    def _offer_copies(self, surveys: list[Survey]) -> None:
        choices = [(survey.name, partial(self._start, survey)) for survey in surveys]
        Dialog("Copy the plan of:", [*choices, ("Cancel", None)], "plain")

    def _start(self, source: Survey | None) -> None:
        self.app.show(NewSurveyScreen(self.app, source))
