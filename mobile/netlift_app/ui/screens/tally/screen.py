"""The tally screen. It draws what `Tally` holds, and passes each tap to it."""

from collections.abc import Sequence
from functools import partial

from kivy.clock import Clock
from kivy.metrics import dp

from netlift.forms.inputs import Input
from netlift.records import Catch, Record, Species
from netlift.records.days import day_label
from netlift_app import signals
from netlift_app.expectations import Expectations, expectations_for
from netlift_app.instruments.devices import Arrival
from netlift_app.instruments.filling import fill_in
from netlift_app.instruments.wedge import PAUSE, Wedge
from netlift_app.questions import about_lift
from netlift_app.recording import Recorder
from netlift_app.tally_keyboard import TallyKeyboard
from netlift_app.tallying import Panel, Tally
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, Screen
from netlift_app.ui.screens.devices import DevicesScreen
from netlift_app.ui.screens.entries import EntriesScreen
from netlift_app.ui.screens.forms import FormScreen, edit_record
from netlift_app.ui.screens.lift_steps import finish_lift
from netlift_app.ui.screens.species import AddSpeciesScreen
from netlift_app.ui.screens.tally.body import Needs, Parts, TallyBody
from netlift_app.ui.screens.tally.class_panel import ClassPanel
from netlift_app.ui.screens.tally.count_panel import CountPanel
from netlift_app.ui.screens.tally.keypad_panel import KeypadPanel
from netlift_app.ui.screens.tally.log import EntryLog, LastFish, TaskCard
from netlift_app.ui.screens.tally.move import MoveScreen
from netlift_app.ui.screens.tally.panels import Arranged, ChoicePanel, marks_panel, treatments_panel
from netlift_app.ui.screens.tally.signaller import Signaller
from netlift_app.ui.screens.tally.species_pad import SpeciesPad
from netlift_app.ui.screens.tally.tools import Tools
from netlift_app.ui.widgets.buttons import Action, CountingButton, TapButton
from netlift_app.ui.widgets.layout import is_narrow, is_phone
from netlift_app.ui.widgets.lists import Choices, Dialog
from netlift_app.waiting_tag import WaitingTag

_FEW_CHOICES = 16
_LOW_BAR = 40  # dp: on a phone on its side, it leaves room for five rows of keys
_WORK_PANELS = {Panel.COUNTING: CountPanel, Panel.CLASSES: ClassPanel, Panel.KEYPAD: KeypadPanel}


