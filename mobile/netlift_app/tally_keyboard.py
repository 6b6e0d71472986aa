"""The tally screen's hardware keyboard, which may be a tag reader."""

import re
from collections.abc import Callable, Sequence

from netlift.records.netting import DEAD, REMOVED
from netlift.records.tags import tag_key
from netlift_app.keyboard_lines import is_a_tag, set_next_fish, sightings, species_named, take_line
from netlift_app.next_fish import LENGTH, TAG
from netlift_app.tallying import Panel, Tally

_BACKSPACE, _DELETE = 8, 127
ENTER_KEYS = (13, 271)  # the second is the keypad's
_UP, _DOWN, _RIGHT, _LEFT = 273, 274, 275, 276
_F1, _F15 = 282, 296
_SPECIES_STEPS = {_UP: -1, _LEFT: -1, _DOWN: 1, _RIGHT: 1}


def is_command(key: int, modifiers: Sequence[str]) -> bool:
    """Whether `on_key` may act on it. The other keys only type text."""
    return key in (*ENTER_KEYS, _BACKSPACE, *_SPECIES_STEPS) or _F1 <= key <= _F15 or _is_undo(key, modifiers)


def _is_undo(key: int, modifiers: Sequence[str]) -> bool:
    return key == _DELETE or (key == ord("z") and "ctrl" in modifiers)


class TallyKeyboard:
    """It acts as a tap would on the panel that is open: after Dead, a tag or a space is a dead fish."""

    def __init__(self, tally: Tally, board_records: Callable[[], bool] = lambda: False) -> None:
        self._tally, self._board_records = tally, board_records
        self.line = ""

    def take_number(self) -> bool:
        """If the line is only a number for the next fish, apply it, clear the line and return True.

        A keyboard has a decimal point, so its numbers are taken as they are typed.
        """
        recorder = self._tally.recorder
        fish = recorder.next_fish
        is_number = re.fullmatch(r"[0-9]{1,4}(\.[0-9]{0,3})?|\.[0-9]{1,3}", self.line)
        if self._tally.panel == Panel.KEYPAD and is_number and fish.unit(fish.typing):
            fish.set_number(fish.typing, float(self.line))
        elif not set_next_fish(recorder, self.line):
            return False
        self.line = ""
        return True

    def on_typed(self, text: str) -> None:
        if text == " " and (not self.line or self.take_number()):
            self._count()
        elif text == " " and self.line.endswith(" "):
            # No tag or name has two spaces together, so a key was brushed and both spaces were fish.
            stray, self.line = self.line.strip(), ""
            self._count()
            self._count()
            self._tally.notify(f'Ignored a stray "{stray}", and counted both fish.')
        else:
            self.line = (self.line + text)[:200]
            self._tally.notice = ""

    def _count(self, size_group: str = "") -> None:
        tally, fish = self._tally, self._tally.recorder.next_fish
        fish.size_group = size_group or fish.size_group
        if tally.panel == Panel.MARKS:
            tally.save_with_mark_unread()
        else:
            tally.count()

    def on_key(self, key: int, modifiers: Sequence[str]) -> None:
        tally, recorder = self._tally, self._tally.recorder
        names, groups = [each.code for each in recorder.species_order], recorder.size_groups()
        if key in ENTER_KEYS:
            self._enter()
        elif key == _BACKSPACE:
            self.line, tally.notice = self.line[:-1], ""
        elif _is_undo(key, modifiers):
            tally.undo()
        elif key in _SPECIES_STEPS and recorder.species in names:
            tally.choose_species(names[(names.index(recorder.species) + _SPECIES_STEPS[key]) % len(names)])
        elif 0 <= key - _F1 < len(groups):
            self.take_number()
            self._count(groups[key - _F1])

    def _enter(self) -> None:
        tally, recorder = self._tally, self._tally.recorder
        if not self.line.strip():  # many readers send Enter twice
            return
        if not self._is_tag_not_length() and self.take_number():
            return
        line, self.line = self.line.strip(), ""
        if is_a_tag(recorder, line):
            self.take_tag(line)
        elif species := species_named(recorder, line):
            tally.choose_species(species)
        else:
            self._record_line(line)

    def take_tag(self, tag: str) -> None:
        recorder = self._tally.recorder
        if recorder.has_tag(tag):  # its fish may only be lying near the reader, so the one in hand goes on waiting
            recorder.next_fish.counted_tag = tag
            self._record_line(tag)
        elif not self._hold_tag(tag):
            self._record_line(tag)

    def _record_line(self, line: str) -> None:
        tally, recorder, fish = self._tally, self._tally.recorder, self._tally.recorder.next_fish
        catch, words = take_line(recorder, line, fish.kind.fate, is_recapture=fish.recapture)
        tally.report(catch, words, tally.same_fish.about(catch, fish, recorder) if catch else "")
        if catch and catch.tag:
            recorder.next_fish.saved_by_tag = catch

    def _is_tag_not_length(self) -> bool:
        """Four digits can be a length only in millimetres."""
        recorder, fish = self._tally.recorder, self._tally.recorder.next_fish
        if fish.typing != LENGTH or not re.fullmatch("[0-9]{4}", self.line):
            return False
        return fish.length_unit != "mm" or bool(recorder.tags.history(self.line))

    def _hold_tag(self, tag: str) -> bool:
        """Keep the tag for the key that saves the fish, if its protocol asks for more. Returns whether it was kept."""
        tally, recorder = self._tally, self._tally.recorder
        held = recorder.next_fish.typed.get(TAG)
        if held and tag_key(held) == tag_key(tag):
            return True
        old_notice = tally.notice
        if held:  # the crew has gone on to another fish, and this one must not be lost
            self._count_held(held)
        history = recorder.store.tag_history(tag)
        species = recorder.plan.protocol(history[-1][1].species) if history else recorder.protocol
        asks_more = species.measuring or species.asks_weight or species.asks_sex or species.asks_maturity
        waits = asks_more or self._board_records()  # or the fish's length would record it a second time
        if not waits or not recorder.plan.find_species(species.code):
            return False
        tally.choose_species(species.code)
        recorder.next_fish.typed[TAG] = tag
        if not recorder.next_fish.has_measurements:
            recorder.next_fish.counted_tag = ""
        if history and history[-1][1].fate in (DEAD, REMOVED):
            tally.warn(f"Tag {tag} was last recorded as gone. Is it right?")
        elif history:
            news = tally.notice if tally.notice != old_notice else ""
            tally.notify(f"{news} {species.code} {tag}. {sightings(history)}".strip(), lasts=1)
        return True

    def _count_held(self, tag: str) -> None:
        recorder, fish = self._tally.recorder, self._tally.recorder.next_fish
        question = f"{fish.replacement}. Was that the next fish's?" if fish.replacement else ""
        self._tally.save_with_mark_unread(question)
        if recorder.next_fish.typed.get(TAG) == tag:  # it was refused, as one of this lift already
            recorder.start_next_fish()
