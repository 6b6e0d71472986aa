"""Tallying a lift: one tap a fish."""

import math
import re
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift.errors import StorageError
from netlift.forms.describing import describe, describe_catch
from netlift.forms.inputs import Input
from netlift.records import Catch, Record
from netlift.records.netting import DEAD, RELEASED_MARKED, RELEASED_UNMARKED, REMOVED
from netlift_app.questions import Expectations, about_entry, about_lift, expectations_for
from netlift_app.recording import Recorder, Treatment
from netlift_app.ui.screens.base import Screen
from netlift_app.ui.screens.entries import EntriesScreen
from netlift_app.ui.screens.forms import FormScreen, edit_record
from netlift_app.ui.screens.species import SpeciesScreen
from netlift_app.ui.screens.tally_keyboard import TallyKeyboard
from netlift_app.ui.screens.tally_log import TallyLog
from netlift_app.ui.screens.tally_panels import Band, CountPanel, KeypadPanel
from netlift_app.ui.widgets.keys import GLOVE, Action, CountingKey, Key, Pad, stack
from netlift_app.ui.widgets.lists import Dialog, is_compact

if TYPE_CHECKING:
    from netlift_app.ui.app import NetliftApp

_COMPOUND = re.compile(r"(?<=\w{5})(?=mouth|seed|spotted|head|breast|throat|minnow|sucker)")  # where a phone may break
BOUNCE_SECONDS = 0.6
QUESTION_LASTS = 5  # entries: the recorder may not be looking when it is asked


