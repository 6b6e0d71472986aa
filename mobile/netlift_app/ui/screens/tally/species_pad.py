"""A button for each species, with its count in this lift."""

import re
from collections.abc import Callable
from functools import partial

from netlift_app.recording import Recorder
from netlift_app.ui.widgets.buttons import Action, ButtonPad, CountingButton, TapButton
from netlift_app.ui.widgets.layout import is_phone

# Where a long name, such as Largemouth, may be hyphenated to fit a phone's buttons.
_HYPHEN_POINT = re.compile(r"(?<=\w{5})(?=mouth|seed|spotted|head|breast|throat|minnow|sucker)")


class SpeciesPad(ButtonPad):
    def __init__(self, choose: Callable[[str], None], add_species: Action) -> None:
        super().__init__(shape=1.9, tallest=130)
        self._choose, self._add_species = choose, add_species

    def rebuild(self, recorder: Recorder) -> None:
        largest = 14 if is_phone() else 20
        buttons = [
            CountingButton("", partial(self._choose, species.code), species.code, inset=4, largest=largest)
            for species in recorder.plan.species
        ]
        self.set_buttons(buttons or [TapButton("Add species", self._add_species, tone="go")])

    def show_counts(self, recorder: Recorder) -> None:
        if not recorder.plan.species:
            return
        for button in self.buttons:
            name = _HYPHEN_POINT.sub("- ", button.name) if is_phone() else button.name
            caught = recorder.species_totals(button.name).caught
            if button.name == recorder.species:
                button.words = f"{name}\n[ {caught:,} ]"
                button.tone = "chosen"
            else:
                button.words = f"{name}\n{caught:,}" if caught else name
                button.tone = "plain"
