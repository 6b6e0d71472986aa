"""The boat's position while a net is being set: the nearest station, and whether the net is where the boat is."""

from collections.abc import Callable

from kivy.metrics import dp

from netlift.analysis.nets import Net
from netlift.forms.day_board import DayBoard
from netlift.maps.plane import metres_between
from netlift.records.outline import Position
from netlift_app.net_work import intended_position, is_happening_now
from netlift_app.position.nearest import AT_THE_STATION_M, distance_in_words, doubt_about_set
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface
from netlift_app.ui.widgets.buttons import GLOVE, TapButton
from netlift_app.ui.widgets.lists import Dialog


def locate_set(
    app: AppInterface,
    board: DayBoard,
    code: str,
    gear: str,
    put: Callable[[Position | None], None],
    moving: Net | None = None,
) -> None:
    """Call `put` with the position to store, or None to keep the intended one. The crew is asked if the two differ."""
    fix = app.positions.current()
    if fix is None or not is_happening_now(board):
        put(None)
        return
    doubt = doubt_about_set(board.plan, fix.position, code, intended_position(board, code, gear, moving), moving)
    if not doubt:
        put(fix.position)
        return
    at_station = (f"At station {code}", lambda: put(None))

    def put_here() -> None:
        # The question may have been open for a long time.
        if fix_now := app.positions.current():
            put(fix_now.position)
        else:
            Dialog("The boat's position has been lost. The net is not set yet.", [at_station, ("Cancel", None)])

    Dialog(
        f"{doubt} Where is the net?",
        [at_station, ("Here, where the boat is", put_here), ("Cancel", None)],
    )


class NearestStationButton(TapButton):
    """It keeps its place while there is no fix, so that the buttons below it never move."""

    def __init__(
        self, app: AppInterface, board: DayBoard, stations: dict[str, Position], choose: Callable[[str], None]
    ) -> None:
        self._app, self._survey, self._stations, self._choose = app, board.plan.survey, stations, choose
        self._offered: str | None = None
        super().__init__("", self._take, "nearest station", size_hint_y=None, height=dp(GLOVE), largest=theme.LABEL)
        self.update()

    def update(self) -> None:
        fix = self._app.positions.current()
        if fix is None:
            self._offered = None
            self.words, self.tone = "No fix, so the nearest station is not known", "quiet"
            return
        metres, self._offered = min((metres_between(fix.position, at), code) for code, at in self._stations.items())
        self.words = f"Nearest: station {self._offered}, {distance_in_words(metres, self._survey)} away"
        self.tone = "go" if metres <= AT_THE_STATION_M else "plain"

    def _take(self) -> None:
        if self._offered is None:
            Dialog(self._app.positions.state_in_words(), [("OK", None)])
        else:
            self._choose(self._offered)
