"""The tally screen: which panel is open, and what each tap does."""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift.errors import StorageError
from netlift.forms.describing import describe, describe_catch
from netlift.forms.inputs import Input
from netlift.records import Catch, Record
from netlift.records.netting import DEAD, RELEASED_UNMARKED, REMOVED
from netlift_app.questions import Expectations, about_entry, about_lift, expectations_for
from netlift_app.recording import Recorder, Treatment
from netlift_app.ui.screens.base import AppInterface, Screen
from netlift_app.ui.screens.entries import EntriesScreen
from netlift_app.ui.screens.forms import FormScreen, edit_record
from netlift_app.ui.screens.species import SpeciesScreen
from netlift_app.ui.screens.tally.body import TallyBody
from netlift_app.ui.screens.tally.keyboard import TallyKeyboard
from netlift_app.ui.screens.tally.log import TallyLog
from netlift_app.ui.screens.tally.notices import Notices
from netlift_app.ui.screens.tally.panels import (
    ChoicePanel,
    CountingRow,
    CountPanel,
    KeypadPanel,
    MarksPanel,
    TreatmentsPanel,
)
from netlift_app.ui.screens.tally.species_pad import SpeciesPad
from netlift_app.ui.widgets.buttons import GLOVE, Action, CountingButton, TapButton
from netlift_app.ui.widgets.lists import Dialog

BOUNCE_SECONDS = 0.6


