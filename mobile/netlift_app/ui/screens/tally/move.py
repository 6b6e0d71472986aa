"""The screen for fish that were tallied under the wrong species."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice

from kivy.uix.widget import Widget

from netlift.forms.describing import describe_catch
from netlift.forms.treatments import Treatment
from netlift.records import Catch
from netlift_app.moving_fish import move_fish, treatments_in_doubt
from netlift_app.recording import Recorder
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.widgets.buttons import DetailButton
from netlift_app.ui.widgets.lists import Choices, Dialog, TileGrid
from netlift_app.ui.widgets.text import Paragraph

MOST_ENTRIES = 60


class MoveScreen(PageScreen):
    def __init__(self, app: AppInterface, recorder: Recorder, report: Callable[[str], None]) -> None:
        super().__init__(app)
        self._recorder, self._report = recorder, report

    def content(self) -> Sequence[Widget]:
        self.set_bar("Wrong species")
        self._recorder.reload()
        entries = list(islice(self._recorder.own_entries(), MOST_ENTRIES))
        buttons = [
            DetailButton(
                f"Last {_fish_in(entries[:number])}",
                partial(self._ask_species, entries[:number]),
                f"last {number}",
                detail=f"Back to: {describe_catch(entry)}",
            )
            for number, entry in enumerate(entries, 1)
        ]
        words = "How many are to move to another species?" if entries else "This tablet has no entries in the lift."
        return [Paragraph(words), TileGrid(buttons, 330, 80)]

    def _ask_species(self, entries: list[Catch]) -> None:
        choices: Choices = [
            (species.code, partial(self._ask_treatment, entries, species.code))
            for species in self._recorder.species_order
            if any(entry.species != species.code for entry in entries)
        ]
        Dialog(f"What species were the last {_fish_in(entries)}?", [*choices, ("Cancel", None)], "plain")

    def _ask_treatment(self, entries: list[Catch], species: str) -> None:
        entered = treatments_in_doubt(self._recorder, entries, species)
        if not entered:
            self._move(entries, species, None)
            return
        usual = self._recorder.treatment_of(species)
        as_entered = " or ".join(treatment.as_done() for treatment in entered)
        choices: Choices = [
            (f"They were {as_entered}", partial(self._move, entries, species, None)),
            (f"They were {usual.as_done()}", partial(self._move, entries, species, usual)),
            ("Cancel", None),
        ]
        words = f"The new fish were entered as {as_entered}, but {species} are {usual.as_done()}. What was really done?"
        Dialog(words, choices, "plain")

    def _move(self, entries: list[Catch], species: str, done: Treatment | None) -> None:
        move_fish(self._recorder, entries, species, done)
        self.app.close_screen()
        self._report(f"Moved {_fish_in(entries)} to {species}.")


def _fish_in(entries: Sequence[Catch]) -> str:
    return f"{sum(entry.count for entry in entries):,} fish"
