"""A keyboard on the screen, for a platform that raises none of its own."""

from functools import partial
from typing import Any

from kivy.app import App
from kivy.clock import Clock
from kivy.core.window import Window
from kivy.metrics import dp
from kivy.uix.behaviors import FocusBehavior
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.scrollview import ScrollView
from kivy.uix.textinput import TextInput

from netlift_app.ui.widgets.buttons import GLOVE, Action, CountingButton, TapButton

_LETTERS = ("1234567890", "qwertyuiop-", "asdfghjkl:/", "zxcvbnm,.")
_SYMBOLS = ("1234567890", "@#%&*()_+=\\", "'\";?!<>~°$|", "éèêàçñåäö")
_MOST_OF_THE_HEIGHT = 0.5


class ScreenKeys(BoxLayout):
    """It takes the foot of the screen, and the page above shrinks and scrolls, so the field is never covered."""

    def __init__(self, field: TextInput) -> None:
        super().__init__(orientation="vertical", size_hint_y=None, padding=dp(4))
        self._field = field
        self._rows, self._is_shifted = _LETTERS, False
        self._letter_keys: dict[str, TapButton] = {}
        self._draw()
        self._fit()
        Window.bind(size=self._fit)
        App.get_running_app().screen.add_widget(self)

    def close(self) -> None:
        Window.unbind(size=self._fit)
        if self.parent:
            self.parent.remove_widget(self)

    def on_touch_down(self, touch: Any) -> bool:
        if not self.collide_point(*touch.pos):
            return False
        FocusBehavior.ignored_touch.append(touch)  # or it would take the focus from the field
        super().on_touch_down(touch)
        return True

    def _fit(self, *_: Any) -> None:
        self.height = min(len(self.children) * dp(GLOVE), Window.height * _MOST_OF_THE_HEIGHT)
        Clock.schedule_once(self._bring_field_into_view)  # once the page has shrunk

    def _bring_field_into_view(self, _elapsed: float) -> None:
        page = self._field.parent
        while page not in (None, Window) and not isinstance(page, ScrollView):
            page = page.parent
        if isinstance(page, ScrollView) and page.children[0].height > page.height:
            page.scroll_to(self._field, padding=dp(30), animate=False)

    def _draw(self) -> None:
        field = self._field
        self._letter_keys = {
            letter: CountingButton(letter, partial(self._type, letter), f"type {letter}", largest=24, inset=2)
            for letter in "".join(self._rows)
        }
        rows = [[self._letter_keys[letter] for letter in row] for row in self._rows]
        rows[0].append(_key("⌫", self._rub_out, "rub out"))
        self._shift_key = _key("⇧", lambda: self._shift(not self._is_shifted), "shift", width=2)
        rows[-1].insert(0, self._shift_key)
        rows.append(
            [
                _key("@#é" if self._rows is _LETTERS else "abc", self._turn_page, "symbols", width=1.5),
                _key("Paste", field.paste, "paste", width=1.5),
                _key("Space", partial(self._type, " "), "space", width=4),
                _key("←", partial(field.do_cursor_movement, "cursor_left"), "left"),
                _key("→", partial(field.do_cursor_movement, "cursor_right"), "right"),
                TapButton("Hide", partial(setattr, field, "focus", False), "hide keys", tone="go", size_hint_x=2),
            ]
        )
        self.clear_widgets()
        for keys in rows:
            row = BoxLayout()
            for key in keys:
                row.add_widget(key)
            self.add_widget(row)
        self._shift(False)

    def _turn_page(self) -> None:
        self._rows = _SYMBOLS if self._rows is _LETTERS else _LETTERS
        self._draw()

    def _shift(self, is_shifted: bool) -> None:
        self._is_shifted = is_shifted
        self._shift_key.tone = "chosen" if is_shifted else "quiet"
        for letter, key in self._letter_keys.items():
            key.words = letter.upper() if is_shifted else letter

    def _type(self, letter: str) -> None:
        self._field.delete_selection()
        self._field.insert_text(letter.upper() if self._is_shifted else letter)
        self._shift(False)

    def _rub_out(self) -> None:
        if self._field.selection_text:
            self._field.delete_selection()
        else:
            self._field.do_backspace()


def _key(words: str, action: Action, name: str, width: float = 1) -> TapButton:
    return CountingButton(words, action, name, tone="quiet", inset=2, size_hint_x=width)