class TallyScreen(Screen):
    takes_typing = True

    def __init__(self, app: AppInterface, lift_id: str, *, just_opened: bool = False) -> None:
        super().__init__(app)
        self._lift_id, self._just_opened = lift_id, just_opened
        self._expected: Expectations | None = None
        self._keyboard = TallyKeyboard(self)
        self._notices = Notices(self.title)
        self._opened_at, self._opening_touch = time.monotonic(), app.last_touch
        self._species_pad = SpeciesPad(self.choose_species, self._add_species)
        self.log = TallyLog(self.undo, self._list_entries)
        self._body = TallyBody(self._species_pad, self.log)
        self.add_widget(self._body)

    def refresh(self) -> None:
        self.recorder = recorder = Recorder(self.store, self._lift_id)
        if recorder.lift.void:
            self._leave()
            return
        if self.store.database.setting("open_lift") != self._lift_id:
            self.store.database.set_setting("open_lift", self._lift_id)
        self.set_bar(
            describe(recorder.lift), TapButton("Lift", lambda: edit_record(self.app, recorder.lift), "lift", tone="bar")
        )
        self._panels: dict[object, Widget] = {}
        self.keypad = KeypadPanel(self._counting_rows(), self.tapped, self._show_counting)
        self._home: Action = self._show_counting  # the panel to return to after each entry
        self._species_pad.rebuild(recorder)
        self._show_counting()
        if question := about_lift(recorder.lift, self.store.lifts(recorder.lift.survey), recorder.plan.survey):
            self.notify(question)
        else:
            self.clear_notice()
        self._learn_expectations()

    def on_synced(self) -> None:
        """The buttons stay as they are until the screen is next opened, so that none moves under a finger."""
        self.recorder.reload()
        self._update()
        if self.recorder.lift.void:
            self.notify("This lift has been voided elsewhere, so its fish do not count. Restore it under Lift.")
        self._learn_expectations()

    def on_resized(self) -> None:
        """Rebuild the screen, keeping any length, count or size group given for the next fish."""
        next_fish, keypad, home = self.recorder.next_fish, self.keypad, self._home
        self.refresh()
        self.recorder.next_fish, self.keypad.typed, self.keypad.field = next_fish, keypad.typed, keypad.field
        home()

    def _learn_expectations(self) -> None:
        lift, store = self.recorder.lift, self.store
        self.app.in_background(
            "expect", lambda: expectations_for(store.season(lift.survey), lift), partial(setattr, self, "_expected")
        )

    def _show_panel(self, cache_key: object, build: Callable[[], Widget]) -> None:
        """Each panel is built once and kept, because building one is too slow to do on every tap."""
        if cache_key not in self._panels:
            self._panels[cache_key] = build()
        self._body.show_panel(self._panels[cache_key])

    def _counting_rows(self) -> list[CountingRow]:
        if self.recorder.removal:
            return [
                CountingRow("Removed", "unmarked", partial(self.record, REMOVED)),
                CountingRow("Released", "go", partial(self.record, RELEASED_UNMARKED)),
                CountingRow("Dead", "dead", partial(self.record, DEAD)),
            ]
        return [
            CountingRow("Unmarked", "unmarked", self.record),
            CountingRow("Recapture", "go", partial(self._show_marks, None)),
            CountingRow("Dead", "dead", partial(self._show_marks, DEAD)),
        ]

    def _show_counting(self) -> None:
        self._home = self._show_counting
        recorder = self.recorder
        groups = recorder.size_groups()

        def build() -> Widget:
            tools = [
                CountingButton("Length or count", self._show_keypad, "keypad", largest=18),
                CountingButton("More", self._more, largest=18, tone="quiet"),
            ]
            giving = CountingButton(recorder.treatment.in_words(), self._show_treatments, "treatment", tone="ask")
            return CountPanel(
                self._counting_rows(), groups, self.tapped, tools if recorder.removal else [giving, *tools]
            )

        self._show_panel((groups, recorder.treatment), build)
        self._update()

    def _show_keypad(self) -> None:
        self._home = self._show_keypad
        self.keypad.unit = self.recorder.length_unit
        self.keypad.show()
        self._show_panel("keypad", lambda: self.keypad)
        self._update()

    def _show_marks(self, fate: str | None) -> None:
        def build() -> Widget:
            return MarksPanel(self.recorder.plan.marks, fate, self.record, partial(self._type_mark, fate), self._cancel)

        self._show_panel(("marks", fate), build)

    def _show_treatments(self) -> None:
        def choose(treatment: Treatment) -> None:
            self.recorder.choose(treatment=treatment)
            self._show_counting()

        self._show_panel("treatments", lambda: TreatmentsPanel(self.recorder.plan.marks, choose, self._cancel))

    @property
    def keypad_is_open(self) -> bool:
        return self._body.panel is self.keypad

    @property
    def open_marks_panel(self) -> MarksPanel | None:
        """It is open while an entry that has been begun waits for its mark."""
        panel = self._body.panel
        return panel if isinstance(panel, MarksPanel) else None

    def tapped(self, action: Action, size_group: str = "") -> None:
        """Collect the next fish's length, count and size group from the keyboard and keypad, then act."""
        self._keyboard.take_number()
        if self.keypad_is_open:
            self.recorder.next_fish.pop(self.keypad.field, None)
            self.recorder.next_fish |= self.keypad.value()
        if size_group or self.open_marks_panel is None:
            self.recorder.next_fish["size_group"] = size_group
        action()

    def _cancel(self) -> None:
        self.recorder.next_fish = {}
        self._home()

    def record(self, fate: str | None = None, mark: str | None = None) -> None:
        try:
            catch = self.recorder.record(fate, mark)
        except StorageError:
            self._cancel()
            raise
        self.report(catch)

    def report(self, catch: Record | None, words: str = "") -> None:
        """Show an entry that has been saved, or why none was."""
        if catch:
            self.keypad.typed = self._keyboard.line = ""
        self._home()
        question = about_entry(catch, self.recorder, self._expected) if isinstance(catch, Catch) else ""
        entries = len(self.recorder.entries)
        if question:
            self.notify(f"#{entries}: {question} {words}".strip())
        elif words:
            self.notify(words)
        elif self._notices.has_expired(entries):
            self.clear_notice()

    def undo(self) -> None:
        undone = self.recorder.undo()
        self._cancel()
        self.notify(f"Undone: {describe_catch(undone)}." if undone else "There is nothing to undo.")
        self._notices.shorten()

    def choose_species(self, species: str) -> None:
        self.recorder.choose(species=species)
        if self.open_marks_panel is not None:
            self.recorder.next_fish.pop("size_group", None)  # it was another species' group
            self._update()
        else:
            self._home()

    def _update(self) -> None:
        self.log.show(self.recorder)
        self._species_pad.show_counts(self.recorder)
        if not self._notices.showing:
            self.clear_notice()

    def notify(self, words: str) -> None:
        self._notices.show(words, len(self.recorder.entries))

    def clear_notice(self) -> None:
        self._notices.clear(self.recorder, self._keyboard.line, name_species=not self._body.shows_species)

    def on_title(self) -> None:
        self.clear_notice()

    def _type_mark(self, fate: str | None) -> None:
        recorder = self.recorder

        def save(typed: dict[str, str]) -> None:
            catch = recorder.record(fate, typed["mark"])
            self.app.close_screen()
            self.report(catch)

        spec = Input("mark", "Mark seen", hint="Join two marks with +")
        self.app.show(FormScreen(self.app, f"Marked {recorder.species}", [spec], {}, save))

    def _more(self) -> None:
        app, recorder = self.app, self.recorder
        choices: list[tuple[str, Action | None]] = [
            (
                "A fish with weight, sex or tag",
                lambda: edit_record(app, recorder.draft(), is_new=True, then=self.report),
            ),
            ("All entries of this lift", self._list_entries),
            ("Add a species", self._add_species),
        ]
        Dialog("More", [*choices, ("Cancel", None)])

    def _list_entries(self) -> None:
        self.app.show(EntriesScreen(self.app, self._lift_id))

    def _add_species(self) -> None:
        self.app.show(SpeciesScreen(self.app, self.recorder.lift.survey))

    def on_typed(self, text: str) -> None:
        self._keyboard.on_typed(text)

    def on_key(self, key: int, modifiers: Sequence[str]) -> None:
        self._keyboard.on_key(key, modifiers)

    def on_touch_down(self, touch: Any) -> bool:
        """Ignore the second half of a double tap on a station, which would land on a counting button."""
        is_soon = time.monotonic() - self._opened_at < BOUNCE_SECONDS
        is_near = math.dist(self._opening_touch, touch.pos) < dp(GLOVE / 2)
        if is_soon and is_near and self._body.collide_point(*touch.pos):
            return True
        return bool(super().on_touch_down(touch))

    def go_back(self) -> None:
        if isinstance(self._body.panel, ChoicePanel):
            self._cancel()
            return
        if not self._just_opened or self.recorder.entries:
            self._leave()
            return
        words = "No fish were recorded. An empty lift counts as effort with no catch."
        Dialog(words, [("It was an empty lift", self._leave), ("Wrong station: void it", self._void), ("Stay", None)])

    def _void(self) -> None:
        self.store.edit(self.recorder.lift, void=True)
        self._leave()

    def _leave(self) -> None:
        self.app.close_screen()
        self.app.take_copy()
        self.app.syncing.start()
        self.store.database.set_setting("open_lift", None)
