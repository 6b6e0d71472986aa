"""Tells an instrument that types from a person, on the one keyboard that they share.

A space counts a fish at once, and a scale's line has spaces. Only the end of a line shows whose it was, so the fish
that its spaces counted are then taken back. From that time the tablet knows that a scale types, and a space waits for
a pause in the typing before it counts.
"""

import re
from collections.abc import Callable, Sequence

from netlift.records import Catch
from netlift.wording import counted
from netlift_app.instruments.devices import Arrival, Devices
from netlift_app.instruments.filling import fill_in
from netlift_app.instruments.instrument import Instrument
from netlift_app.instruments.lines import BOARD_MESSAGE
from netlift_app.instruments.readings import NOT_UNDERSTOOD, Tag
from netlift_app.keyboard_lines import is_a_tag
from netlift_app.tally_keyboard import ENTER_KEYS, TallyKeyboard, is_command
from netlift_app.tallying import Snapshot, Tally

KEYBOARD = "Keyboard"
TAB_KEY = 9
PAUSE = 0.15  # seconds with no key. An instrument makes none within a line
MACHINE_PACE = 0.06  # seconds a key, which no person keeps up for SHORTEST_LINE keys
SHORTEST_LINE = 6
_LONGEST_LINE = 1000


def ends_by_itself(text: str) -> bool:
    return bool(re.search(f"{BOARD_MESSAGE}$", text))


class Wedge:
    """Every key goes through it to the tally's keyboard. Call `on_pause` once PAUSE has passed with no key."""

    def __init__(self, tally: Tally, keyboard: TallyKeyboard, devices: Devices, clock: Callable[[], float]) -> None:
        self._tally, self._keyboard, self._devices, self._clock = tally, keyboard, devices, clock
        self._instrument = Instrument()
        self._has_paused = True
        self._held = ""  # the end of the line, from a space on, that the keyboard has not been given
        self._run_began, self._run_length = 0.0, 0  # of the keys since the last pause
        self._start_line()

    def _start_line(self) -> None:
        self._text = self._keyboard.line  # with the spaces that the keyboard took for fish
        self._before: Snapshot | None = None  # the tally before the first of those
        self._counted: list[Catch] = []
        self._notice = self._tally.notice  # a person's typing clears it, but an instrument's must not

    def on_typed(self, text: str) -> None:
        for letter in text:
            if self._has_paused:
                self._has_paused, self._run_began, self._run_length = False, self._clock(), 0
                if not self._keyboard.line:
                    self._start_line()
            self._run_length += 1
            self._text = (self._text + letter)[-_LONGEST_LINE:]
            if self._held or (letter == " " and self._space_may_be_from_a_scale()):
                self._held += letter
            else:
                self._pass_on(letter)
            if ends_by_itself(self._text):
                self._take_line()

    def on_key(self, key: int, modifiers: Sequence[str]) -> None:
        if key == TAB_KEY and self._keyboard.line:  # it types no text, but it splits some readers' fields
            self.on_typed("\t")
        elif is_command(key, modifiers) and not (key in ENTER_KEYS and self._take_line()):
            try:
                self.on_pause()
                self._keyboard.on_key(key, modifiers)
            finally:
                self._start_line()

    @property
    def holds_keys(self) -> bool:
        return bool(self._held)

    def on_pause(self) -> None:
        held, self._held, self._has_paused = self._held, "", True
        for letter in held:
            self._pass_on(letter)

    def _space_may_be_from_a_scale(self) -> bool:
        """After spaces and a number at a machine's pace, one more space would save the weight as a length."""
        follows_a_number = self._before and re.fullmatch(r"[0-9]+\.[0-9]+", self._keyboard.line)
        return self._devices.habits.scale_types or bool(follows_a_number and self._pace() < MACHINE_PACE)

    def _pass_on(self, letter: str) -> None:
        entries = self._tally.recorder.entries
        entries_before, snapshot = len(entries), self._tally.snapshot() if letter == " " else None
        self._keyboard.on_typed(letter)
        if snapshot and not self._keyboard.line:
            self._before = self._before or snapshot
            self._counted += entries[entries_before:]

    def _take_line(self) -> bool:
        """Returns whether it was an instrument's."""
        if self._has_paused and not self._keyboard.line:  # it has been dealt with, or cleared
            return False
        arrival = Arrival(KEYBOARD, self._text, self._instrument.read(self._text, self._clock()))
        if arrival.reading == NOT_UNDERSTOOD and not self._is_from_a_machine():
            return False
        before, miscounted = self._before, self._counted
        self._keyboard.line, self._held, self._has_paused = "", "", True
        self._tally.notice = self._notice
        self._start_line()
        self._devices.note(arrival)
        if before:
            self._tally.take_back(miscounted, before)
            self._devices.change_habits(scale_types=True)
        fill_in(arrival, self._tally, self._keyboard, board_records=self._devices.habits.board_records)
        if miscounted:
            words = f"Took back {counted(len(miscounted), 'entry', 'entries')} made by an instrument's spaces."
            self._tally.warn(f"{words} {self._tally.notice}".strip())
        elif arrival.line.startswith(" ") and (isinstance(arrival.reading, Tag) or ends_by_itself(arrival.line)):
            self._tally.warn("A space came with that line, and was not counted. Was it a fish?")
        return True

    def _is_from_a_machine(self) -> bool:
        """For a line that fits no layout. One with no spaces counted no fish, and is left to the keyboard."""
        text = self._text
        if ends_by_itself(text) or re.fullmatch(r" {2,}[-+]? *[0-9]+\.[0-9]+ +\S.*", text):
            return True
        is_quick = self._run_length >= SHORTEST_LINE and self._pace() < MACHINE_PACE
        is_one_tag = "  " not in text and text.strip() == self._keyboard.line + self._held
        return is_quick and " " in text and not (is_one_tag and self._names_a_fish(text))

    def _pace(self) -> float:
        return (self._clock() - self._run_began) / self._run_length

    def _names_a_fish(self, text: str) -> bool:
        """A tag, or words with no number, such as a species."""
        return is_a_tag(self._tally.recorder, text.strip().removeprefix("-")) or not re.search("[0-9]", text)


class QuickKeys:
    """Notices an instrument typing where nothing takes its line."""

    def __init__(self) -> None:
        self._last_key, self._last_at, self._run_length = 0, 0.0, 0

    def completes_a_run(self, key: int, now: float) -> bool:
        """True once in each run. A key that is held down repeats as quickly, so it counts as one."""
        if now - self._last_at > MACHINE_PACE:
            self._last_key, self._run_length = 0, 0
        is_new, self._last_key, self._last_at = key != self._last_key, key, now
        self._run_length += is_new
        return is_new and self._run_length == SHORTEST_LINE