class TallyScreen(Screen):
    takes_typing = True

    def __init__(self, app: "NetliftApp", lift_id: str, *, just_opened: bool = False) -> None:
        super().__init__(app)
        self._lift_id, self._just_opened = lift_id, just_opened
        self._expected: Expectations | None = None
        self._keyboard, self._asked_at, self._asking = TallyKeyboard(self), 0, False
        self._opened = time.monotonic(), app.last_touch
        self._body, self._species_pad = Widget(), Pad(shape=1.9, tallest=130)
        self.log = TallyLog(self.undo, lambda: app.show(EntriesScreen(app, lift_id)))
        self.panel: Widget = Widget()
        self.add_widget(self._body)
        self._body.fbind("size", self._arrange)

    def refresh(self) -> None:
        self.recorder = recorder = Recorder(self.store, self._lift_id)
        if recorder.lift.void:
            return self._leave()
        if self.store.database.setting("open_lift") != self._lift_id:
            self.store.database.set_setting("open_lift", self._lift_id)
        self.set_bar(
            describe(recorder.lift), Key("Lift", lambda: edit_record(self.app, recorder.lift), "lift", tone="bar")
        )
        self._panels: dict[object, Widget] = {}
        self.keypad = KeypadPanel(self._bands(), self.tapped, self._show_counting)
        self._home: Action = self._show_counting
        keys = [
            CountingKey("", partial(self.choose, each.code), each.code, inset=4, largest=14 if is_compact() else 20)
            for each in recorder.plan.species
        ]
        self._species_pad.set_keys(keys or [Key("Add species", self._add_species, tone="go")])
        self._show_counting()
        self.ask(about_lift(recorder.lift, self.store.lifts(recorder.lift.survey), recorder.plan.survey))
        self._learn_expectations()
        return None

    def on_synced(self) -> None:
        """The keys stay as they are until the screen is next opened, so that none moves under a finger."""
        self.recorder.reload()
        self._update()
        if self.recorder.lift.void:
            self.ask("This lift has been voided elsewhere, so its fish do not count. Restore it under Lift.")
        self._learn_expectations()

    def on_resized(self) -> None:
        """What has been said of the next fish is kept."""
        next_fish, keypad, home = self.recorder.next_fish, self.keypad, self._home
        self.refresh()
        self.recorder.next_fish, self.keypad.typed, self.keypad.field = next_fish, keypad.typed, keypad.field
        home()

    def _learn_expectations(self) -> None:
        lift, store = self.recorder.lift, self.store
        self.app.in_background(
            "expect", lambda: expectations_for(store.season(lift.survey), lift), partial(setattr, self, "_expected")
        )

    def _arrange(self, *_: Any) -> None:
        body, species = self._body, self._species_pad
        # A phone lends the species' room to the marks and the keypad.
        crowded = is_compact() and not isinstance(self.panel, CountPanel)
        shown = [self.log, self.panel] if crowded else [self.log, species, self.panel]
        if set(body.children) != set(shown):
            body.clear_widgets()
            for part in shown:
                body.add_widget(part)
        if body.width > body.height:
            left, right = (0 if crowded else body.width * 0.27), body.width * 0.26
            stack([(species, 1)], 0, 0, left or species.width, body.height)
            stack([(self.panel, 1)], left + dp(6), 0, body.width - left - right - dp(12), body.height)
            stack([(self.log, 1)], body.width - right, 0, right, body.height)
            return
        tall, rows = GLOVE if is_compact() else 84, min(-(-len(species.keys) // 5), 3)
        parts = [(self.log, 84 if is_compact() else 170), (species, rows * tall), (self.panel, 1)]
        stack([part for part in parts if part[0] in shown], 0, 0, *body.size)

    def _show(self, key: object, build: Callable[[], Widget]) -> None:
        if key not in self._panels:
            self._panels[key] = build()
        self.panel = self._panels[key]
        self._arrange()

    def _bands(self) -> list[Band]:
        if self.recorder.removal:
            fates = (("Removed", "unmarked", REMOVED), ("Released", "go", RELEASED_UNMARKED), ("Dead", "dead", DEAD))
            return [(words, tone, partial(self.record, fate)) for words, tone, fate in fates]
        return [
            ("Unmarked", "unmarked", self.record),
            ("Recapture", "go", partial(self._show_marks, None)),
            ("Dead", "dead", partial(self._show_marks, DEAD)),
        ]

    def _show_counting(self) -> None:
        recorder, self._home = self.recorder, self._show_counting
        groups = recorder.size_groups()

        def build() -> Widget:
            tools = [
                CountingKey("Length or count", self._show_keypad, "keypad", largest=18),
                CountingKey("More", self._more, largest=18, tone="quiet"),
            ]
            giving = CountingKey(recorder.treatment.in_words(), self._show_treatments, "treatment", tone="ask")
            return CountPanel(self._bands(), groups, self.tapped, tools if recorder.removal else [giving, *tools])

        self._show((groups, recorder.treatment), build)
        self._update()

    def _show_keypad(self) -> None:
        self._home, self.keypad.unit = self._show_keypad, self.recorder.length_unit
        self.keypad.show()
        self._show("keypad", lambda: self.keypad)
        self._update()

    def _show_marks(self, fate: str | None) -> None:
        def build() -> Widget:
            tone = "dead" if fate else "go"
            keys = (
                [CountingKey("Dead unmarked", partial(self.record, DEAD), "dead unmarked", tone="chosen")]
                if fate
                else []
            )
            for mark in self.recorder.plan.marks:
                words = mark.code + "\nforeign" * mark.foreign
                keys.append(
                    CountingKey(
                        words, partial(self.record, fate, mark.code), f"mark {mark.code}", tone=tone, largest=28
                    )
                )
            keys += [
                CountingKey("Mark unread", partial(self.record, fate, ""), "mark unread"),
                CountingKey("Other mark", partial(self._type_mark, fate), "other mark"),
                CountingKey("Cancel", self._cancel, "cancel", tone="quiet"),
            ]
            return Pad(keys, shape=1.2, tallest=200)

        self._show(("marks", fate), build)

    def _show_treatments(self) -> None:
        def choose(treatment: Treatment) -> None:
            self.recorder.choose(treatment=treatment)
            self._show_counting()

        def build() -> Widget:
            marks = [Treatment(RELEASED_MARKED, mark.code) for mark in self.recorder.plan.marks if not mark.foreign]
            others = [
                *([] if marks else [Treatment(RELEASED_MARKED)]),
                Treatment(RELEASED_UNMARKED),
                Treatment(REMOVED),
            ]
            keys = [CountingKey(f"Give {t.mark}", partial(choose, t), tone="ask") for t in marks]
            keys += [CountingKey(t.in_words(), partial(choose, t)) for t in others]
            return Pad([*keys, CountingKey("Cancel", self._cancel, "cancel", tone="quiet")], shape=1.2, tallest=200)

        self._show("treatments", build)

    @property
    def keypad_is_open(self) -> bool:
        return self.panel is self.keypad

    @property
    def begun(self) -> tuple[str | None, str | None] | None:
        """The fate and mark of an entry that waits for its mark, were it to be finished without one."""
        if self.panel is self._panels.get(("marks", DEAD)):
            return DEAD, None
        return (None, "") if self.panel is self._panels.get(("marks", None)) else None

    def tapped(self, action: Action, size_group: str = "") -> None:
        """Gather what has been said of the next fish, then act."""
        self._keyboard.take_number()
        if self.keypad_is_open:
            self.recorder.next_fish.pop(self.keypad.field, None)
            self.recorder.next_fish |= self.keypad.value()
        if size_group or not self.begun:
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
        if question or words or len(self.recorder.entries) >= self._asked_at + QUESTION_LASTS:
            self.ask(f"#{len(self.recorder.entries)}: {question} {words}".strip() if question else words)

    def undo(self) -> None:
        undone = self.recorder.undo()
        self._cancel()
        self.ask(f"Undone: {describe_catch(undone)}." if undone else "There is nothing to undo.")
        self._asked_at -= QUESTION_LASTS

    def choose(self, species: str) -> None:
        self.recorder.choose(species=species)
        if self.begun:
            self.recorder.next_fish.pop("size_group", None)  # it was another species' group
            self._update()
        else:
            self._home()

    def _update(self) -> None:
        recorder = self.recorder
        self.log.show(recorder)
        for key in self._species_pad.keys if recorder.plan.species else ():
            chosen, caught = key.name == recorder.species, recorder.species_totals(key.name).caught
            name = _COMPOUND.sub("- ", key.name) if is_compact() else key.name
            key.words = f"{name}\n[ {caught:,} ]" if chosen else f"{name}\n{caught:,}" if caught else name
            key.tone = "chosen" if chosen else "plain"
        if not self._asking:
            self.ask("")

    def ask(self, words: str) -> None:
        """In the title's place, so that nothing moves and nothing waits for an answer."""
        recorder = self.recorder
        typed = [f"{name} {value:g}" for name, value in recorder.next_fish.items() if name != "size_group" and value]
        line = self._keyboard.line
        waiting = f"Typed: {line} (Enter takes it)" if line else f"Next: {', '.join(typed)}" if typed else ""
        usual = f"{recorder.species}\n" * (self._species_pad.parent is None) + describe(recorder.lift)
        self.title.words, self.title.tone = words or waiting or usual, "ask" if words or waiting else "title"
        self._asking = bool(words)
        self._asked_at = len(recorder.entries) if words else self._asked_at

    def on_title(self) -> None:
        self.ask("")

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
            ("All entries of this lift", lambda: app.show(EntriesScreen(app, self._lift_id))),
            ("Add a species", self._add_species),
        ]
        Dialog("More", [*choices, ("Cancel", None)])

    def _add_species(self) -> None:
        self.app.show(SpeciesScreen(self.app, self.recorder.lift.survey))

    def on_typed(self, text: str) -> None:
        self._keyboard.on_typed(text)

    def on_key(self, key: int, modifiers: Sequence[str]) -> None:
        self._keyboard.on_key(key, modifiers)

    def on_touch_down(self, touch: Any) -> bool:
        """The second half of a double tap on a station would land on a counting key."""
        when, place = self._opened
        is_bounce = time.monotonic() - when < BOUNCE_SECONDS and math.dist(place, touch.pos) < dp(GLOVE / 2)
        return bool(is_bounce and self._body.collide_point(*touch.pos)) or bool(super().on_touch_down(touch))

    def go_back(self) -> None:
        if isinstance(self.panel, Pad):
            return self._cancel()
        if not self._just_opened or self.recorder.entries:
            return self._leave()
        words = "No fish were recorded. An empty lift counts as effort with no catch."
        Dialog(words, [("It was an empty lift", self._leave), ("Wrong station: void it", self._void), ("Stay", None)])
        return None

    def _void(self) -> None:
        self.store.edit(self.recorder.lift, void=True)
        self._leave()

    def _leave(self) -> None:
        self.app.close_screen()
        self.app.take_copy()
        self.app.syncing.start()
        self.store.database.set_setting("open_lift", None)
