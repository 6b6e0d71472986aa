"""What every screen has: a title bar, hooks for events, and a small interface to the app."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.widget import Widget

from netlift.store import Store
from netlift_app.instruments.devices import Arrival, Devices
from netlift_app.position.positions import Positions
from netlift_app.tablet import Tablet
from netlift_app.ui import theme
from netlift_app.ui.background_sync import BackgroundSync
from netlift_app.ui.double_taps import DoubleTapGuard
from netlift_app.ui.widgets.bars import PlacesBar, TitleBar, TitleButton
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.layout import is_narrow, is_phone
from netlift_app.ui.widgets.lists import ScrollPage


class AppInterface(Protocol):
    """All that a screen may ask of the app."""

    tablet: Tablet
    syncing: BackgroundSync
    positions: Positions
    devices: Devices
    double_taps: DoubleTapGuard

    @property
    def screen(self) -> "Screen":
        """The one in view."""

    def is_first_screen(self, screen: "Screen") -> bool:
        """The first screen has nothing to go back to."""

    def show(self, screen: "Screen") -> None:
        """Open a screen over the one in view."""

    def close_screen(self) -> None:
        """Go back to the screen before."""

    def go_to_place(self, place: str, survey_id: str) -> None:
        """Open one of a survey's four places. Back then leads to Today, and from there to the surveys."""

    def switch_theme(self) -> None:
        """From day to night, or back. The tablet remembers it."""

    def attempt(self, action: Callable[[], object]) -> None:
        """Run an action, and show any fault in a dialog. Buttons do this themselves."""

    def deliver(self, action: Callable[[], None]) -> None:
        """Attempt an action on the thread that draws. Any thread may call this."""

    def in_background(self, name: str, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
        """Do slow work on another thread, then pass its result to `done` on the thread that draws."""

    def over_network(
        self, name: str, work: Callable[[], Any], done: Callable[[Any], None], failed: Callable[[Exception], None]
    ) -> None:
        """Like `in_background`, on a separate thread, so that a slow server holds up no other work."""

    def take_copy(self) -> None:
        """Copy the database in the background."""


class Screen(BoxLayout):
    takes_typing = False  # whether it reads a hardware keyboard itself, without a text field
    keeps_awake = False  # whether the display must stay on while it is open

    def __init__(self, app: AppInterface) -> None:
        super().__init__(orientation="vertical")
        self.app = app
        self.bar = TitleBar()
        self.title = TitleButton(self.on_title)
        self.place: str | None = None
        self.survey_of_place = ""
        self.add_widget(self.bar)

    @property
    def store(self) -> Store:
        return self.app.tablet.store

    def show_places(self, here: str, survey_id: str) -> None:
        """Put the bar of the survey's four places at the bottom. Call it once, after adding the screen's body."""
        self.place, self.survey_of_place = here, survey_id
        self.add_widget(PlacesBar(here, lambda place: self.app.go_to_place(place, survey_id)))

    def set_bar(self, title: str, *buttons: TapButton, subtitle: str = "") -> None:
        """The first screen and a survey's places also get the switch between day and night."""
        is_first = self.app.is_first_screen(self)
        self.bar.clear_widgets()
        self.bar.height = dp(56 if is_phone() else 68)
        self.bar.padding = (dp(10) if is_first else 0, 0, dp(2 if is_narrow() else 8), 0)
        self.title.words, self.title.subtitle, self.title.tone = title, subtitle, "title"
        if not is_first:
            back = TapButton("‹", self.go_back, "back", tone="title", largest=40, inset=0, size_hint_x=None)
            back.width = dp(44 if is_narrow() else 64)
            self.bar.add_widget(back)
        self.bar.add_widget(self.title)
        if is_first or self.place:
            self.bar.add_pill(self._theme_button())
        for button in buttons:
            self.bar.add_pill(button)

    def _theme_button(self) -> TapButton:
        symbol, word = ("☀", "Day") if theme.current.palette is theme.NIGHT else ("☾", "Night")
        return TapButton(symbol if is_narrow() else f"{symbol} {word}", self.app.switch_theme, "theme", tone="bar")

    def refresh(self) -> None:
        """Called whenever the screen comes into view."""

    def go_back(self) -> None:
        self.app.close_screen()

    def on_synced(self) -> None:
        """Records may have arrived."""

    def on_new_day(self) -> None:
        """Midnight may have passed, here or in a survey's time zone, while the screen was in view."""
        self.on_synced()

    def on_sync_progress(self) -> None:
        """`app.syncing` has new words."""

    def on_position(self) -> None:
        """`app.positions` has changed. It may do so every second, so move no button that a finger is aiming at."""

    def on_devices(self) -> None:
        """Called every second: one of `app.devices` may have been lost or found."""

    def on_arrival(self, arrival: Arrival) -> bool:
        """From an instrument on a port. Returns whether the screen took it."""
        return False

    def show_notice(self, words: str) -> bool:
        """Returns whether the screen has a place for it. If not, it gets a dialog."""
        return False

    def on_resized(self) -> None:
        """The tablet was turned."""

    def on_title(self) -> None:
        """The title was tapped."""

    def on_key(self, key: int, modifiers: Sequence[str]) -> None:
        """From a hardware keyboard."""

    def on_typed(self, text: str) -> None:
        """From a hardware keyboard or a tag reader."""


class PageScreen(Screen):
    """A screen that scrolls, and is drawn afresh from the store."""

    widest = 1000

    def __init__(self, app: AppInterface) -> None:
        super().__init__(app)
        self.page = ScrollPage(self.widest)
        self.add_widget(self.page)

    def content(self) -> Sequence[Widget]:
        """The widgets of the page, from the top down. It must also call `set_bar`."""
        raise NotImplementedError

    def refresh(self) -> None:
        self.page.fill(self.content())

    def refresh_from_top(self) -> None:
        self.page.scroll_y = 1
        self.refresh()

    def on_synced(self) -> None:
        self.refresh()

    def on_resized(self) -> None:
        self.refresh()
