"""The four keys beside every panel. Two of them change with the panel."""

from netlift_app.saving_keys import needs_no_new_mark
from netlift_app.tally_words import treatment_words
from netlift_app.tallying import Panel, Tally
from netlift_app.ui import theme
from netlift_app.ui.screens.tally.panels import Tapped
from netlift_app.ui.widgets.buttons import Action, CountingButton
from netlift_app.ui.widgets.layout import is_phone


class ToolKey(CountingButton):
    def __init__(self) -> None:
        super().__init__("", lambda: None, inset=6)

    def become(self, words: str, action: Action, name: str, tone: str = "plain") -> None:
        self.largest = theme.CAPTION - 1 if is_phone() else theme.BODY + 1
        self.words, self.action, self.name, self.tone = words, action, name, tone


class Tools:
    def __init__(self, tally: Tally, tapped: Tapped, more: Action, move_fish: Action, list_entries: Action) -> None:
        self._tally, self._tapped = tally, tapped
        self._list_more, self._move_fish, self._list_entries = more, move_fish, list_entries
        self._treatment, self._keypad, self._next_fish, self._more = self.keys = [ToolKey() for _ in range(4)]

    def show(self) -> None:
        tally, tapped, recorder = self._tally, self._tapped, self._tally.recorder
        self._more.become("More", self._list_more, "More", "quiet")
        treatment = "No new mark" if needs_no_new_mark(recorder) else treatment_words(recorder, recorder.protocol)
        if recorder.removal:  # each key says the fate
            self._treatment.become("Wrong species", self._move_fish, "move")
        else:
            self._treatment.become(treatment, tapped(tally.ask_for_treatment), "treatment", "ask")

        expects_no_marks = (recorder.removal or recorder.protocol.count_only) and not recorder.plan.marks
        if tally.usual_panel == Panel.KEYPAD and expects_no_marks and not recorder.next_fish.other_mark:
            self._keypad.become("All entries", self._list_entries, "all entries")
        elif tally.usual_panel == Panel.KEYPAD:
            tone = "chosen" if recorder.next_fish.other_mark else "plain"
            self._keypad.become("Other mark", tapped(tally.other_mark), "other mark", tone)
        elif tally.work_panel == Panel.KEYPAD:
            self._keypad.become("Close keypad", tapped(tally.close_keypad), "close")
        else:
            words = "Other length" if tally.usual_panel == Panel.CLASSES else "Length, weight"
            self._keypad.become(words, tapped(tally.open_keypad), "keypad")

        if tally.work_panel == Panel.COUNTING:
            self._next_fish.become("Batch", tapped(tally.toggle_batch), "batch")
        elif recorder.next_fish.dead:
            self._next_fish.become("✓ Next is dead", tapped(tally.toggle_dead), "dead", "dead")
        else:
            self._next_fish.become("Next is dead", tapped(tally.toggle_dead), "dead", "danger")
