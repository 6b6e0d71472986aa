"""The map on a screen of its own, for a phone, whose home screen has no room for it."""

from collections.abc import Callable

from netlift_app.ui.screens.base import AppInterface, Screen
from netlift_app.ui.widgets.lake_map import LakeMap


class FullMapScreen(Screen):
    def __init__(self, app: AppInterface, fill: Callable[[LakeMap], None]) -> None:
        """`fill` puts the lake and the day's nets on a map."""
        super().__init__(app)
        self._fill = fill
        self._map = LakeMap()
        self.add_widget(self._map)

    def refresh(self) -> None:
        self.set_bar("Map")
        self._fill(self._map)

    def on_position(self) -> None:
        self._map.show_boat(self.app.positions.current())

    def on_synced(self) -> None:
        self.refresh()

    def on_resized(self) -> None:
        self.refresh()
