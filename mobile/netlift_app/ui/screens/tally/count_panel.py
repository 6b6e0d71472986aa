"""The panel for a species that is only tallied: a row of keys for each kind of fish."""

from functools import partial
from typing import Any

from kivy.metrics import dp

from netlift.forms.treatments import only_mark
from netlift_app.next_fish import FishKind
from netlift_app.saving_keys import count_kind, kind_detail, kind_label, kind_tone, kinds_of
from netlift_app.tallying import Tally
from netlift_app.ui import theme
from netlift_app.ui.screens.tally.panels import Arranged, Tapped
from netlift_app.ui.widgets.buttons import GLOVE, ButtonPad, CountingButton, CountingDetailButton, TapButton
from netlift_app.ui.widgets.layout import Flexible, is_phone, stack


class CountPanel(Arranged):
    """With size groups, a row has a key for any size, then one for each group."""

    def __init__(self, tally: Tally, tapped: Tapped) -> None:
        super().__init__()
        self._tally, self._tapped = tally, tapped
        self._groups = tally.recorder.size_groups()
        self._keys: list[tuple[CountingDetailButton, FishKind, str]] = []  # each with its size group
        rows = [[self._key(kind, group) for group in ("", *self._groups)] for kind in kinds_of(tally.recorder)]
        self._rows = [ButtonPad(row, shape=0.5) for row in [*rows, self._last_row()]]
        self.hold(*self._rows)

    def _key(self, kind: FishKind, group: str) -> TapButton:
        action = self._tapped(partial(count_kind, self._tally, kind, size_group=group))
        largest = theme.TITLE if self._groups else theme.HEADLINE
        key = CountingDetailButton("", action, f"{kind.name} {group}".strip(), halign="center", largest=largest)
        self._keys.append((key, kind, group))
        return key

    def _last_row(self) -> list[TapButton]:
        recorder = self._tally.recorder
        keys: list[TapButton] = []
        size = theme.BODY if self._groups else theme.TITLE
        for group in ("", *self._groups):
            words, action = f"Dead\n{group}".strip(), self._tapped(partial(self._tally.count_dead, group))
            keys.append(CountingButton(words, action, f"dead {group}".strip(), tone="danger", largest=size))
        recapture_asks_mark = only_mark(recorder.plan, recorder.protocol) is None
        has_other_marks = len(recorder.plan.marks) > 1 and not (recorder.removal or recorder.protocol.count_only)
        has_room = not (self._groups and is_phone())  # the More dialog offers it too
        if has_other_marks and has_room and not recapture_asks_mark:
            keys.append(CountingButton("Other mark", self._tapped(self._tally.other_mark), "other mark"))
        return keys

    def arrange(self, *_: Any) -> None:
        """The first row gets the most of what is left once each has room for a glove."""
        spare = max(self.height - len(self._rows) * dp(GLOVE), 0)
        weights = [6, *[3] * (len(self._rows) - 2), 1]
        heights = [dp(GLOVE) + spare * weight / sum(weights) for weight in weights]
        stack([Flexible(row, height) for row, height in zip(self._rows, heights, strict=True)], *self.pos, *self.size)

    def show(self) -> None:
        for key, kind, group in self._keys:
            label = kind_label(self._tally, kind)
            key.words = group or label
            key.detail = label.lower() if group else kind_detail(self._tally, kind)
            key.tone = kind_tone(self._tally, kind)
