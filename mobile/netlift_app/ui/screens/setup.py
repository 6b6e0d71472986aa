"""A survey's set-up: its details, species, stations and marks."""

from collections.abc import Sequence
from functools import partial

from kivy.uix.widget import Widget

from netlift.forms.describing import describe, particulars
from netlift.forms.form import blank_record
from netlift.records import CodedRecord
from netlift.store.planning import retired
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.forms import edit_record
from netlift_app.ui.screens.species import SpeciesScreen
from netlift_app.ui.widgets.buttons import Action, TapButton
from netlift_app.ui.widgets.lists import TileGrid, heading, row_button


class SetupScreen(PageScreen):
    widest = 1200

    def __init__(self, app: AppInterface, survey_id: str) -> None:
        super().__init__(app)
        self._survey_id = survey_id

    def content(self) -> Sequence[Widget]:
        plan, app = self.store.plan(self._survey_id), self.app
        self.set_bar(f"Set-up of {plan.survey.name}")

        former = [
            row_button(describe(r), partial(edit_record, app, r), tone="quiet")
            for r in retired(self.store, self._survey_id)
        ]

        def new(kind: str) -> Action:
            return lambda: edit_record(app, blank_record(kind, plan.survey), is_new=True)

        parts = [
            row_button(
                "Lake, units, gear, method and target", partial(edit_record, app, plan.survey), "survey details"
            ),
            *self._section(
                "Species", plan.species, "Add species", lambda: app.show(SpeciesScreen(app, plan.survey.id)), 165
            ),
            *self._section("Stations", plan.stations, "Add stations, or set their area", new("station"), 110),
            *self._section("Marks", plan.marks, "Add a mark", new("mark"), 110),
        ]
        if former:
            parts += [heading("Void, renamed or merged"), TileGrid(former, 250)]
        return parts

    def _section(
        self, title: str, records: Sequence[CodedRecord], words: str, add: Action, narrowest: int
    ) -> list[Widget]:
        buttons = [
            TapButton(
                f"{each.code}\n{particulars(each)}".strip(),
                partial(edit_record, self.app, each),
                f"{each.kind} {each.code}",
                largest=15,
            )
            for each in records
        ]
        return [
            heading(title),
            TileGrid([TapButton(words, add, f"add {title.lower()}", tone="go", largest=15), *buttons], narrowest, 76),
        ]
