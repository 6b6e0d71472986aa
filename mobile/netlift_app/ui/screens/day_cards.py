"""The cards of the home screen: one for each net or lift, and "Are we done?"."""

from collections.abc import Sequence
from typing import Any

from kivy.metrics import dp
from kivy.properties import StringProperty
from kivy.uix.widget import Widget

from netlift.presentation.goals import Goal
from netlift_app.progress import Progress
from netlift_app.ui import theme
from netlift_app.ui.widgets.buttons import GLOVE, Action, CompositeButton, TapButton
from netlift_app.ui.widgets.layout import place
from netlift_app.ui.widgets.lists import Card
from netlift_app.ui.widgets.progress import ProgressBar
from netlift_app.ui.widgets.text import FitLabel, Paragraph, text_width


class StationCard(CompositeButton):
    """A station's code, two lines about it, and any `keys` at the right. All the rest of the card is one button."""

    detail = StringProperty("")
    distance = StringProperty("")  # from the boat
    next_step = StringProperty("")  # from the netting plan, on a line of its own

    def __init__(
        self,
        code: str,
        words: str,
        action: Action,
        name: str,
        keys: Sequence[TapButton] = (),
        code_ink: str = "text",
        detail_ink: str = "soft",
        **properties: Any,
    ) -> None:
        super().__init__(words, action, name, size_hint_y=None, height=dp(84), **properties)
        self._code = self.add_label(words=code, bold=True, ink=code_ink, largest=theme.FIGURE + 4)
        self._headline = self.add_label(bold=bool(keys), largest=theme.LABEL)
        self._detail = self.add_label(ink=detail_ink, largest=theme.CAPTION + 1)
        self._keys = keys
        for key in keys:
            self.add_widget(key)
        self.arrange_when_changed("detail", "distance", "next_step")

    def on_touch_down(self, touch: Any) -> bool:
        for key in self._keys:
            if key.collide_point(*touch.pos):
                return key.on_touch_down(touch)
        return super().on_touch_down(touch)

    def arrange(self, *_: Any) -> None:
        roomy = self.width > dp(420)
        right = self.x + self.width - dp(8)  # `right` is cached, and may be out of date here
        for key in reversed(self._keys):
            width = dp(96 if roomy else GLOVE)
            right -= width
            place(key, right, self.y + dp(8), width, self.height - dp(16))
        left = self.x + dp(20 if roomy else 14)
        wanted = text_width(self._code.words, theme.LABEL, bold=True)
        code_width = min(max(wanted, dp(52 if roomy else 36)), self.width / 4)
        place(self._code, left, self.y + dp(8), code_width, self.height - dp(16))
        left += code_width + dp(8)
        width = max(right - left - dp(2), 0)
        detail = f"{self.detail} · {self.distance} away" if self.distance else self.detail
        one_line = not self.next_step and text_width(detail, theme.CAPTION - 1) <= width
        self._headline.words, self._detail.words = self.words, f"{detail}\n{self.next_step}".strip()
        detail_height = dp(22 if one_line else 38)
        bottom = self.y + (self.height - detail_height - dp(27)) / 2
        place(self._detail, left, bottom, width, detail_height)
        place(self._headline, left, bottom + detail_height, width, dp(27))


class GoalRow(Widget):
    """On one line where there is room. Otherwise the bar and the verdict go under the name and the figure."""

    def __init__(self, goal: Goal) -> None:
        super().__init__(size_hint_y=None)
        verdict_ink = "green" if goal.is_met else "text"
        self._name = self._label(goal.name, bold=True, largest=theme.LABEL)
        self._figure = self._label(goal.figure, bold=True, largest=theme.TITLE, halign="right")
        self._precision = self._label(goal.precision, ink="soft", largest=theme.BODY)
        self._verdict = self._label(goal.verdict, ink=verdict_ink, largest=theme.BODY)
        self._bar = ProgressBar(share=goal.share)
        self.add_widget(self._bar)
        self.fbind("pos", self._arrange)
        self.fbind("size", self._arrange)

    def _label(self, words: str, **properties: Any) -> FitLabel:
        label = FitLabel(words=words, **{"halign": "left", **properties})
        self.add_widget(label)
        return label

    def _arrange(self, *_: Any) -> None:
        if self.width > dp(600):
            figures = [(self._name, 0.27), (self._figure, 0.14), (self._precision, 0.11)]
            lines = [[*figures, (self._bar, 0.16), (self._verdict, 0.32)]]
            line_height = dp(42)
        else:
            lines = [
                [(self._name, 0.53), (self._figure, 0.27), (self._precision, 0.2)],
                [(self._bar, 0.3), (self._verdict, 0.7)],
            ]
            line_height = dp(36)
        self.height = line_height * len(lines)
        for number, line in enumerate(lines, 1):
            x, y = self.x, self.y + self.height - number * line_height
            for widget, share in line:
                margin = dp(6) if widget is self._bar else 0
                place(widget, x + margin, y, self.width * share - 2 * margin, line_height)
                x += self.width * share


def progress_card(progress: Progress | None, target: float) -> Widget:
    parts: list[Widget] = [Paragraph(f"Are we done? The target is ±{target * 100:g}%", bold=True, ink="soft")]
    if progress is None:
        return Card(*parts, Paragraph("Working it out…", ink="soft"))
    parts += [_warning(words) for words in progress.shared_warnings]
    for goal in progress.goals:
        parts.append(GoalRow(goal))
        parts += [_warning(words) for words in goal.warnings[:1]]
        if len(goal.warnings) > 1:
            parts.append(Paragraph(f"And {len(goal.warnings) - 1} more, under Estimates.", theme.CAPTION, ink="amber"))
    if not progress.goals:
        parts.append(Paragraph("Each species that is estimated appears here once it is caught.", ink="soft"))
    return Card(*parts, spacing=dp(2))


def _warning(words: str) -> Widget:
    return Paragraph(f"Warning: {words}", theme.CAPTION, ink="amber")
