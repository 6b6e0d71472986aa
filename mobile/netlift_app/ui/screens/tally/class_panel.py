"""The panel for a species that is tallied by length class: one tap a fish."""

from functools import partial
from typing import Any

from kivy.metrics import dp

from netlift.records.netting import SEX_LABELS
from netlift_app.next_fish import SEX
from netlift_app.saving_keys import kind_detail, kind_label, kind_tone, kinds_of
from netlift_app.tally_words import class_starts, progress_words
from netlift_app.tallying import Tally
from netlift_app.ui import theme
from netlift_app.ui.screens.tally.panels import Arranged, Tapped
from netlift_app.ui.widgets.buttons import GLOVE, ButtonPad, CountingButton, TapButton
from netlift_app.ui.widgets.layout import Fixed, Flexible, is_phone, place, stack
from netlift_app.ui.widgets.surface import Surface
from netlift_app.ui.widgets.text import FitLabel


class _Cover(Surface, FitLabel):
    """Looks like one large key. Touches go through it to the keys beneath."""


class ClassPanel(Arranged):
    """Once enough are measured, the class keys are covered and each only counts, so no tap can go astray."""

    def __init__(self, tally: Tally, tapped: Tapped) -> None:
        super().__init__()
        self._tally = tally
        species = tally.recorder.protocol
        width, self._unit = species.class_width(tally.recorder.plan.survey)
        self._heading = FitLabel(halign="left", bold=True, largest=theme.LABEL, inset=8)
        self._cover = _Cover(halign="center", bold=True, largest=theme.HEADLINE, lip=2, inset=16)
        size = theme.FIGURE if is_phone() else 40
        keys = [
            CountingButton(f"{start:g}", tapped(partial(self._count, start)), f"class {start:g}", largest=size)
            for start in class_starts(species, width, self._unit)
        ]
        for key in keys:
            key.fbind("lit", self._cover.setter("lit"))
        self._classes = ButtonPad(keys, columns=5)
        self._usual, *others = kinds_of(tally.recorder)
        self._kinds = {kind: CountingButton("", tapped(partial(tally.toggle_kind, kind)), kind.name) for kind in others}
        self._sexes = {
            code: CountingButton("", tapped(partial(self._toggle_sex, code)), label.lower())
            for code, label in SEX_LABELS.items()
            if species.asks_sex
        }
        no_length = CountingButton("No length", tapped(tally.count), self._usual.name, tone="quiet")
        batch = CountingButton("Batch", tapped(tally.toggle_batch), "batch", tone="quiet")
        self._switches = ButtonPad([*self._sexes.values(), *self._kinds.values(), batch, no_length], shape=1)
        self.hold(self._heading, self._classes, self._switches, self._cover)

    @property
    def _only_counts(self) -> bool:
        return self._tally.only_counting and not self._tally.recorder.next_fish.recapture

    def _count(self, start: float) -> None:
        if self._only_counts:
            self._tally.count()
        else:
            self._tally.count_class(start)

    def _toggle_sex(self, code: str) -> None:
        self._tally.recorder.next_fish.toggle(SEX, code)

    def arrange(self, *_: Any) -> None:
        heading = Fixed(self._heading, 36 if is_phone() else 52)
        is_phone_on_its_side = self.width > self.height and self.height < dp(6 * GLOVE)
        self._heading.opacity = 1
        if is_phone_on_its_side and self._sexes:  # two columns of switches would leave room for only 16 classes
            self._heading.opacity = 0
            stack([Flexible(self._classes), Fixed(self._switches, GLOVE)], *self.pos, *self.size)
        elif is_phone_on_its_side:
            side = dp(GLOVE * 1.4)
            stack([heading, Flexible(self._classes)], self.x, self.y, self.width - side, self.height)
            place(self._switches, self.right - side, self.y, side, self.height)
        else:
            rows = 2 if len(self._switches.buttons) * dp(GLOVE) > self.width else 1
            switches = Fixed(self._switches, rows * (GLOVE if is_phone() else 112))
            stack([heading, Flexible(self._classes), switches], *self.pos, *self.size)
        place(self._cover, *self._classes.pos, *self._classes.size)

    def show(self) -> None:
        tally, recorder, fish = self._tally, self._tally.recorder, self._tally.recorder.next_fish
        said = fish.kind if fish.kind in self._kinds else self._usual
        tone, detail = kind_tone(tally, said), kind_detail(tally, said)
        for key in self._classes.buttons:
            key.tone = tone
        task = "Count the rest" if self._only_counts else f"{recorder.protocol.length_name.capitalize()}, {self._unit}"
        parts = [task, detail or said.name, progress_words(recorder, recorder.protocol)]
        self._heading.words = " · ".join(filter(None, parts))
        self._cover.tone, self._cover.opacity = tone, 1 if self._only_counts else 0
        self._cover.words = "Count" if self._only_counts else ""
        self._classes.opacity = 0 if self._only_counts else 1
        for kind, key in self._kinds.items():
            _show_switch(key, kind_label(tally, kind), is_on=kind == said)
        for code, key in self._sexes.items():
            _show_switch(key, SEX_LABELS[code], is_on=fish.typed.get(SEX) == code)


def _show_switch(key: TapButton, words: str, *, is_on: bool) -> None:
    key.words = f"✓ {words}" if is_on else words
    key.tone = "chosen" if is_on else "link"
