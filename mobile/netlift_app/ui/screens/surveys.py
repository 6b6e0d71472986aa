"""The first screen: the surveys on this tablet."""

from collections.abc import Sequence
from functools import partial

from kivy.uix.widget import Widget

from netlift.records import Survey
from netlift_app.new_survey import NewSurvey
from netlift_app.ui.screens.base import PageScreen
from netlift_app.ui.screens.day import DayScreen
from netlift_app.ui.screens.forms import FormScreen
from netlift_app.ui.screens.species import SpeciesScreen
from netlift_app.ui.screens.sync import sync_button
from netlift_app.ui.widgets.lists import Dialog, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph


class SurveysScreen(PageScreen):
    widest = 760

    def content(self) -> Sequence[Widget]:
        self.set_bar("Netlift", sync_button(self.app))
        surveys = sorted(self.store.surveys(), key=lambda survey: -(survey.year or 0))
        starts = [row_button("New survey", partial(self._start, None), tone="go")]
        if surveys:
            choices = [(survey.name, partial(self._start, survey)) for survey in surveys]
            starts.append(
                row_button(
                    "Copy a survey", lambda: Dialog("Copy the set-up of:", [*choices, ("Cancel", None)], "plain")
                )
            )
        opened = [self._button(survey) for survey in surveys if not survey.closed]
        closed = [self._button(survey) for survey in surveys if survey.closed]
        welcome = Paragraph(
            "Start a survey here, with no signal. Or open Sync to pair with the office and fetch its surveys."
        )
        parts = [heading("Surveys"), *(opened or [welcome]), TileGrid(starts, spread=True)]
        if closed:
            parts += [heading("Closed"), *closed]
        return parts

    def _button(self, survey: Survey) -> Widget:
        words = survey.name + ("\nSimulated data" if survey.simulated else "")
        return row_button(
            words,
            lambda: self.app.show(DayScreen(self.app, survey.id)),
            survey.name,
            "quiet" if survey.closed else "plain",
        )

    def _start(self, source: Survey | None) -> None:
        new = NewSurvey(source)

        def save(typed: dict[str, str]) -> None:
            survey = new.save(self.store, typed)
            self.app.replace_screen(DayScreen(self.app, survey.id))
            if source is None:
                self.app.show(SpeciesScreen(self.app, survey.id))

        self.app.show(FormScreen(self.app, "New survey", new.inputs, new.texts, save, verb="Start"))
