"""The application: its stack of screens, its background work, and what it does with a fault."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any

from kivy.app import App
from kivy.base import ExceptionHandler, ExceptionManager
from kivy.clock import Clock
from kivy.core.window import Window
from kivy.uix.boxlayout import BoxLayout

from netlift.errors import DamagedDatabaseError, NetliftError, StorageError
from netlift.giving_way import hold_background, release_background
from netlift.records import Lift
from netlift_app import platforms
from netlift_app.background import Worker
from netlift_app.copies import take_copy
from netlift_app.fault_log import FaultLog
from netlift_app.held_keys import HeldKeys
from netlift_app.position.positions import Positions
from netlift_app.quick_taps import keep_taps_quick, tidy_memory
from netlift_app.tablet import Tablet
from netlift_app.ui import theme
from netlift_app.ui.background_sync import BackgroundSync
from netlift_app.ui.device_watch import DeviceWatch
from netlift_app.ui.double_taps import DoubleTapGuard
from netlift_app.ui.fingers import hear_every_finger
from netlift_app.ui.places import SCREEN_AT
from netlift_app.ui.screens.base import Screen
from netlift_app.ui.screens.surveys import SurveysScreen
from netlift_app.ui.screens.sync import SyncButton
from netlift_app.ui.screens.tally.screen import TallyScreen
from netlift_app.ui.widgets.bars import TODAY
from netlift_app.ui.widgets.lists import Dialog

BACK_KEY = 27  # Escape, and Android's Back
SYNC_EVERY, COPY_EVERY, CHECK_CLOCK_EVERY = 300, 900, 20  # seconds
CHECK_POSITION_EVERY = CHECK_DEVICES_EVERY = 1  # second


class _CarryOn(ExceptionHandler):
    """Kivy hands this whatever a touch, a timer or a layout raises, and would otherwise close the app."""

    def __init__(self, report: Callable[[Exception], None]) -> None:
        self._report = report

    def handle_exception(self, error: BaseException) -> Any:
        if not isinstance(error, Exception):  # such as Ctrl+C
            return ExceptionManager.RAISE
        self._report(error)
        return ExceptionManager.PASS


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
            on_progress=self._on_sync_progress,
            on_synced=lambda: self.screen.on_synced(),
            on_fault=self.show_fault,
        )
        self.positions = Positions(tablet)
        self._device_watch = DeviceWatch(self, self._dialog)
        self.devices = self._device_watch.devices
        self.double_taps = DoubleTapGuard(lambda: self._dialog() or self.screen)
        self.faults = FaultLog(tablet.home)
        self._held_keys = HeldKeys()
        self._release_next_frame = Clock.create_trigger(lambda _: release_background())
        self._has_stopped = False
        self._carry_on = _CarryOn(self._show_unprompted_fault)
        self._quarter_hour = _quarter_hour()

    def build(self) -> BoxLayout:
        Window.softinput_mode = "below_target"
        if platforms.current.needs_fingers_passed_on:
            hear_every_finger()
        self._apply_theme()
        return BoxLayout()

    def _window_handlers(self) -> dict[str, Callable[..., Any]]:
        return {
            "on_keyboard": self._on_key,
            "on_key_down": self._device_watch.on_key_down,
            "on_key_up": self._on_key_up,
            "on_textinput": self._on_text,
            "on_touch_down": self.double_taps.on_touch_down,
            "on_touch_up": self.double_taps.on_touch_up,
            "size": self._on_resize,
        }

    def on_start(self) -> None:
        ExceptionManager.add_handler(self._carry_on)
        Window.bind(**self._window_handlers())
        self._timers = [
            Clock.schedule_once(lambda _: self.take_copy(), 10),
            Clock.schedule_interval(lambda _: self.take_copy(), COPY_EVERY),
            Clock.schedule_interval(lambda _: self.syncing.start(), SYNC_EVERY),
            Clock.schedule_interval(lambda _: self._check_clock(), CHECK_CLOCK_EVERY),
            Clock.schedule_interval(lambda _: self._check_position(), CHECK_POSITION_EVERY),
            Clock.schedule_interval(lambda _: self._device_watch.check(), CHECK_DEVICES_EVERY),
        ]
        self.attempt(self._resume)
        self.attempt(self.positions.start)
        self.attempt(self.devices.start)

    def _resume(self) -> None:
        """Go back to the lift that was open."""
        self.screens = [SurveysScreen(self)]
        if self.tablet.recovery_notice:
            _alert(self.tablet.recovery_notice)
        try:
            lift = self.tablet.store.find(self.tablet.database.setting("open_lift") or "")
            if isinstance(lift, Lift) and not lift.void:
                self._open([self.screen, SCREEN_AT[TODAY](self, lift.survey), TallyScreen(self, lift.id)])
        finally:
            if len(self.screens) == 1:
                self._present()

    def on_stop(self) -> None:
        self._has_stopped = True
        release_background()
        ExceptionManager.remove_handler(self._carry_on)
        Window.unbind(**self._window_handlers())
        for timer in self._timers:
            timer.cancel()
        self.worker.stop()
        self.network.stop()
        self.positions.stop()
        self.devices.stop()

    def on_resume(self) -> None:
        """Timers stop while the app is paused, and the boat may have come within reach of a signal."""
        self.attempt(self.screen.on_new_day)
        self.attempt(self.syncing.start)

    def _on_sync_progress(self) -> None:
        self._update_sync_button()
        self.screen.on_sync_progress()

    def _update_sync_button(self) -> None:
        for button in self.screen.bar.children:
            if isinstance(button, SyncButton):
                button.update()

    def _check_clock(self) -> None:
        self._update_sync_button()
        if not any(screen.keeps_awake for screen in self.screens):
            tidy_memory()
        if self._quarter_hour != _quarter_hour():
            self._quarter_hour = _quarter_hour()
            self.screen.on_new_day()

    def _check_position(self) -> None:
        if self.positions.poll():
            self.screen.on_position()

    def switch_theme(self) -> None:
        self.tablet.database.set_setting("night_theme", theme.current.palette is theme.DAY)
        self._apply_theme()
        self.screen.refresh()

    def _apply_theme(self) -> None:
        theme.current.palette = theme.NIGHT if self.tablet.database.setting("night_theme") else theme.DAY
        Window.clearcolor = theme.current.palette.page

    def open_settings(self, *_: Any) -> None:
        """F1 counts a size group here, instead of opening Kivy's settings."""

    @property
    def screen(self) -> Screen:
        return self.screens[-1]

    def is_first_screen(self, screen: Screen) -> bool:
        return screen is self.screens[0]

    def show(self, screen: Screen) -> None:
        self._open([*self.screens, screen])

    def go_to_place(self, place: str, survey_id: str) -> None:
        if place == self.screen.place:
            return
        # Today is kept, because it holds the day of a paper sheet that is being entered.
        kept = [each for each in self.screens if each.place == TODAY and each.survey_of_place == survey_id]
        screens = [self.screens[0], kept[0] if kept else SCREEN_AT[TODAY](self, survey_id)]
        if place != TODAY:
            screens.append(SCREEN_AT[place](self, survey_id))
        self._open(screens)

    def _open(self, screens: list[Screen]) -> None:
        """A screen that fails to draw may have no Back button, so the one before it stays in view."""
        before, self.screens = self.screens, screens
        try:
            self._present()
        except Exception:
            self.screens = before
            self._present()
            raise

    def close_screen(self) -> None:
        if len(self.screens) > 1:
            self.screens.pop()
            self._present()

    def _present(self) -> None:
        Window.release_all_keyboards()
        platforms.current.keep_awake(Window, awake=any(screen.keeps_awake for screen in self.screens))
        self.root.clear_widgets()
        self.root.add_widget(self.screen)
        if self.screen.takes_typing and not platforms.current.reads_text_from_keys:
            Window.request_keyboard(None, self.screen)  # until asked, SDL reports keys but not the text they type
        self.screen.refresh()

    def attempt(self, action: Callable[[], object]) -> None:
        """Everything that a person sets off goes through here, so a fault is shown and the app carries on."""
        hold_background()
        try:
            action()
        except Exception as error:
            self.show_fault(error)
        finally:
            self._release_next_frame()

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
            where = f" The details are in {self.faults.path}." if self.faults.write(error) else ""
            _alert(
                f"Netlift met a fault of its own ({type(error).__name__}), and may not have finished the last step. "
                f"Check your last entry. Everything saved before it is safe.{where}"
            )

    def _show_unprompted_fault(self, error: Exception) -> None:
        """No tap set it off, so it may come again at every frame. It is shown once, to leave the app usable."""
        if self.faults.is_news(error, Clock.time()):
            try:
                self.show_fault(error)
            except Exception as second_error:
                self.faults.write(second_error)

    def deliver(self, action: Callable[[], None]) -> None:
        """Run an action on the thread that draws. Any thread may call this."""

        def run(_elapsed: float) -> None:
            if not self._has_stopped:
                self.attempt(action)

        Clock.schedule_once(run)

    def in_background(self, name: str, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
        self.worker.submit(name, work, done, self.show_fault)

    def over_network(
        self, name: str, work: Callable[[], Any], done: Callable[[Any], None], failed: Callable[[Exception], None]
    ) -> None:
        self.network.submit(name, work, done, failed)

    def take_copy(self) -> None:
        def failed(error: Exception) -> None:
            # A disk too full for a copy may still hold entries, and an entry that fails shows its own error.
            if isinstance(error, DamagedDatabaseError) or not isinstance(error, NetliftError | OSError):
                self.show_fault(error)

        self.network.submit("copy", partial(take_copy, self.tablet.store), lambda _: None, failed)

    def _dialog(self) -> Dialog | None:
        return next((child for child in Window.children if isinstance(child, Dialog)), None)

    def _on_key(self, _window: Any, key: int, _scancode: int = 0, _text: str = "", modifiers: Any = ()) -> bool:
        self._held_keys.press(key, Clock.time())
        if self._held_keys.is_repeat:
            return key == BACK_KEY
        if dialog := self._dialog():
            if key == BACK_KEY:
                dialog.dismiss(animation=False)
        elif key == BACK_KEY:
            if len(self.screens) == 1:
                return False  # unhandled, so that Android sends the app to the background
            self.attempt(self.screen.go_back)
        else:
            self.attempt(partial(self.screen.on_key, key, modifiers))
            if text := platforms.current.text_of_key(key, modifiers):
                self.attempt(partial(self.screen.on_typed, text))
        return key == BACK_KEY

    def _on_key_up(self, _window: Any, key: int, *_: Any) -> None:
        self._held_keys.release(key)

    def _on_text(self, _window: Any, text: str) -> None:
        if not self._dialog() and not platforms.current.reads_text_from_keys and not self._held_keys.is_repeat:
            self.attempt(partial(self.screen.on_typed, text))

    def _on_resize(self, *_: Any) -> None:
        self.attempt(self.screen.on_resized)


def _quarter_hour() -> datetime:
    """Midnight falls on a quarter of an hour in every time zone."""
    now = datetime.now(UTC)
    return now.replace(minute=now.minute - now.minute % 15, second=0, microsecond=0)


def _alert(words: str) -> None:
    if not any(isinstance(child, Dialog) and child.words == words for child in Window.children):
        Dialog(words, [("OK", None)], "dead")


def run_app(tablet: Tablet) -> None:
    keep_taps_quick()
    NetliftApp(tablet).run()
