"""What every screen has: a bar with the way back, and hooks for what happens around it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.widget import Widget

from netlift.store import Store
from netlift_app.ui.widgets.keys import Key
from netlift_app.ui.widgets.lists import Scroller, is_compact

if TYPE_CHECKING:
    from netlift_app.ui.app import NetliftApp


class Bar(BoxLayout):
    pass


class Screen(BoxLayout):
    takes_typing = False  # with no text field

    def __init__(self, app: "NetliftApp") -> None:
        super().__init__(orientation="vertical")
        self.app = app
        self.bar = Bar()
        self.title = Key("", self.on_title, "title", tone="title", largest=24)
        self.add_widget(self.bar)

    @property
    def store(self) -> Store:
        return self.app.tablet.store

    def set_bar(self, title: str, *keys: Key) -> None:
        self.bar.clear_widgets()
        self.bar.height = dp(56 if is_compact() else 68)
        self.title.words, self.title.tone = title, "title"
        back = [Key("←", self.go_back, "back", tone="bar", largest=26)] if self is not self.app.screens[0] else []
        for key in (*back, *keys):
            key.size_hint_x, key.width = (
                None,
                dp((56 if key in back else 72) if is_compact() else 90 if key in back else 150),
            )
        for part in (*back, self.title, *keys):
            self.bar.add_widget(part)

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

    def __init__(self, app: "NetliftApp") -> None:
        super().__init__(app)
        self.page = Scroller(self.widest)
        self.add_widget(self.page)

    def content(self) -> Sequence[Widget]:
        """Also sets the bar."""
        raise NotImplementedError

    def refresh(self) -> None:
        self.page.fill(self.content())

    def on_synced(self) -> None:
        self.refresh()

    def on_resized(self) -> None:
        self.refresh()
