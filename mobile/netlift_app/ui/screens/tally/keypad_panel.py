"""The panel for a measured fish: its digits, and then one key that says what kind it is and saves it."""

from functools import partial
from typing import Any

from kivy.metrics import dp

from netlift.records.netting import MATURITY_LABELS, SEX_LABELS
from netlift_app.next_fish import COUNT, LENGTH, MATURITY, SEX, TAG
from netlift_app.saving_keys import count_kind, kind_detail, kind_in_brief, kind_label, kind_tone, kinds_of
from netlift_app.tally_words import progress_words
from netlift_app.tallying import Tally
from netlift_app.ui import theme
from netlift_app.ui.screens.tally.panels import Arranged, Tapped
from netlift_app.ui.widgets.buttons import (
    GLOVE,
    Action,
    ButtonPad,
    CompositeButton,
    CountingButton,
    CountingDetailButton,
)
from netlift_app.ui.widgets.layout import is_phone, place

_CHOICES = {SEX: SEX_LABELS, MATURITY: MATURITY_LABELS}


class _Readout(CountingButton, CompositeButton):
    """One field of the fish in hand: a caption, and its value as large as fits."""

    def __init__(self, name: str, action: Action) -> None:
        super().__init__("", action, f"field {name}")
        self.caption = self.add_label(ink="soft", bold=True, largest=theme.CAPTION)
        # Tags from one batch differ only in their last digits.
        self.value = self.add_label(bold=True, halign="right", largest=64, keeps_end=name == TAG)
        self.arrange_when_changed()

    def arrange(self, *_: Any) -> None:
        margin = dp(18 if self.width > dp(130) else 11)
        x, y, width, height = self.x + margin, self.y + dp(5), self.width - 2 * margin, self.height - dp(11)
        if self.width > max(3.4 * self.height, dp(200)):
            place(self.caption, x, y, width * 0.4, height)
            place(self.value, x + width * 0.4, y, width * 0.6, height)
        else:
            place(self.caption, x, y + height * 0.68, width, height * 0.32)
            place(self.value, x, y, width, height * 0.68)


