"""The widget for one input of a form."""

from functools import partial
from typing import Any

from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.textinput import TextInput

from netlift.forms import inputs
from netlift.forms.inputs import Input
from netlift_app import platforms
from netlift_app.ui.widgets.buttons import Action, CompositeButton, TapButton
from netlift_app.ui.widgets.layout import place
from netlift_app.ui.widgets.lists import Column, Dialog
from netlift_app.ui.widgets.screen_keys import ScreenKeys
from netlift_app.ui.widgets.text import Paragraph

FIELD_HEIGHT = 60  # dp


class TextField(TextInput):
    def __init__(self, name: str, text: str = "", **properties: Any) -> None:
        super().__init__(**{"multiline": False, "height": dp(FIELD_HEIGHT), **properties})
        self.name, self.text = name, text
        self._keys: ScreenKeys | None = None
        self.fbind("width", self._show_start)
        self.fbind("focus", self._put_keys_away)

    def on_touch_down(self, touch: Any) -> bool:
        is_taken = bool(super().on_touch_down(touch))
        is_tapped = self.focus and self.collide_point(*touch.pos) and not touch.is_mouse_scrolling
        if is_tapped and not self._keys and platforms.current.needs_screen_keys(by_finger=touch.device != "mouse"):
            self._keys = ScreenKeys(self)
        return is_taken

    def keyboard_on_textinput(self, window: Any, text: str) -> None:
        """From a hardware keyboard or a tag reader, which needs no keys on the screen."""
        self._put_keys_away()
        super().keyboard_on_textinput(window, text)

    def on_parent(self, _field: Any, parent: Any) -> None:
        if parent is None:
            self._put_keys_away()

    def _put_keys_away(self, *_: Any) -> None:
        if self._keys:
            self._keys.close()
            self._keys = None

    def _show_start(self, *_: Any) -> None:
        if not self.focus:
            self.scroll_x = 0


class _ChoiceButton(CompositeButton):
    """Looks like the text fields around it: its value on the left, and a symbol on the right."""

    def __init__(self, action: Action, name: str) -> None:
        super().__init__("", action, name, corner=dp(9))
        self._value = self.add_label(largest=19)
        self.symbol = self.add_label(ink="soft", halign="center", words="▼")
        self.arrange_when_changed()

    def arrange(self, *_: Any) -> None:
        self._value.words = self.words
        place(self._value, self.x + dp(16), self.y + dp(7), self.width - dp(66), self.height - dp(12))
        place(self.symbol, self.right - dp(50), self.y, dp(40), self.height)


class InputRow(Column):
    def __init__(self, spec: Input, text: str) -> None:
        super().__init__(Paragraph(spec.label, 16, bold=True), spacing=0, padding=(dp(2), dp(6)))
        self.spec, self._chosen = spec, text
        self._field: TextField | None = None
        row = BoxLayout(size_hint_y=None, height=dp(110 if spec.type == inputs.NOTE else FIELD_HEIGHT))
        if spec.type in (inputs.FLAG, inputs.CHOICE):
            action = self._toggle if spec.type == inputs.FLAG else self._offer
            self._button = _ChoiceButton(action, spec.name)
            row.add_widget(self._button)
            self.set_text(text)
        else:
            numeric = spec.type in (inputs.WHOLE, inputs.PERCENT)
            example = {inputs.DAY: "YYYY-MM-DD", inputs.MOMENT: "YYYY-MM-DD HH:MM"}.get(spec.type, "")
            self._field = TextField(
                spec.name,
                text,
                multiline=spec.type == inputs.NOTE,
                height=row.height,
                hint_text=example,
                input_type="number" if numeric else "text",
            )
            row.add_widget(self._field)
            if spec.options:
                row.add_widget(
                    TapButton(
                        "▼", self._offer, f"{spec.name} options", size_hint_x=None, width=dp(FIELD_HEIGHT), tone="quiet"
                    )
                )
        self.add_widget(row)
        if spec.hint:
            self.add_widget(Paragraph(spec.hint, 14, ink="soft"))

    @property
    def text(self) -> str:
        return str(self._field.text) if self._field else self._chosen

    def set_text(self, text: str) -> None:
        self._chosen = text
        if self._field:
            self._field.text = text
        elif self.spec.type == inputs.FLAG:
            self._button.words = "Yes" if text else "No"
            self._button.symbol.words = "☑" if text else "☐"
            self._button.tone = "chosen" if text else "plain"
        else:
            self._button.words = dict(self.spec.options).get(text, text)

    def _toggle(self) -> None:
        self.set_text("" if self._chosen else "yes")

    def _offer(self) -> None:
        choices = [(label, partial(self.set_text, value)) for value, label in self.spec.options]
        Dialog(self.spec.label, [*choices, ("Cancel", None)], tone="plain")
