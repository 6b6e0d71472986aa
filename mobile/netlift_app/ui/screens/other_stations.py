"""The home screen's buttons for a lift at a station that has no net on record."""

from collections.abc import Callable
from functools import partial

from kivy.uix.widget import Widget

from netlift.analysis.nets import net_at
from netlift.forms.day_board import DayBoard
from netlift.forms.form import blank_record
from netlift.forms.lift_drafts import gears_in_use, usual_gear
from netlift.records import Record
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface
from netlift_app.ui.screens.forms import edit_record
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.lists import Dialog, TileGrid, heading


class OtherStations:
    def __init__(
        self,
        app: AppInterface,
        *,
        start_lift: Callable[[str, str], None],
        open_lift: Callable[[Record], None],
        redraw: Callable[[], None],
    ) -> None:
        """`start_lift` takes a station and a gear. `open_lift` takes a lift that was entered on the full form."""
        self._app, self._start_lift, self._open_lift, self._redraw = app, start_lift, open_lift, redraw
        self._gear = ""  # blank for each station's usual gear

    def widgets(self, board: DayBoard) -> list[Widget]:
        plan, codes = board.plan, board.other_stations
        if self._gear:
            codes = [station.code for station in plan.stations if not net_at(board.nets, station.code, self._gear)]
        buttons = [
            TapButton(code, partial(self._lift_at_station, board, code), f"station {code}", largest=22)
            for code in codes
        ]
        blank = blank_record(
            "lift", plan.survey, day=board.day, gear=self._gear, effort_unit=plan.effort_unit(self._gear)
        )
        add = partial(edit_record, self._app, blank, is_new=True, then=self._open_lift)
        buttons.append(TapButton("Other station", add, largest=theme.CAPTION, tone="link"))
        if len(gears_in_use(board)) > 1:
            choose = partial(self._ask_gear, ["", *plan.gear_names], "Each station's usual gear", self._use_gear)
            tone = "ask" if self._gear else "link"
            buttons.insert(0, TapButton(f"{self._gear or 'Gear'} ▼", choose, "gear", largest=theme.CAPTION, tone=tone))
        title = f"Record a catch by {self._gear.lower()}" if self._gear else "Lift at another station"
        return [
            heading(title if board.nets or board.lifted or self._gear else "Lift at a station"),
            TileGrid(buttons, 66),
        ]

    def _ask_gear(self, gears: list[str], blank_label: str, then: Callable[[str], None]) -> None:
        choices = [(gear or blank_label, partial(then, gear)) for gear in gears]
        Dialog("With which gear?", [*choices, ("Cancel", None)], "plain")

    def _use_gear(self, gear: str) -> None:
        self._gear = gear
        self._redraw()

    def _lift_at_station(self, board: DayBoard, code: str) -> None:
        plan = board.plan
        gear = self._gear or usual_gear(board, code)
        gear_matters = any(each.effort_unit or each.gives_no_marks for each in plan.gears)
        if gear or not gear_matters:
            self._start_lift(code, gear)
        else:
            self._ask_gear(gears_in_use(board), "A net", partial(self._start_lift, code))
