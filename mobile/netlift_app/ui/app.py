"""The application: its stack of screens, its background work, and what it does with a fault."""

import logging
import math
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from kivy.app import App
from kivy.clock import Clock
from kivy.core.window import Window
from kivy.uix.boxlayout import BoxLayout

from netlift.errors import DamagedDatabaseError, NetliftError, StorageError
from netlift.records import Lift
from netlift_app.background import Worker
from netlift_app.copies import take_copy
from netlift_app.tablet import Tablet
from netlift_app.ui import ON_ANDROID, theme
from netlift_app.ui.background_sync import BackgroundSync
from netlift_app.ui.screens.base import Screen
from netlift_app.ui.screens.day import DayScreen
from netlift_app.ui.screens.surveys import SurveysScreen
from netlift_app.ui.screens.tally.screen import TallyScreen
from netlift_app.ui.widgets.lists import Dialog

BACK_KEY = 27  # Escape, and Android's Back
SYNC_EVERY, COPY_EVERY = 300, 900  # seconds


class NetliftApp(App):
    """Screens see only the part of this that `AppInterface` lists."""

    title = "Netlift"
    icon = str(Path(__file__).with_name("icon.png"))
    use_kivy_settings = False

    def __init__(self, tablet: Tablet) -> None:
        super().__init__()
        self.tablet = tablet
        self.screens: list[Screen] = []
        self.worker, self.network = Worker(self.deliver), Worker(self.deliver)
        self.syncing = BackgroundSync(
            tablet,
            self.network,
            on_progress=lambda: self.screen.on_sync_progress(),
            on_synced=lambda: self.screen.on_synced(),
            on_fault=self.show_fault,
        )
        self.last_touch = (math.inf, math.inf)  # far from everything, until the first touch

    def build(self) -> BoxLayout:
        Window.clearcolor, Window.softinput_mode = theme.WHITE, "below_target"
        root = BoxLayout()
        root.fbind("on_touch_down", lambda _, touch: setattr(self, "last_touch", touch.pos))
        return root

    def on_start(self) -> None:
        Window.bind(on_keyboard=self._on_key, on_textinput=self._on_text, size=self._on_resize)
        self._timers = [
            Clock.schedule_once(lambda _: self.take_copy(), 10),
            Clock.schedule_interval(lambda _: self.take_copy(), COPY_EVERY),
            Clock.schedule_interval(lambda _: self.syncing.start(), SYNC_EVERY),
        ]
        self.attempt(self._resume)

    def _resume(self) -> None:
        """Go back to the lift that was open."""
        self.screens = [SurveysScreen(self)]
        lift = self.tablet.store.find(self.tablet.database.setting("open_lift") or "")
        if isinstance(lift, Lift) and not lift.void:
            self.screens += [DayScreen(self, lift.survey), TallyScreen(self, lift.id)]
        self._present()
        if self.tablet.recovery_notice:
            _alert(self.tablet.recovery_notice)

    def on_stop(self) -> None:
        Window.unbind(on_keyboard=self._on_key, on_textinput=self._on_text, size=self._on_resize)
        for timer in self._timers:
            timer.cancel()
        self.worker.stop()
        self.network.stop()

    def on_resume(self) -> None:
        self.attempt(self.screen.on_synced)  # it may be another day by now

    def open_settings(self, *_: Any) -> None:
        """F1 counts a size group here, instead of opening Kivy's settings."""

    @property
    def screen(self) -> Screen:
        return self.screens[-1]

    def is_first_screen(self, screen: Screen) -> bool:
        return screen is self.screens[0]

    def show(self, screen: Screen) -> None:
        self.screens.append(screen)
        self._present()

    def replace_screen(self, screen: Screen) -> None:
        self.screens[-1] = screen
        self._present()

    def close_screen(self) -> None:
        if len(self.screens) > 1:
            self.screens.pop()
            self._present()

    def _present(self) -> None:
        Window.release_all_keyboards()
        self.root.clear_widgets()
        self.root.add_widget(self.screen)
        if self.screen.takes_typing and not ON_ANDROID:
            Window.request_keyboard(None, self.screen)  # until asked, SDL reports keys but not the text they type
        self.screen.refresh()

    def attempt(self, action: Callable[[], object]) -> None:
        """Everything that a person sets off goes through here, so a fault is shown and the app carries on."""
        try:
            action()
        except (NetliftError, OSError) as error:
            self.show_fault(error)

    def show_fault(self, error: Exception) -> None:
        if isinstance(error, DamagedDatabaseError):
            self.tablet.recover()
            self._resume()
        elif isinstance(error, StorageError):
            _alert(f"NOT SAVED\n{error}")
        elif isinstance(error, NetliftError):
            _alert(str(error).strip())
        elif isinstance(error, OSError):
            _alert(f"{error.filename or ''} {error.strerror or error}".strip())
        else:
            logging.getLogger(__name__).error("Background work failed", exc_info=error)
            _alert(f"Netlift met a fault of its own ({error!r}). Your records are safe.")

    def deliver(self, action: Callable[[], None]) -> None:
        """Run an action on the thread that draws. Any thread may call this."""
        Clock.schedule_once(lambda _: self.attempt(action))

    def in_background(self, name: str, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
        self.worker.submit(name, work, done, self.show_fault)

    def over_network(
        self, name: str, work: Callable[[], Any], done: Callable[[Any], None], failed: Callable[[Exception], None]
    ) -> None:
        self.network.submit(name, work, done, failed)

    def take_copy(self) -> None:
        def failed(error: Exception) -> None:
            # A disk too full for a copy may still hold entries, and an entry that fails shows its own error.
            if isinstance(error, DamagedDatabaseError):
                self.show_fault(error)

        self.network.submit("copy", partial(take_copy, self.tablet.store), lambda _: None, failed)

    def _dialog(self) -> Dialog | None:
        return next((child for child in Window.children if isinstance(child, Dialog)), None)

    def _on_key(self, _window: Any, key: int, _scancode: int = 0, _text: str = "", modifiers: Any = ()) -> bool:
        if dialog := self._dialog():
            if key == BACK_KEY:
                dialog.dismiss(animation=False)
        elif key == BACK_KEY:
            if len(self.screens) == 1:
                return False  # unhandled, so that Android sends the app to the background
            self.attempt(self.screen.go_back)
        else:
            self.attempt(partial(self.screen.on_key, key, modifiers))
            # Asking Android for text would raise its soft keyboard, so there the keys themselves are read.
            if ON_ANDROID and ord(" ") <= key <= ord("~") and "ctrl" not in modifiers:
                self.attempt(partial(self.screen.on_typed, chr(key).upper() if "shift" in modifiers else chr(key)))
        return key == BACK_KEY

    def _on_text(self, _window: Any, text: str) -> None:
        if not self._dialog() and not ON_ANDROID:
            self.attempt(partial(self.screen.on_typed, text))

    def _on_resize(self, *_: Any) -> None:
        self.attempt(self.screen.on_resized)


def _alert(words: str) -> None:
    Dialog(words, [("OK", None)], "dead")


def run_app(tablet: Tablet) -> None:
    sys.setswitchinterval(0.001)  # background threads give way sooner, so that taps stay quick
    NetliftApp(tablet).run()
