"""The tally screen's hardware keyboard, which may be a tag reader."""

import re
from collections.abc import Sequence
from typing import Protocol

from netlift.records import Record
from netlift_app.keyboard_lines import set_next_fish, take_line
from netlift_app.recording import Recorder
from netlift_app.ui.screens.tally.panels import KeypadPanel, MarksPanel
from netlift_app.ui.widgets.buttons import Action

_BACKSPACE, _DELETE = 8, 127
_ENTER, _KEYPAD_ENTER = 13, 271
_UP, _DOWN, _RIGHT, _LEFT = 273, 274, 275, 276
_F1 = 282
_SPECIES_STEPS = {_UP: -1, _LEFT: -1, _DOWN: 1, _RIGHT: 1}


class TallyControls(Protocol):
    """What the keyboard uses of the tally screen."""

    recorder: Recorder
    keypad: KeypadPanel

    @property
    def keypad_is_open(self) -> bool: ...
    @property
    def open_marks_panel(self) -> MarksPanel | None: ...
    def tapped(self, action: Action, size_group: str = "") -> None: ...
    def record(self, fate: str | None = None, mark: str | None = None) -> None: ...
    def report(self, catch: Record | None, words: str = "") -> None: ...
    def undo(self) -> None: ...
    def choose_species(self, species: str) -> None: ...
    def notify(self, words: str) -> None: ...
    def clear_notice(self) -> None: ...


class TallyKeyboard:
    """It acts as a tap would on the panel that is open: after Dead, a tag or a space is a dead fish."""

    def __init__(self, screen: TallyControls) -> None:
        self._screen = screen
        self.line = ""

    def take_number(self) -> bool:
        """If the line is only the next fish's length or count, apply it, clear the line and return True."""
        screen = self._screen
        if screen.keypad_is_open and re.fullmatch(r"[0-9.]{1,5}", self.line):
            screen.keypad.fill_in(self.line)
        elif not set_next_fish(screen.recorder, self.line):
            return False
        elif screen.keypad_is_open and (number := screen.recorder.next_fish.pop(screen.keypad.field, None)):
            screen.keypad.fill_in(f"{number:g}")  # or the next tap would replace it with the keypad's value
        self.line = ""
        return True

    def on_typed(self, text: str) -> None:
        screen = self._screen
        if text == " " and (not self.line or self.take_number()):
            self._count()
        elif text == " " and self.line.endswith(" "):
            # No tag or name has two spaces together, so a key was brushed and both spaces were fish.
            stray, self.line = self.line.strip(), ""
            self._count()
            self._count()
            screen.notify(f'Ignored a stray "{stray}", and counted both fish.')
        else:
            self.line = (self.line + text)[:200]
            screen.clear_notice()

    def _fate_and_mark(self) -> tuple[str | None, str | None]:
        """What the open panel says of a fish: after Dead it is dead, and after Recapture it has an unread mark."""
        panel = self._screen.open_marks_panel
        if panel is None:
            return None, None
        if panel.fate is None:
            return None, ""
        return panel.fate, None

    def _count(self, size_group: str = "") -> None:
        screen = self._screen
        fate, mark = self._fate_and_mark()
        screen.tapped(lambda: screen.record(fate, mark), size_group)

    def on_key(self, key: int, modifiers: Sequence[str]) -> None:
        screen, recorder = self._screen, self._screen.recorder
        names, groups = [each.code for each in recorder.plan.species], recorder.size_groups()
        if key in (_ENTER, _KEYPAD_ENTER):
            self._enter()
        elif key == _BACKSPACE:
            self.line = self.line[:-1]
            screen.clear_notice()
        elif key == _DELETE or (key == ord("z") and "ctrl" in modifiers):
            screen.undo()
        elif key in _SPECIES_STEPS and names:
            screen.choose_species(names[(names.index(recorder.species) + _SPECIES_STEPS[key]) % len(names)])
        elif 0 <= key - _F1 < len(groups):
            self._count(groups[key - _F1])

    def _enter(self) -> None:
        screen = self._screen
        if not self.line.strip():  # many readers send Enter twice
            return
        if self.take_number():
            screen.clear_notice()
            return
        line, self.line = self.line, ""
        fate, mark = self._fate_and_mark()
        screen.tapped(lambda: screen.report(*take_line(screen.recorder, line, fate, is_recapture=mark is not None)))
