"""Tallying a lift: one tap a fish."""

import re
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
from netlift_app.typing_in import take_line
from netlift_app.ui.screens.base import Screen
from netlift_app.ui.screens.entries import EntriesScreen
from netlift_app.ui.screens.forms import FormScreen, edit_record
from netlift_app.ui.screens.species import SpeciesScreen
from netlift_app.ui.screens.tally_log import TallyLog
from netlift_app.ui.screens.tally_panels import Band, CountPanel, KeypadPanel
from netlift_app.ui.widgets.keys import GLOVE, Action, CountingKey, Key, Pad, stack
from netlift_app.ui.widgets.lists import Dialog, is_compact

if TYPE_CHECKING:
    from netlift_app.ui.app import NetliftApp

_BACKSPACE, _ENTER, _KEYPAD_ENTER, _DELETE, _F1, _Z = 8, 13, 271, 127, 282, 122
_ARROWS = {273: -1, 276: -1, 274: 1, 275: 1}
_COMPOUND = re.compile(r"(?<=\w{5})(?=mouth|seed|spotted|head|breast|throat|minnow|sucker)")  # where a phone may break
QUESTION_LASTS = 5  # entries: the recorder may not be looking when it is asked


class TallyScreen(Screen):
    takes_typing = True

    def __init__(self, app: "NetliftApp", lift_id: str, *, just_opened: bool = False) -> None:
        super().__init__(app)
        self._lift_id, self._just_opened = lift_id, just_opened
        self._expected: Expectations | None = None
        self._line, self._asked_at = "", 0
        self._body, self._species_pad = Widget(), Pad(shape=1.9, tallest=130)
        self.log = TallyLog(self._undo, lambda: app.show(EntriesScreen(app, lift_id)))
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
            describe(recorder.lift), Key("Lift", partial(edit_record, self.app, recorder.lift), "lift", tone="bar")
        )
        self._panels: dict[object, Widget] = {}
        self._keypad = KeypadPanel(self._bands(), self._tapped_on_keypad, self._show_counting)
        self._home: Action = self._show_counting
        keys = [
            CountingKey("", partial(self._choose, each.code), each.code, inset=4, largest=14 if is_compact() else 20)
            for each in recorder.plan.species
        ]
        self._species_pad.set_keys(keys or [Key("Add species", self._add_species, tone="go")])
        self._show_counting()
        self._ask(about_lift(recorder.lift, self.store.lifts(recorder.lift.survey), recorder.plan.survey))
        self._learn_expectations()
        return None

    def on_synced(self) -> None:
        """The keys stay as they are until the screen is next opened, so that none moves under a finger."""
        self.recorder.reload()
        self._update()
        if self.recorder.lift.void:
            self._ask("This lift has been voided elsewhere, so its fish do not count. Restore it under Lift.")
        self._learn_expectations()

    def on_resized(self) -> None:
        self.refresh()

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
            return [(words, tone, partial(self._record, fate)) for words, tone, fate in fates]
        return [
            ("Unmarked", "unmarked", self._record),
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
            return CountPanel(self._bands(), groups, self._tapped, tools if recorder.removal else [giving, *tools])

        self._show((groups, recorder.treatment), build)
        self._update()

    def _show_keypad(self) -> None:
        self._home, self._keypad.unit = self._show_keypad, self.recorder.length_unit
        self._keypad.show()
        self._show("keypad", lambda: self._keypad)
        self._update()

    def _show_marks(self, fate: str | None) -> None:
        def build() -> Widget:
            tone = "dead" if fate else "go"
            keys = (
                [CountingKey("Dead unmarked", partial(self._record, DEAD), "dead unmarked", tone="chosen")]
                if fate
                else []
            )
            for mark in self.recorder.plan.marks:
                words = mark.code + "\nforeign" * mark.foreign
                keys.append(
                    CountingKey(
                        words, partial(self._record, fate, mark.code), f"mark {mark.code}", tone=tone, largest=28
                    )
                )
            keys += [
                CountingKey("Mark unread", partial(self._record, fate, ""), "mark unread"),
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

    def _tapped(self, action: Action, size_group: str) -> None:
        self.recorder.next_fish["size_group"] = size_group
        action()

    def _tapped_on_keypad(self, action: Action) -> None:
        self.recorder.next_fish = dict(self._keypad.value())
        action()

    def _cancel(self) -> None:
        self.recorder.next_fish = {}
        self._home()

    def _record(self, fate: str | None = None, mark: str | None = None) -> None:
        try:
            catch = self.recorder.record(fate, mark)
        except StorageError:
            self._cancel()
            raise
        self._recorded(catch)

    def _recorded(self, catch: Record, words: str = "") -> None:
        self._keypad.typed = ""
        self._home()
        question = about_entry(catch, self.recorder, self._expected) if isinstance(catch, Catch) else ""
        if question or words or len(self.recorder.entries) >= self._asked_at + QUESTION_LASTS:
            self._ask(f"#{len(self.recorder.entries)}: {question} {words}".strip() if question else words)

    def _undo(self) -> None:
        undone = self.recorder.undo()
        self._cancel()
        self._ask(f"Undone: {describe_catch(undone)}." if undone else "There is nothing to undo.")
        self._asked_at -= QUESTION_LASTS

    def _choose(self, species: str) -> None:
        self.recorder.choose(species=species)
        if isinstance(self.panel, Pad) and self.panel is not self._panels.get("treatments"):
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
        if self.title.tone == "title":
            self._ask("")

    def _ask(self, words: str) -> None:
        """In the title's place, so that nothing moves and nothing waits for an answer."""
        recorder = self.recorder
        typed = [f"{name} {value:g}" for name, value in recorder.next_fish.items() if name != "size_group" and value]
        waiting = f"Typed: {self._line}" if self._line else f"Next: {', '.join(typed)}" if typed else ""
        usual = f"{recorder.species}\n" * (self._species_pad.parent is None) + describe(recorder.lift)
        self.title.words, self.title.tone = (words, "ask") if words else (waiting or usual, "title")
        self._asked_at = len(recorder.entries) if words else self._asked_at

    def on_title(self) -> None:
        self._ask("")

    def _type_mark(self, fate: str | None) -> None:
        recorder = self.recorder

        def save(typed: dict[str, str]) -> None:
            catch = recorder.record(fate, typed["mark"])
            self._after_form(catch, close=True)

        spec = Input("mark", "Mark seen", hint="Join two marks with +")
        self.app.show(FormScreen(self.app, f"Marked {recorder.species}", [spec], {}, save))

    def _after_form(self, catch: Record, *, close: bool = False) -> None:
        if close:
            self.app.close_screen()
        self._recorded(catch)

    def _more(self) -> None:
        app, recorder = self.app, self.recorder
        choices: list[tuple[str, Action | None]] = [
            (
                "A fish with weight, sex or tag",
                lambda: edit_record(app, recorder.draft(), is_new=True, then=self._after_form),
            ),
            ("All entries of this lift", lambda: app.show(EntriesScreen(app, self._lift_id))),
            ("Add a species", self._add_species),
        ]
        Dialog("More", [*choices, ("Cancel", None)])

    def _add_species(self) -> None:
        self.app.show(SpeciesScreen(self.app, self.recorder.lift.survey))

    def on_typed(self, text: str) -> None:
        if text == " " and not self._line:
            return (
                self._tapped_on_keypad(self._record) if self.panel is self._keypad else self._tapped(self._record, "")
            )
        self._line = (self._line + text)[:200]
        return self._ask("")

    def on_key(self, key: int, modifiers: Sequence[str]) -> None:
        recorder, names = self.recorder, [each.code for each in self.recorder.plan.species]
        if key in (_ENTER, _KEYPAD_ENTER):
            self._take_line()
        elif key == _BACKSPACE:
            self._line = self._line[:-1]
            self._ask("")
        elif key == _DELETE or (key == _Z and "ctrl" in modifiers):
            self._undo()
        elif key in _ARROWS and names:
            self._choose(names[(names.index(recorder.species) + _ARROWS[key]) % len(names)])
        elif 0 <= key - _F1 < len(recorder.size_groups()):
            self._tapped(self._record, recorder.size_groups()[key - _F1])

    def _take_line(self) -> None:
        line, self._line = self._line, ""
        if not line:  # many readers send Enter twice
            return
        if self.panel is self._keypad:
            self.recorder.next_fish = dict(self._keypad.value())
        catch, words = take_line(self.recorder, line)
        if catch:
            self._recorded(catch, words)
        else:
            self._home()
            self._ask(words)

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
