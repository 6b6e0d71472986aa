"""Where each part of the tally screen goes, for each shape of screen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift_app.ui.screens.tally.species_pad import SpeciesPad
from netlift_app.ui.widgets.buttons import GLOVE
from netlift_app.ui.widgets.layout import Fixed, Flexible, is_phone, place, stack


@dataclass(frozen=True)
class Parts:
    species: SpeciesPad
    add_species: Widget
    last_fish: Widget
    task: Widget
    log: Widget
    tools: Sequence[Widget]
    undo: Widget


@dataclass(frozen=True)
class Needs:
    room_for_tasks: bool = False  # kept all through the lift, so that no key moves when a task appears
    shows_task: bool = False
    many_keys: bool = False  # they take room from a phone's species
    many_choices: bool = False  # on a phone they leave room for only the last fish and Undo


class TallyBody(Widget):
    def __init__(self, parts: Parts) -> None:
        super().__init__()
        self._parts = parts
        self._panel = Widget()
        self._needs = Needs()
        self.fbind("size", self._arrange)

    def show_panel(self, panel: Widget, needs: Needs) -> None:
        if (panel, needs) != (self._panel, self._needs):
            self._panel, self._needs = panel, needs
            self._arrange()

    def _arrange(self, *_: Any) -> None:
        parts = self._parts
        if is_phone() and self._needs.many_choices:
            self._choices_on_phone()
            return
        shown = [parts.species, parts.add_species, parts.last_fish, *parts.tools, parts.undo, self._panel]
        if self._needs.shows_task:
            shown.append(parts.task)
        if not is_phone():
            shown.append(parts.log)
        self._hold(shown)
        if self.width > self.height:
            self._side_by_side()
        elif is_phone():
            self._upright_phone()
        else:
            self._upright_tablet()
        parts.species.turn_to_chosen()

    def _hold(self, shown: Sequence[Widget]) -> None:
        for child in list(self.children):
            if child not in shown:
                self.remove_widget(child)
        for part in shown:
            if part.parent is None:
                self.add_widget(part)

    def _choices_on_phone(self) -> None:
        parts, side = self._parts, dp(100)
        self._hold([parts.last_fish, parts.undo, self._panel])
        if self.width > self.height:
            place(self._panel, 0, 0, self.width - side, self.height)
            stack([Flexible(parts.last_fish), Fixed(parts.undo, GLOVE)], self.width - side, 0, side, self.height)
        else:
            y = self.height - dp(84)
            place(self._panel, 0, 0, self.width, y)
            place(parts.last_fish, 0, y, self.width - dp(76), dp(84))
            place(parts.undo, self.width - dp(76), y, dp(76), dp(84))

    def _task(self, height_dp: float) -> list[Fixed]:
        return [Fixed(self._parts.task, height_dp)] if self._needs.shows_task else []

    def _side_by_side(self) -> None:
        parts, margin = self._parts, 0 if is_phone() else dp(8)
        width, height = self.width - 2 * margin, self.height - 2 * margin
        left, right = width * 0.24, width * 0.27
        if is_phone():
            columns = 2 if self._needs.many_keys else min(max(math.ceil(len(parts.species.buttons) / 4), 2), 4)
            left, right = dp(columns * (GLOVE + 6)), dp(162)  # the 6 lets "Pumpkinseed" fit
        x = margin + width - right
        place(self._panel, margin + left, margin, width - left - right, height)
        key_dp = GLOVE if is_phone() else 76
        key = dp(key_dp)
        stack([Flexible(parts.species), Fixed(parts.add_species, key_dp)], margin, margin, left, height)
        cards: list[Fixed | Flexible]
        if is_phone():
            cards = [Flexible(parts.last_fish), *self._task(GLOVE)]
        else:
            cards = [Fixed(parts.last_fish, 150), *self._task(100), Flexible(parts.log)]
        stack(cards, x, margin + 3 * key, right, height - 3 * key)
        _across(parts.tools[:2], x, margin + 2 * key, right, key)
        _across(parts.tools[2:], x, margin + key, right, key)
        place(parts.undo, x, margin, right, key)

    def _upright_tablet(self) -> None:
        parts, margin = self._parts, dp(8)
        width, half = self.width - 2 * margin, self.width / 2 - margin
        cards_height, key = dp(240 if self._needs.room_for_tasks else 170), dp(84)
        y = self.height - margin - cards_height
        stack([Flexible(parts.last_fish), *self._task(96)], margin, y, half, cards_height)
        place(parts.log, margin + half, y, half, cards_height)
        species_height = min(math.ceil(len(parts.species.buttons) / 4), 3) * dp(92)
        place(parts.species, margin, y - species_height, width, species_height)
        place(self._panel, margin, margin + key, width, y - species_height - margin - key)
        _across([parts.add_species, *parts.tools, parts.undo], margin, margin, width, key)

    def _upright_phone(self) -> None:
        parts, key = self._parts, dp(GLOVE)
        y = self.height - dp(136 if self._needs.room_for_tasks else 84)
        task_height = key if self._needs.shows_task else 0
        place(parts.task, 0, y, self.width, task_height)
        place(parts.last_fish, 0, y + task_height, self.width - dp(76), self.height - y - task_height)
        place(parts.undo, self.width - dp(76), y + task_height, dp(76), self.height - y - task_height)
        rows = 1 if self._needs.many_keys else min(max(math.ceil(len(parts.species.buttons) / 4), 1), 3)
        stack([Fixed(parts.species, rows * GLOVE), Flexible(self._panel)], 0, key, self.width, y - key)
        _across([parts.add_species, *parts.tools], 0, 0, self.width, key)


def _across(widgets: Sequence[Widget], x: float, y: float, width: float, height: float) -> None:
    for index, widget in enumerate(widgets):
        place(widget, x + index * width / len(widgets), y, width / len(widgets), height)
