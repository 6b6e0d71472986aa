"""The first screen: the surveys on this tablet."""

from collections.abc import Sequence
from functools import partial

from kivy.uix.widget import Widget

from netlift.records import Survey
from netlift_app.setting_up import NewSurvey
from netlift_app.ui.screens.base import PageScreen
from netlift_app.ui.screens.day import DayScreen
from netlift_app.ui.screens.forms import FormScreen
from netlift_app.ui.screens.species import SpeciesScreen
from netlift_app.ui.screens.sync import sync_key
from netlift_app.ui.widgets.lists import Dialog, Tiles, heading, row_key
from netlift_app.ui.widgets.text import Words


class SurveysScreen(PageScreen):
    widest = 760

    def content(self) -> Sequence[Widget]:
        self.set_bar("Netlift", sync_key(self.app))
        surveys = sorted(self.store.surveys(), key=lambda survey: -(survey.year or 0))
        starts = [row_key("New survey", partial(self._start, None), tone="go")]
        if surveys:
            choices = [(survey.name, partial(self._start, survey)) for survey in surveys]
            starts.append(
                row_key("Copy a survey", lambda: Dialog("Copy the set-up of:", [*choices, ("Cancel", None)], "plain"))
            )
        opened, closed = ([self._key(s) for s in surveys if s.closed == state] for state in (False, True))
        welcome = Words(
            "Start a survey here, with no signal. Or open Sync to pair with the office and fetch its surveys."
        )
        return [
            heading("Surveys"),
            *(opened or [welcome]),
            Tiles(starts, spread=True),
            *([heading("Closed")] if closed else []),
            *closed,
        ]

    def _key(self, survey: Survey) -> Widget:
        words = survey.name + ("\nSimulated data" if survey.simulated else "")
        return row_key(
            words,
            lambda: self.app.show(DayScreen(self.app, survey.id)),
            survey.name,
            "quiet" if survey.closed else "plain",
        )

    def _start(self, source: Survey | None) -> None:
        new = NewSurvey(source)

        def save(typed: dict[str, str]) -> None:
            survey = new.save(self.store, typed)
            self.app.show(DayScreen(self.app, survey.id), instead=True)
            if source is None:
                self.app.show(SpeciesScreen(self.app, survey.id))

        self.app.show(FormScreen(self.app, "New survey", new.inputs, new.texts, save, verb="Start"))
