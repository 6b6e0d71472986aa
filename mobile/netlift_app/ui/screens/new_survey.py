"""Starting a survey: its kind, and a few answers."""

from collections.abc import Sequence
from functools import partial

from kivy.uix.widget import Widget

from netlift.records import Survey
from netlift.records.presets import PRESETS
from netlift_app.new_survey import NewSurvey
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.forms import input_grid
from netlift_app.ui.screens.species import SpeciesScreen
from netlift_app.ui.widgets.bars import TODAY
from netlift_app.ui.widgets.buttons import DetailButton, TapButton
from netlift_app.ui.widgets.fields import InputRow
from netlift_app.ui.widgets.layout import is_narrow
from netlift_app.ui.widgets.lists import Dialog, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph


class NewSurveyScreen(PageScreen):
    """With a `source`, its plan is copied, and only the name and year are asked."""

    widest = 1200

    def __init__(self, app: AppInterface, source: Survey | None = None) -> None:
        super().__init__(app)
        self._source, self._preset = source, ""
        self._rows: list[InputRow] = []
        self._first_texts = NewSurvey(source).texts
        self._texts = dict(self._first_texts)  # kept while the kind of survey changes

    def _typed(self) -> dict[str, str]:
        return {row.spec.name: row.text for row in self._rows}

    def content(self) -> Sequence[Widget]:
        verb = "Start" if self._source else "Next"
        buttons = [TapButton(verb, self._start, "save", tone="go")]
        if not is_narrow():
            buttons.insert(0, TapButton("Cancel", self.go_back, "cancel", tone="bar"))
        self.set_bar("New survey", *buttons)
        self._texts |= self._typed()
        inputs = NewSurvey(self._source, self._preset).inputs
        self._rows = [InputRow(each, self._texts[each.name]) for each in inputs]
        if self._source:
            copied = Paragraph(
                f"With the species, stations, gear and marks of {self._source.name}, and none of its fish."
            )
            return [copied, input_grid(self._rows), self._ways_out("Start")]
        return [
            heading("What kind of survey?"),
            TileGrid([self._preset_button(key) for key in PRESETS], 330, 76),
            heading("Where?"),
            input_grid(self._rows),
            self._ways_out("Next: choose the species"),
        ]

    def _ways_out(self, onward: str) -> Widget:
        buttons = [row_button(onward, self._start, "save below", "go"), row_button("Cancel", self.go_back, "cancel")]
        return TileGrid(buttons, 260, spread=True)

    def on_synced(self) -> None:
        """Nothing here comes from the store, and drawing it again would interrupt typing."""

    def on_resized(self) -> None:
        """Android's keyboard can resize the window, and drawing it again would close the keyboard."""

    def _preset_button(self, key: str) -> Widget:
        preset, is_chosen = PRESETS[key], key == self._preset
        return DetailButton(
            f"✓ {preset.title}" if is_chosen else preset.title,
            partial(self._choose, key),
            preset.title,
            detail=preset.summary,
            tone="chosen" if is_chosen else "plain",
            largest=theme.LABEL,
        )

    def _choose(self, preset: str) -> None:
        self._preset = preset
        self.refresh()

    def _start(self) -> None:
        survey = NewSurvey(self._source, self._preset).save(self.store, self._typed())
        self.app.go_to_place(TODAY, survey.id)
        if self._source is None:
            self.app.show(SpeciesScreen(self.app, survey.id))

    def go_back(self) -> None:
        if self._texts | self._typed() == self._first_texts:
            self.app.close_screen()
        else:
            Dialog("This survey has not been started.", [("Go on with it", None), ("Leave it", self.app.close_screen)])
