"""The last fish, what is still to be done to it, and the lift's totals and earlier entries."""

from itertools import zip_longest
from typing import Any

from kivy.metrics import dp

from netlift_app import tally_words
from netlift_app.tallying import Tally
from netlift_app.ui import theme
from netlift_app.ui.screens.tally.panels import Arranged
from netlift_app.ui.widgets.buttons import GLOVE, Action, CompositeButton, CountingButton
from netlift_app.ui.widgets.layout import Fixed, Flexible, is_phone, place, stack
from netlift_app.ui.widgets.surface import Surface
from netlift_app.ui.widgets.text import FitLabel, line_height

_STATE_TONES = {"recap": "go", "dead": "dead"}
_STATE_INKS = {"new": "green", "recap": "blue", "dead": "red"}


class LastFish(CompositeButton):
    """Large enough to check at arm's length, and in the colour of a recapture or a death."""

    def __init__(self, list_all: Action) -> None:
        super().__init__("", list_all, "last fish")
        self._caption = self.add_label(ink="soft", bold=True, largest=theme.CAPTION)
        self._headline = self.add_label(bold=True, largest=theme.HEADLINE)
        self._detail = self.add_label(largest=theme.BODY if is_phone() else theme.LABEL)
        self.arrange_when_changed()

    def arrange(self, *_: Any) -> None:
        margin = dp(13 if is_phone() else 18)
        lines = [Flexible(self._caption, 1), Flexible(self._headline, 2), Flexible(self._detail, 1.4)]
        if is_phone():
            lines[2] = Flexible(self._detail, 1.1 if self.height < dp(100) else 1.6)
        stack(lines, self.x + margin, self.y + margin / 2, self.width - 2 * margin, self.height - margin)

    def show(self, tally: Tally) -> None:
        catch, number = tally.last_entry, len(tally.recorder.entries)
        self._caption.words = f"LAST FISH · #{number}"
        if is_phone():  # which has no other place for the total
            self._caption.words, _ = tally_words.totals_words(tally.recorder)
        if catch is None:
            self._headline.words, self._detail.words, self.tone = "–", "No fish yet", "plain"
            return
        size, particulars = tally_words.headline(catch), tally_words.particulars(catch)
        self._headline.words = size or catch.species
        self._detail.words = ", ".join([catch.species, *particulars] if size else particulars)
        self.tone = _STATE_TONES.get(tally_words.state(catch), "plain")


class TaskCard(Arranged, Surface):
    """What is still to be done to the fish just saved: a sample, or a second clip."""

    def __init__(self, tally: Tally, decline: Action) -> None:
        super().__init__(tone="ask")
        self._tally = tally
        self._task = FitLabel(bold=True, halign="left", largest=theme.LABEL, tone="ask", inset=0)
        self._detail = FitLabel(halign="left", largest=theme.BODY, tone="ask", inset=0)
        self._decline = CountingButton("Not taken", decline, "not taken", largest=theme.CAPTION)
        self.hold(self._task, self._detail)

    @property
    def has_task(self) -> bool:
        return bool(self._task.words)

    def arrange(self, *_: Any) -> None:
        side = dp(GLOVE if is_phone() else 84) if self._decline.parent else 0
        margin = dp(10 if is_phone() else 18)
        rim = 0 if is_phone() else dp(2)  # on a phone the key needs the whole height to be a glove high
        place(self._decline, self.right - side - rim, self.y + rim, side, self.height - 2 * rim)
        detail_share = 0.5 if self._detail.words else 0
        lines = [Flexible(self._task), Flexible(self._detail, detail_share)]
        stack(lines, self.x + margin, self.y + dp(7), self.width - side - margin - dp(6), self.height - dp(14))

    def show(self) -> None:
        tally = self._tally
        is_sampled = tally.sampled is not None
        task, self._detail.words = tally_words.task_words(tally.recorder, tally.just_saved)
        self._task.words = task.replace("envelope ", "envelope\N{NO-BREAK SPACE}")
        if is_sampled and not self._decline.parent:
            self.add_widget(self._decline)
        elif not is_sampled:
            self.remove_widget(self._decline)
        self.arrange()


class EntryLog(CompositeButton):
    """The totals, and as many of the entries before the last as fit. A tap opens them all."""

    def __init__(self, tally: Tally, list_all: Action) -> None:
        super().__init__("", list_all, "entries")
        self._tally = tally
        self._total = self.add_label(bold=True, largest=theme.LABEL)
        self._parts = self.add_label(ink="soft", largest=theme.CAPTION)
        self._rows: list[tuple[FitLabel, FitLabel, FitLabel]] = []
        self._room = 0
        self.arrange_when_changed()

    def arrange(self, *_: Any) -> None:
        x, width, top = self.x + dp(18), self.width - dp(36), self.top - dp(12)
        stack([Fixed(self._total, 28), Fixed(self._parts, 22)], x, top - dp(50), width, dp(50))
        top -= dp(56)
        row_height = line_height(theme.BODY) + dp(10)
        self._room = max(int((top - self.y - dp(8)) / row_height), 0)
        while len(self._rows) < self._room:
            size = self.add_label(largest=theme.BODY, bold=True, wraps=False)
            name = self.add_label(largest=theme.BODY, wraps=False)
            self._rows.append((size, name, self.add_label(largest=theme.CAPTION, bold=True, halign="right")))
        size_width, state_width = dp(82), dp(48)
        for number, (size, name, state) in enumerate(self._rows, 1):
            y = top - number * row_height
            place(size, x, y, size_width, row_height)
            place(name, x + size_width, y, width - size_width - state_width, row_height)
            place(state, x + width - state_width, y, state_width, row_height)
        self.show()

    def show(self) -> None:
        recorder = self._tally.recorder
        self._total.words, self._parts.words = tally_words.totals_words(recorder)
        earlier = list(reversed(recorder.entries[-self._room - 1 : -1]))
        for (size, name, state), catch in zip_longest(self._rows, earlier):
            size.words, name.words, state.words = tally_words.log_line(catch) if catch else ("", "", "")
            state.ink = _STATE_INKS.get(state.words, "soft")
