"""The tally screen's hardware keyboard, which may be a tag reader."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from netlift_app.keyboard_lines import set_next_fish, take_line

if TYPE_CHECKING:
    from netlift_app.ui.screens.tally import TallyScreen

_BACKSPACE, _ENTER, _KEYPAD_ENTER, _DELETE, _F1, _Z = 8, 13, 271, 127, 282, 122
_ARROWS = {273: -1, 276: -1, 274: 1, 275: 1}


class TallyKeyboard:
    """It acts as a tap would on the panel that is open: after Dead, a tag or a space is a dead fish."""

    def __init__(self, screen: "TallyScreen") -> None:
        self._screen = screen
        self.line = ""

    def take_number(self) -> bool:
        """Use up a line that only gives the next fish's length or count."""
        screen = self._screen
        if screen.keypad_is_open and re.fullmatch(r"[0-9.]{1,5}", self.line):
            screen.keypad.fill_in(self.line)
        elif not set_next_fish(screen.recorder, self.line):
            return False
        elif screen.keypad_is_open and (number := screen.recorder.next_fish.pop(screen.keypad.field, None)):
            screen.keypad.fill_in(f"{number:g}")  # an open keypad has the last word on its own field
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
            screen.ask(f'Ignored a stray "{stray}", and counted both fish.')
        else:
            self.line = (self.line + text)[:200]
            screen.ask("")

    def _count(self, size_group: str = "") -> None:
        screen = self._screen
        fate, mark = screen.begun or (None, None)
        screen.tapped(lambda: screen.record(fate, mark), size_group)

    def on_key(self, key: int, modifiers: Sequence[str]) -> None:
        screen, recorder = self._screen, self._screen.recorder
        names, groups = [each.code for each in recorder.plan.species], recorder.size_groups()
        if key in (_ENTER, _KEYPAD_ENTER):
            self._enter()
        elif key == _BACKSPACE:
            self.line = self.line[:-1]
            screen.ask("")
        elif key == _DELETE or (key == _Z and "ctrl" in modifiers):
            screen.undo()
        elif key in _ARROWS and names:
            screen.choose(names[(names.index(recorder.species) + _ARROWS[key]) % len(names)])
        elif 0 <= key - _F1 < len(groups):
            self._count(groups[key - _F1])

    def _enter(self) -> None:
        screen = self._screen
        if not self.line.strip():  # many readers send Enter twice
            return
        if self.take_number():
            screen.ask("")
            return
        line, self.line = self.line, ""
        fate, mark = screen.begun or (None, None)
        screen.tapped(lambda: screen.report(*take_line(screen.recorder, line, fate, is_recapture=mark is not None)))
