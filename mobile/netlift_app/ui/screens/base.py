"""What every screen has: a title bar, hooks for events, and a small interface to the app."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.widget import Widget

from netlift.store import Store
from netlift_app.tablet import Tablet
from netlift_app.ui.background_sync import BackgroundSync
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.layout import is_phone
from netlift_app.ui.widgets.lists import ScrollPage


class AppInterface(Protocol):
    """All that a screen may ask of the app."""

    tablet: Tablet
    syncing: BackgroundSync
    last_touch: tuple[float, float]

    @property
    def screen(self) -> "Screen":
        """The one in view."""

    def is_first_screen(self, screen: "Screen") -> bool:
        """The first screen has nothing to go back to."""

    def show(self, screen: "Screen") -> None:
        """Open a screen over the one in view."""

    def replace_screen(self, screen: "Screen") -> None:
        """Open a screen in place of the one in view."""

    def close_screen(self) -> None:
        """Go back to the screen before."""

    def attempt(self, action: Callable[[], object]) -> None:
        """Run an action, and show any fault in a dialog. Buttons do this themselves."""

    def in_background(self, name: str, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
        """Do slow work on another thread, then pass its result to `done` on the thread that draws."""

    def over_network(
        self, name: str, work: Callable[[], Any], done: Callable[[Any], None], failed: Callable[[Exception], None]
    ) -> None:
        """Like `in_background`, on a separate thread, so that a slow server holds up no other work."""

    def take_copy(self) -> None:
        """Copy the database in the background."""


class TitleBar(BoxLayout):
    """Drawn by widgets.kv."""


class Screen(BoxLayout):
    takes_typing = False  # whether it reads a hardware keyboard itself, without a text field

    def __init__(self, app: AppInterface) -> None:
        super().__init__(orientation="vertical")
        self.app = app
        self.bar = TitleBar()
        self.title = TapButton("", self.on_title, "title", tone="title", largest=24)
        self.add_widget(self.bar)

    @property
    def store(self) -> Store:
        return self.app.tablet.store

    def set_bar(self, title: str, *buttons: TapButton) -> None:
        self.bar.clear_widgets()
        self.bar.height = dp(56 if is_phone() else 68)
        self.title.words, self.title.tone = title, "title"
        if not self.app.is_first_screen(self):
            back = TapButton("←", self.go_back, "back", tone="bar", largest=26)
            self._add_to_bar(back, width_dp=56 if is_phone() else 90)
        self.bar.add_widget(self.title)
        for button in buttons:
            self._add_to_bar(button, width_dp=72 if is_phone() else 150)

    def _add_to_bar(self, button: TapButton, width_dp: float) -> None:
        button.size_hint_x = None
        button.width = dp(width_dp)
        self.bar.add_widget(button)

    def refresh(self) -> None:
        """Called whenever the screen comes into view."""

    def go_back(self) -> None:
        self.app.close_screen()

    def on_synced(self) -> None:
        """Records may have arrived."""

    def on_sync_progress(self) -> None:
        """`app.syncing` has new words."""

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

    def on_synced(self) -> None:
        self.refresh()

    def on_resized(self) -> None:
        self.refresh()
