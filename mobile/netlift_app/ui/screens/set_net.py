"""The screen that sets a net at a station, or moves one there."""

from collections.abc import Callable, Sequence
from functools import partial

from kivy.uix.widget import Widget

from netlift.analysis.nets import Net, net_at
from netlift.errors import RecordError
from netlift.forms.day_board import DayBoard, day_board
from netlift.forms.form import add_what_it_names, blank_record
from netlift.forms.inputs import Input
from netlift.forms.lift_drafts import can_be_set, gears_in_use, usual_gear
from netlift.records import NetSet, Station
from netlift.records.days import Day, day_label
from netlift.records.outline import Position
from netlift.wording import counted
from netlift_app.net_words import planned_move_in_words, with_no_lift
from netlift_app.net_work import intended_position, is_happening_now, pull_net, set_net
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.forms import FormScreen, edit_record
from netlift_app.ui.screens.set_position import NearestStationButton, locate_set
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.lists import Choices, Dialog, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph


class SetNetScreen(PageScreen):
    """One tap on a station sets a net there, or moves the net `moving` there."""

    def __init__(
        self,
        app: AppInterface,
        survey_id: str,
        day: Day,
        moving: Net | None = None,
        then: Callable[[], object] = lambda: None,
    ) -> None:
        super().__init__(app)
        self._survey_id, self._day, self._moving, self._then = survey_id, day, moving, then
        self._gear = moving.gear if moving else ""  # blank for each station's usual one
        self._stores_position = True
        self._nearest: NearestStationButton | None = None
        self._position_switch: TapButton | None = None

    def content(self) -> Sequence[Widget]:
        board = day_board(self.store, self._survey_id, self._day)
        title = f"Move the net from {self._moving.station}" if self._moving else "Set a net"
        self.set_bar(title if board.day == board.today else f"{title}, on {day_label(board.day)}")
        parts: list[Widget] = []
        uses_position = self.app.positions.source is not None and is_happening_now(board)
        self._position_switch = row_button("", self._switch_position, "store position") if uses_position else None
        if self._position_switch:
            parts.append(self._position_switch)
        gears = [gear for gear in gears_in_use(board) if can_be_set(board.plan, gear)]
        if len(gears) > 1 and not self._moving:
            buttons = [
                TapButton(
                    gear or "Station's usual",
                    partial(self._choose_gear, gear),
                    tone="chosen" if gear == self._gear else "plain",
                    largest=18,
                )
                for gear in dict.fromkeys(["", *gears])
            ]
            parts += [heading("Gear"), TileGrid(buttons, 150)]
        if self._moving and (planned_sets := board.planned_for(self._moving)):
            parts += [heading("In the plan"), *(self._planned_button(board, planned) for planned in planned_sets)]
        parts.append(heading("To which station?" if self._moving else "At which station?"))
        self._nearest = self._nearest_button(board) if uses_position else None
        if self._nearest:
            parts.append(self._nearest)
        parts.append(TileGrid([self._station_button(board, station.code) for station in board.plan.stations], 96, 76))
        parts.append(row_button("A new station", partial(self._ask_station, board)))
        if not self._moving:
            blank = blank_record("net_set", board.plan.survey, day=board.day, gear=self._gear)
            in_full = partial(edit_record, self.app, blank, is_new=True, then=lambda _: self._finish())
            parts.append(row_button("With a time or position, or only planned", in_full))
            parts.append(Paragraph("A net stays on the list to lift until it is pulled or moved.", 16))
        self.on_position()
        return parts

    def _planned_button(self, board: DayBoard, planned: NetSet) -> Widget:
        when = "as planned" if planned.day == board.day else f"planned for {day_label(planned.day)}"
        return row_button(
            f"Station {planned.station}, {when}", partial(self._choose_station, board, planned.station), tone="go"
        )

    def _nearest_button(self, board: DayBoard) -> NearestStationButton | None:
        stations = {}
        for station in board.plan.stations:
            position = intended_position(board, station.code, self._gear_at(board, station.code), self._moving)
            is_being_left = self._moving is not None and self._moving.station == station.code
            if position and not is_being_left:
                stations[station.code] = position
        return (
            NearestStationButton(self.app, board, stations, partial(self._choose_station, board)) if stations else None
        )

    def on_position(self) -> None:
        if self._nearest:
            self._nearest.update()
        if switch := self._position_switch:
            if not self._stores_position:
                switch.words, switch.tone = "The boat's position will not be stored", "plain"
            elif self.app.positions.current():
                switch.words, switch.tone = "✓ Store the boat's position", "chosen"
            else:
                switch.words, switch.tone = "No fix: the boat's position cannot be stored", "quiet"

    def _switch_position(self) -> None:
        """For a set entered at the dock, at a station with no position to compare the boat's with."""
        self._stores_position = not self._stores_position
        self.on_position()

    def _station_button(self, board: DayBoard, code: str) -> Widget:
        taken = net_at(board.nets, code, self._gear_at(board, code))
        words, tone = (f"{code}\nhas a net", "quiet") if taken else (code, "plain")
        return TapButton(
            words, partial(self._choose_station, board, code), f"station {code}", tone=tone, largest=17 if taken else 26
        )

    def _gear_at(self, board: DayBoard, code: str) -> str:
        usual = usual_gear(board, code)
        return self._gear or (usual if can_be_set(board.plan, usual) else "")

    def _choose_gear(self, gear: str) -> None:
        self._gear = gear
        self.refresh()

    def _ask_station(self, board: DayBoard) -> None:
        def save(typed: dict[str, str]) -> None:
            station = Station(survey=self._survey_id, code=typed["code"].strip())
            if not station.code:
                raise RecordError("Give the station's code.", "code")
            add_what_it_names(self.store, NetSet(survey=self._survey_id, day=self._day, station=station.code))
            self.app.close_screen()
            self._choose_station(board, station.code)

        self.app.show(FormScreen(self.app, "A new station", [Input("code", "Station code")], {}, save))

    def _choose_station(self, board: DayBoard, code: str) -> None:
        gear = self._gear_at(board, code)
        there = net_at(board.nets, code, gear)
        due_here = board.net_due_at(board.planned_at(code, gear))
        if there is None and due_here and not self._moving:
            self._ask_whether_moved(board, code, gear, due_here)
        elif there is None:
            self._put(board, code, gear, self._moving)
        elif there == self._moving:
            Dialog("The net is at this station now. Choose another.", [("OK", None)])
        else:
            self._ask_about_second_net(board, there)

    def _ask_whether_moved(self, board: DayBoard, code: str, gear: str, net: Net) -> None:
        """A move that is entered as a new set would leave the net at its old station too."""
        moved = (f"It is that net, moved{with_no_lift(board, net)}", partial(self._put, board, code, net.gear, net))
        extra = ("It is an extra net", partial(self._put, board, code, gear, None))
        words = f"{planned_move_in_words(net, code)} Which net is this?"
        if net in board.to_lift:
            words += f" If you lifted it, cancel and record the lift at station {net.station} first."
        Dialog(words, [moved, extra, ("Cancel", None)])

    def _ask_about_second_net(self, board: DayBoard, there: Net) -> None:
        put = partial(self._put, board, there.station, there.gear, self._moving)
        words = f"Station {there.station} has {counted(there.count, 'net')} of this gear already."
        if there.latest.day != board.day:
            choices: Choices = [("It is gone: set this one", put)]
            words += " Lift it first, or give this one a station of its own."
        else:
            choices = [("Add this one to it", partial(put, joining=there))]
            words += " Nets at one station are lifted as one catch, and their effort is added."
        Dialog(words, [*choices, ("Cancel", None)])

    def _put(self, board: DayBoard, code: str, gear: str, moving: Net | None, joining: Net | None = None) -> None:
        nets = moving.count if moving else 1
        joined_set = joining.latest if joining and isinstance(joining.latest, NetSet) else None
        if joining:
            nets += joining.count

        def save(boat_at: Position | None) -> None:
            with self.store.database.writing():
                if moving:
                    pull_net(self.store, moving, board.day)
                if joined_set:
                    self.store.edit(joined_set, nets=nets)
                else:
                    set_net(self.store, board, code, gear, nets, moving=moving, boat_at=boat_at)
            self._finish()

        if self._stores_position and not joined_set:
            locate_set(self.app, board, code, gear, save, moving)
        else:
            save(None)

    def _finish(self) -> None:
        self.app.close_screen()
        self._then()
