"""A key for each species, with its count in this lift and what is done with its next fish."""

from collections.abc import Callable
from functools import partial
from typing import Any

from kivy.metrics import dp

from netlift.records import Species
from netlift.records.netting import RELEASED_UNMARKED
from netlift_app.recording import Recorder
from netlift_app.tally_words import progress_words, treatment_words
from netlift_app.ui import theme
from netlift_app.ui.widgets.buttons import ButtonPad, CountingDetailButton
from netlift_app.ui.widgets.layout import place

_NARROW = 130  # dp: a key narrower than this has room for only a name and a count
_WIDE = 240  # dp: a key this wide has room for both the treatment and the number measured


class SpeciesKey(CountingDetailButton):
    def arrange(self, *_: Any) -> None:
        """A narrow key puts the count under the name, which then has the whole width and need not be broken."""
        is_narrow = self.width < dp(_NARROW)
        self._name.halign, self._number.halign = ("center", "center") if is_narrow else ("left", "right")
        if not is_narrow:
            super().arrange()
            return
        x, y, width, height = self.x + dp(5), self.y + dp(7), self.width - dp(10), self.height - dp(12)
        self._name.words, self._name.largest = self.words, theme.CAPTION
        self._number.words, self._number.largest = self.number, theme.LABEL
        self._detail.words, self._bar.opacity = "", 0
        place(self._name, x, y + height * 0.4, width, height * 0.6)
        place(self._number, x, y, width, height * 0.4)


class SpeciesPad(ButtonPad):
    def __init__(self, choose: Callable[[str], object]) -> None:
        super().__init__(shape=2.6, tallest=130)
        self._choose = choose
        self._species: list[Species] = []
        self._in_view, self._entries = "", 0

    def rebuild(self, recorder: Recorder) -> None:
        self._species, self._in_view = recorder.species_order, ""
        self.set_buttons([SpeciesKey("", partial(self._choose, each.code), each.code) for each in self._species])

    def show(self, recorder: Recorder) -> None:
        for species, key in zip(self._species, self.buttons, strict=True):
            is_chosen = species.code == recorder.species
            key.words, key.tone = species.code, "chosen" if is_chosen else "plain"
            key.number = f"{recorder.species_totals(species.code).caught:,}"
            treatment = treatment_words(recorder, species)
            if species.count_only and recorder.treatment_of(species.code).fate == RELEASED_UNMARKED:
                treatment = "Count only"
            progress = progress_words(recorder, species)
            if progress and key.width >= dp(_WIDE):
                key.detail = f"{treatment} · {progress}"
            else:
                key.detail = progress or treatment
            if progress and species.measure_first:
                key.progress = recorder.measured(species.code) / species.measure_first
        if (self._in_view, self._entries) != (recorder.species, len(recorder.entries)):
            self._in_view, self._entries = recorder.species, len(recorder.entries)
            self.turn_to_chosen()

    def turn_to_chosen(self) -> None:
        """Where the keys take several pages."""
        for key in self.buttons:
            if key.name == self._in_view:
                self.turn_to(key)