class TallyScreen(Screen):
    takes_typing = True
    keeps_awake = True

    def __init__(self, app: AppInterface, lift_id: str, *, just_opened: bool = False) -> None:
        super().__init__(app)
        self._lift_id, self._just_opened = lift_id, just_opened
        self._has_been_shown = False  # until then, its records are as fresh as they can be
        self._signaller = Signaller(app.tablet)
        self.tally = tally = Tally(Recorder(self.store, lift_id), self._signaller.give)
        self._keyboard = TallyKeyboard(tally, lambda: app.devices.habits.board_records)
        self._wedge = Wedge(tally, self._keyboard, app.devices, Clock.time)
        # Keys that came during a slow frame are read only after its timers, so a pause is believed a frame later.
        self._pause_is_sure = Clock.create_trigger(self._on_pause)
        self._pause_is_due = Clock.create_trigger(lambda _: self._pause_is_sure(), PAUSE)
        self._lost_devices = ""
        self._waiting_tag = WaitingTag(self.recorder)
        self._panels: dict[object, Arranged | ChoicePanel] = {}
        self._lift_question = ""
        self._species = SpeciesPad(lambda species: self._tapped(partial(tally.choose_species, species))())
        self._last_fish = LastFish(self._list_entries)
        self._task = TaskCard(tally, self._tapped(tally.decline_sample))
        self._log = EntryLog(tally, self._list_entries)
        self._tools = Tools(tally, self._tapped, self._more, self._move_fish, self._list_entries)
        add = CountingButton(
            "+\N{NO-BREAK SPACE}Species", self._add_species, "add species", tone="link", largest=theme.BODY + 1, inset=6
        )
        undo = CountingButton("Undo", self._tapped(self._undo), "undo", largest=theme.TITLE)
        self._body = TallyBody(
            Parts(self._species, add, self._last_fish, self._task, self._log, self._tools.keys, undo)
        )
        self.add_widget(self._body)
        self._body.fbind("size", lambda *_: self._species.show(self.recorder))  # a wider key says more

    @property
    def recorder(self) -> Recorder:
        return self.tally.recorder

    def refresh(self) -> None:
        if self._has_been_shown:
            self.tally.reopen(Recorder(self.store, self._lift_id, self.recorder.expected))
        self._has_been_shown = True
        lift, survey = self.recorder.lift, self.recorder.plan.survey
        if lift.void:
            self._leave()
            return
        if self.store.database.setting("open_lift") != self._lift_id:
            self.store.database.set_setting("open_lift", self._lift_id)
        finish = TapButton("Finish" if is_narrow() else "Finish lift", self._finish, "finish", tone="bar")
        self._pills = [TapButton("Lift", self._edit_lift, "lift", tone="bar"), finish]
        self._bar_has_pills: bool | None = None
        question = about_lift(lift, self.store.lifts(lift.survey), survey)
        if question != self._lift_question:
            self._lift_question = question
            self.tally.notify(question)
        if self._waiting_tag.warning:
            self.tally.notify(self._waiting_tag.warning, lasts=1)
        self._panels = {}
        self._species.rebuild(self.recorder)
        self._draw()
        self._learn_expectations()

    def on_synced(self) -> None:
        """The keys stay as they are until the screen is next opened, so that none moves under a finger."""
        self.recorder.reload()
        if self.recorder.lift.void:
            self.tally.notify("This lift has been voided elsewhere, so its fish do not count. Restore it under Lift.")
        self._draw()
        self._learn_expectations()

    def on_resized(self) -> None:
        self.refresh()

    def _learn_expectations(self) -> None:
        lift, store = self.recorder.lift, self.store

        def learnt(expected: Expectations) -> None:
            if self.recorder.lift == lift:
                self.recorder.expect(expected)
                self._draw()

        self.app.in_background("expect", lambda: expectations_for(store.season(lift.survey), lift), learnt)

    def _tapped(self, action: Action) -> Action:
        """A key's action. It first takes up a number typed on the keyboard, and afterwards redraws."""

        def act() -> None:
            self._keyboard.take_number()
            entries, switches = len(self.recorder.entries), self.recorder.next_fish.switches
            was_described = bool(self.recorder.next_fish.in_words())
            try:
                action()
            finally:
                if len(self.recorder.entries) > entries:
                    self._keyboard.line = ""
                    if was_described:  # a double tap must not add a second fish with nothing said of it
                        self.app.double_taps.meaning_changed()
                elif self.recorder.next_fish.switches != switches:  # a double tap must not switch it off again
                    self.app.double_taps.meaning_changed()
                self._draw()

        return act

    def _undo(self) -> None:
        self.tally.undo()
        self.app.double_taps.meaning_changed()  # the key now stands for the entry before, which a double tap must spare

    def _draw(self) -> None:
        tally, species = self.tally, self.recorder.species_order
        panel = self._panel()
        panel.show()
        self._task.show()
        needs = Needs(
            room_for_tasks=any(each.age_quota or each.second_clip for each in species),
            shows_task=self._task.has_task,
            many_keys=tally.panel != Panel.COUNTING or any(each.measuring for each in species),
            many_choices=isinstance(panel, ChoicePanel) and len(panel.buttons) > _FEW_CHOICES,
        )
        self._body.show_panel(panel, needs)
        self._species.show(self.recorder)
        self._last_fish.show(tally)
        self._log.show()
        self._tools.show()
        self._waiting_tag.keep_up_with(self.recorder)
        self._draw_bar()

    def _panel(self) -> Arranged | ChoicePanel:
        """Each is built once and kept, because building one is too slow to do on every tap."""
        tally, fish = self.tally, self.recorder.next_fish
        if tally.panel == Panel.MARKS:
            key: object = (tally.panel, fish.recapture, fish.dead)
        else:
            key = (tally.panel, self.recorder.species, self.recorder.treatment)
        if key not in self._panels:
            if tally.panel == Panel.MARKS:
                self._panels[key] = marks_panel(tally, self._tapped, self._type_mark)
            elif tally.panel == Panel.TREATMENTS:
                self._panels[key] = treatments_panel(tally, self._tapped)
            else:
                self._panels[key] = _WORK_PANELS[tally.panel](tally, self._tapped)
        return self._panels[key]

    def _draw_bar(self) -> None:
        """A notice takes the title's place, so that no key moves and nothing waits for an answer."""
        lift = self.recorder.lift
        notice = f"Typed: {self._keyboard.line} (Enter takes it)" if self._keyboard.line else self.tally.prompt
        title = f"Station {lift.station}" if lift.station else "Lift"
        if self._lost_devices:
            notice = f"{self._lost_devices}. {notice}" if notice else f"{title}: {self._lost_devices}"
        has_pills = not (notice and is_narrow())  # on a phone a notice hides the Lift button. More offers it too
        if has_pills != self._bar_has_pills:
            self._bar_has_pills = has_pills
            self.set_bar("", *(self._pills if has_pills else self._pills[-1:]))
            if is_phone() and not is_narrow():
                self.bar.height = dp(_LOW_BAR)
                for pill in self._pills:
                    pill.height, pill.corner = dp(_LOW_BAR), dp(_LOW_BAR / 2 - theme.GAP)
        self.title.words = notice or title
        self.title.subtitle = " · ".join(filter(None, [day_label(lift.day), lift.gear]))
        self.title.tone = "ask" if notice else "title"

    def on_title(self) -> None:
        self.tally.notice = ""
        self._draw()

    def on_typed(self, text: str) -> None:
        try:
            self._wedge.on_typed(text)
        finally:
            self._after_a_key()

    def on_key(self, key: int, modifiers: Sequence[str]) -> None:
        try:
            self._wedge.on_key(key, modifiers)
        finally:
            self._after_a_key()

    def _after_a_key(self) -> None:
        self._pause_is_sure.cancel()
        self._pause_is_due.cancel()
        self._pause_is_due()
        self._draw()

    def _on_pause(self, _elapsed: float) -> None:
        held_keys = self._wedge.holds_keys
        self.app.attempt(self._wedge.on_pause)
        if held_keys:
            self._draw()

    def on_arrival(self, arrival: Arrival) -> bool:
        try:
            fill_in(arrival, self.tally, self._keyboard, board_records=self.app.devices.habits.board_records)
        finally:
            self._draw()
        return True

    def on_devices(self) -> None:
        lost = self.app.devices.lost_in_words()
        if lost != self._lost_devices:
            self._lost_devices = lost
            if lost:
                self._signaller.give(signals.QUESTION)
            self._draw_bar()

    def show_notice(self, words: str) -> bool:
        self.tally.notify(words)
        self._draw_bar()
        return True

    def _more(self) -> None:
        choices: Choices = [
            ("Wrong species: move the last fish", self._move_fish),
            ("All entries of this lift", self._list_entries),
            ("A fish with another mark", self._tapped(self.tally.other_mark)),
            ("A fish on the full form", self._fill_in_form),
            ("The lift's times, effort and notes", self._edit_lift),
            ("Turn sound on" if self._signaller.muted else "Turn sound off", self._signaller.toggle_sound),
            ("Night colours" if theme.current.palette is theme.DAY else "Day colours", self.app.switch_theme),
        ]
        if self.app.devices.by_port or self.app.devices.arrivals:
            choices.append(("Devices", lambda: self.app.show(DevicesScreen(self.app))))
        Dialog("More", [*choices, ("Cancel", None)], "plain")

    def _type_mark(self) -> None:
        def save(typed: dict[str, str]) -> None:
            self.tally.save(mark=typed["mark"])
            self.app.close_screen()

        spec = Input("mark", "Mark seen", hint="Join two marks with +")
        self.app.show(FormScreen(self.app, f"Marked {self.recorder.species}", [spec], {}, save))

    def _fill_in_form(self) -> None:
        def saved(catch: Record) -> None:
            if isinstance(catch, Catch):
                self.tally.take_from_form(catch)
            self._draw()

        draft = self.recorder.draft(mark="" if self.recorder.next_fish.recapture else None)
        edit_record(self.app, draft, is_new=True, then=saved)

    def _move_fish(self) -> None:
        def moved(words: str) -> None:
            self.tally.notify("")
            self.tally.close_keypad()
            self.tally.notify(f"{words} {self.tally.notice}".strip(), lasts=1)
            self._draw()

        self.app.show(MoveScreen(self.app, self.recorder, moved))

    def _list_entries(self) -> None:
        self.app.show(EntriesScreen(self.app, self._lift_id, self._move_fish))

    def _add_species(self) -> None:
        def added(species: Species) -> None:
            self.tally.choose_species(species.code)
            self._draw()

        self.app.show(AddSpeciesScreen(self.app, self.recorder.lift.survey, added))

    def _edit_lift(self) -> None:
        edit_record(self.app, self.recorder.lift)

    def _finish(self) -> None:
        finish = partial(finish_lift, self.app, self._lift_id, self._leave)
        if unsaved := self.recorder.next_fish.in_words():
            Dialog(f"A fish has not been saved: {unsaved}.", [("Go back to it", None), ("Finish without it", finish)])
        else:
            finish()

    def go_back(self) -> None:
        if self._keyboard.line or self.tally.step_back():
            self._keyboard.line = ""
            self._draw()
        elif not self._just_opened or self.recorder.entries:
            self._leave()
        else:
            words = "No fish were recorded. An empty lift counts as effort with no catch."
            choices = [("It was an empty lift", self._leave), ("Wrong station: void it", self._void), ("Stay", None)]
            Dialog(words, choices)

    def _void(self) -> None:
        self.store.edit(self.recorder.lift, void=True)
        self._leave()

    def _leave(self) -> None:
        if self.app.screen is self:
            self.app.close_screen()
        self.app.take_copy()
        self.app.syncing.start()
        self.store.database.set_setting("open_lift", None)