class KeypadPanel(Arranged):
    """The keys that save stay where they are, whatever is being typed and however many have been measured."""

    def __init__(self, tally: Tally, tapped: Tapped) -> None:
        super().__init__()
        self._tally, self._tapped = tally, tapped
        self._readouts: dict[str, _Readout] = {}
        self._more_fields = CountingButton(
            "", tapped(tally.toggle_fields), "fields", tone="link", largest=theme.CAPTION
        )
        self._batch = CountingButton("Batch", tapped(tally.toggle_batch), "count", tone="quiet")
        digits = [self._digit(digit) for digit in "789456123"]
        erase = CountingButton("Erase", tapped(lambda: tally.recorder.next_fish.erase()), "key ⌫", tone="quiet")
        self._digits = [*digits, self._batch, self._digit("0"), erase]
        self._choices = {
            name: [CountingButton(label, tapped(partial(self._choose, name, code))) for code, label in labels.items()]
            for name, labels in _CHOICES.items()
        }
        self._pad = ButtonPad(self._digits, columns=3)
        self._kinds = kinds_of(tally.recorder)
        self._sexes = list(SEX_LABELS) if tally.recorder.protocol.asks_sex else [""]
        self._saving = {
            (kind, sex): CountingDetailButton(
                "",
                tapped(partial(count_kind, tally, kind, sex=sex)),
                f"{kind.name} {SEX_LABELS.get(sex, '').lower()}".strip(),
                halign="center",
                largest=self._saving_size,
            )
            for kind in self._kinds
            for sex in self._sexes
        }
        self.hold(self._more_fields, self._pad, *self._saving.values())

    @property
    def _saving_size(self) -> int:
        if len(self._sexes) == 1:
            return theme.TITLE if is_phone() else theme.FIGURE
        return theme.BODY if is_phone() else theme.TITLE

    def _digit(self, digit: str) -> CountingButton:
        action = self._tapped(lambda: self._tally.recorder.next_fish.press(digit))
        return CountingButton(digit, action, f"key {digit}", largest=38)

    def _choose(self, name: str, code: str) -> None:
        fish = self._tally.recorder.next_fish
        fish.toggle(name, code)
        fish.typing = LENGTH

    def _type_in(self, name: str) -> None:
        self._tally.recorder.next_fish.typing = name

    def arrange(self, *_: Any) -> None:
        (x, y), (width, height) = self.pos, self.size
        if is_phone() and width > height and height < dp(6 * GLOVE):  # a phone on its side
            top = max(height - dp(4 * GLOVE), dp(44))
            place(self._pad, x, y, width * 0.45, height - top)
            self._place_saving(x + width * 0.45, y, width * 0.55, height - top, kinds_across=False)
        else:
            has_one_row = len(self._sexes) == 1
            saving_rows = 1.5 if has_one_row else len(self._kinds) * (1 if is_phone() else 1.15)
            row = height / (5 + saving_rows)
            top = row
            place(self._pad, x, y + saving_rows * row, width, 4 * row)
            self._place_saving(x, y, width, saving_rows * row, kinds_across=has_one_row)
        self._place_readouts(y + height - top, top)

    def _place_saving(self, x: float, y: float, width: float, height: float, *, kinds_across: bool) -> None:
        columns = len(self._kinds) if kinds_across else len(self._sexes)
        rows = len(self._saving) // columns
        for index, key in enumerate(self._saving.values()):
            row, column = divmod(index, columns)
            place(
                key,
                x + column * width / columns,
                y + height - (row + 1) * height / rows,
                width / columns,
                height / rows,
            )

    def _place_readouts(self, y: float, height: float) -> None:
        side = dp(GLOVE if is_phone() else 92)
        place(self._more_fields, self.right - side, y, side, height)
        shares = {name: 1.5 if name == LENGTH else 1 for name in self._readouts}
        x = self.x
        for name, readout in self._readouts.items():
            width = (self.width - side) * shares[name] / sum(shares.values())
            place(readout, x, y, width, height)
            x += width

    def show(self) -> None:
        tally, fish = self._tally, self._tally.recorder.next_fish
        self._show_readouts()
        more = "Weight, tag" if tally.fields == [LENGTH] else "More fields"
        self._more_fields.words = "Fewer fields" if tally.shows_every_field else more
        self._batch.words, self._batch.tone = ("✓ Batch", "chosen") if fish.typing == COUNT else ("Batch", "quiet")
        for key in self._digits:
            if key.words.isdecimal():
                key.tone = "quiet" if tally.only_counting and fish.typing == LENGTH else "plain"
        keys = self._choices.get(fish.typing, self._digits)
        if self._pad.buttons != keys:
            self._pad.set_buttons(keys)
        for (kind, sex), key in self._saving.items():
            key.tone = kind_tone(tally, kind)
            if sex:
                key.words, key.detail = SEX_LABELS[sex], kind_in_brief(tally, kind)
            else:
                key.words, key.detail = kind_label(tally, kind), kind_detail(tally, kind)

    def _show_readouts(self) -> None:
        fields, fish = self._tally.fields, self._tally.recorder.next_fish
        if list(self._readouts) != fields:
            for readout in self._readouts.values():
                self.remove_widget(readout)
            self._readouts = {name: self._readout(name) for name in fields}
            self.arrange()
        for name, readout in self._readouts.items():
            readout.caption.words = self._caption(name)
            readout.value.words = f"{fish.shown(name)}\N{NO-BREAK SPACE}{fish.unit(name)}".strip()
            readout.tone = "chosen" if name == fish.typing and len(fields) > 1 else "plain"

    def _readout(self, name: str) -> _Readout:
        readout = _Readout(name, self._tapped(partial(self._type_in, name)))
        self.add_widget(readout)
        return readout

    def _caption(self, name: str) -> str:
        recorder = self._tally.recorder
        if name != LENGTH:
            return "BATCH" if name == COUNT else name.upper()
        caption = "FORK LENGTH" if recorder.protocol.fork_length else "LENGTH"
        if len(self._readouts) > 1:
            return f"{caption} {progress_words(recorder, recorder.protocol).removesuffix(' measured')}".strip()
        if self._tally.only_counting:
            caption = "RECAPTURES ONLY" if any(kind.recapture for kind in self._kinds) else "NOT NEEDED"
        return f"{caption}\n{progress_words(recorder, recorder.protocol)}".strip()
