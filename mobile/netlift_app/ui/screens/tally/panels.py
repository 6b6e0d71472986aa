"""What the panels of the tally screen share, and the two that ask a question."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from kivy.uix.widget import Widget

from netlift.forms.treatments import Treatment
from netlift.records.netting import RELEASED_MARKED, RELEASED_UNMARKED, REMOVED
from netlift_app.tallying import Tally
from netlift_app.ui import theme
from netlift_app.ui.widgets.buttons import Action, ButtonPad, CountingButton, TapButton

Tapped = Callable[[Action], Action]  # wraps an action of the tally's, so that the screen is redrawn after it


class Arranged(Widget):
    """Places its parts at once whenever it is moved or resized, so that a quick second tap finds them."""

    def hold(self, *parts: Widget) -> None:
        for part in parts:
            self.add_widget(part)
        self.fbind("size", self.arrange)
        self.fbind("pos", self.arrange)

    def arrange(self, *_: Any) -> None:
        raise NotImplementedError

    def show(self) -> None:
        """Bring its words up to date."""


class ChoicePanel(ButtonPad):
    """Buttons of which one is to be tapped, then Cancel."""

    def __init__(self, buttons: Sequence[TapButton], cancel: Action) -> None:
        super().__init__([*buttons, CountingButton("Cancel", cancel, "cancel", tone="quiet")], shape=1.2, tallest=200)

    def show(self) -> None:
        """Its words never change."""


def marks_panel(tally: Tally, tapped: Tapped, type_mark: Action) -> ChoicePanel:
    """Asks which mark the fish has."""
    fish, buttons = tally.recorder.next_fish, []
    if not fish.recapture:
        buttons.append(CountingButton("Dead unmarked", tapped(tally.save), "dead unmarked", tone="danger"))
    for mark in tally.recorder.plan.marks:
        words = f"{mark.code}\nforeign" if mark.foreign else mark.code
        action = tapped(partial(tally.save, mark=mark.code))
        tone = "dead" if fish.dead else "go"
        buttons.append(CountingButton(words, action, f"mark {mark.code}", tone=tone, largest=theme.FIGURE))
    buttons.append(CountingButton("Mark unread", tapped(partial(tally.save, mark="")), "mark unread"))
    buttons.append(CountingButton("Type a mark", type_mark, "type a mark"))
    return ChoicePanel(buttons, tapped(tally.step_back))


def treatments_panel(tally: Tally, tapped: Tapped) -> ChoicePanel:
    """Asks what is to be done with each unmarked fish of the species."""

    def key(words: str, treatment: Treatment, tone: str) -> TapButton:
        return CountingButton(words, tapped(partial(tally.choose_treatment, treatment)), tone=tone)

    codes = [mark.code for mark in tally.recorder.plan.marks if not mark.foreign]
    buttons = [key(f"Give {code}", Treatment(RELEASED_MARKED, code), "ask") for code in codes]
    others = [Treatment(RELEASED_UNMARKED), Treatment(REMOVED)]
    if not codes:
        others.insert(0, Treatment(RELEASED_MARKED))
    buttons += [key(treatment.in_words(), treatment, "plain") for treatment in others]
    return ChoicePanel(buttons, tapped(tally.step_back))
