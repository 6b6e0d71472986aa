"""The crew's steps around a lift: starting and finishing it, and setting, moving and pulling its net."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from kivy.uix.widget import Widget

from netlift.analysis.nets import Net, net_at
from netlift.errors import RecordError
from netlift.forms.day_board import DayBoard, day_board
from netlift.forms.describing import describe
from netlift.forms.form import Form, add_what_it_names, blank_record
from netlift.forms.inputs import NUMBER, Input
from netlift.forms.lift_drafts import can_be_set, gears_in_use, usual_gear
from netlift.records import Lift, NetSet, Station
from netlift.records.days import Day, day_label
from netlift.records.effort import effort_in_words
from netlift.records.fields import unit_field
from netlift.records.outline import Position
from netlift.records.units import effort_name
from netlift.wording import counted
from netlift_app.net_work import draft_lift, intended_position, is_happening_now, pull_net, readings_wanted, set_net
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.forms import FormScreen, edit_record
from netlift_app.ui.screens.set_position import NearestStationButton, locate_set
from netlift_app.ui.widgets.buttons import Action, TapButton
from netlift_app.ui.widgets.lists import Choices, Dialog, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph


def start_lift(app: AppInterface, board: DayBoard, station: str, gear: str, tally: Callable[[Lift], None]) -> None:
    """Store a new lift and pass it to `tally`. The crew is asked first only if its effort would be a guess."""
    draft = draft_lift(board, station, gear)
    lift, net = draft.lift, net_at(board.nets, station, gear)

    def begin(chosen: Lift) -> None:
        tally(app.tablet.store.add(chosen))

    def save_typed(typed: dict[str, str]) -> None:
        effort = spec.read(typed["effort"], "UTC")
        if effort is None:
            raise RecordError(f"Give the effort in {units}. It can be corrected later.", "effort")
        saved = app.tablet.store.add(replace(lift, effort=effort, set_at=None))
        app.close_screen()
        tally(saved)

    def ask_effort() -> None:
        texts = {"effort": "1"} if lift.effort_unit == "haul" else {}
        app.show(FormScreen(app, f"{gear or 'Net'} at station {station}", [spec], texts, save_typed, verb="Start"))

    units = f"{effort_name(lift.effort_unit)}s"
    spec = Input("effort", f"Effort ({units})", NUMBER)
    if draft.effort_unknown:
        ask_effort()
    elif draft.effort_in_doubt and net:
        choices: Choices = [(f"Yes: {effort_in_words(lift.effort, lift.effort_unit)}", partial(begin, lift))]
        if not lift.effort_unit:
            choices.append(("No: it fished one night", partial(begin, replace(lift, effort=net.count, set_at=None))))
        done = "set" if isinstance(net.latest, NetSet) else "lift"
        Dialog(
            f"The last record of station {station} is the {done} of {day_label(net.latest.day)}. "
            "Has the net fished since then, with no other lift?",
            [*choices, ("Type the effort", ask_effort), ("Cancel", None)],
        )
    else:
        begin(lift)


def finish_lift(app: AppInterface, lift_id: str, leave: Callable[[], object]) -> None:
    """Ask for the readings that the plan wants, and what becomes of the net. Then call `leave`, unless cancelled."""
    lift = app.tablet.store.get(Lift, lift_id)
    ask_about_net = partial(_ask_about_net, app, lift_id, leave)
    if readings_wanted(app.tablet.store.plan(lift.survey), lift):
        ask_readings(app, lift, ask_about_net)
    else:
        ask_about_net()


def ask_readings(app: AppInterface, lift: Lift, then: Callable[[], object] = lambda: None) -> None:
    store = app.tablet.store
    form, seen = Form(lift, store.plan(lift.survey)), store.heads(lift.id)
    wanted = readings_wanted(form.plan, lift)
    names = {*wanted, *(unit_field(Lift, name) for name in wanted)}

    def go_on() -> None:
        app.close_screen()
        then()

    def save(typed: dict[str, str]) -> None:
        form.save(store, typed, seen=seen)
        go_on()

    inputs = [each for each in form.inputs if each.name in names]
    skip = row_button("Not measured", go_on)
    app.show(FormScreen(app, f"Readings: {describe(lift)}", inputs, form.texts(), save, extras=[skip]))


def _ask_about_net(app: AppInterface, lift_id: str, leave: Callable[[], object]) -> None:
    store = app.tablet.store
    lift = store.get(Lift, lift_id)
    board = day_board(store, lift.survey, lift.day)
    net = board.net_left_by(lift)
    if net is None:
        leave()
        return

    def pull() -> None:
        pull_net(store, net, board.day)
        leave()

    words = f"{describe(lift)}: {store.fish_in(lift.id):,} fish in {effort_in_words(lift.effort, lift.effort_unit)}."
    stay = ("Leave it fishing", leave)
    move = ("Move it", lambda: app.show(SetNetScreen(app, lift.survey, board.day, net, leave)))
    take_out = ("Pull it", pull)
    choices: Choices = [stay, move, take_out]
    if due := board.move_due(net):
        words += f" The plan moves the net to station {due.to.station}." if due.to else " The plan ends here."
        choices = [move, stay, take_out] if due.to else [take_out, stay, move]
    Dialog(f"{words} What happens to the net?", [*choices, ("Cancel", None)])


def _with_no_lift(board: DayBoard, net: Net) -> str:
    return " with no lift" if net in board.to_lift else ""


def _move_choice(app: AppInterface, board: DayBoard, net: Net) -> tuple[str, Action]:
    words = f"Move it{_with_no_lift(board, net)}"
    return words, lambda: app.show(SetNetScreen(app, board.plan.survey.id, board.day, net))


def net_choices(app: AppInterface, board: DayBoard, net: Net) -> Choices:
    """What can be done to a net without lifting it."""

    def pull() -> None:
        pull_net(app.tablet.store, net, board.day)
        app.screen.refresh()

    choices: Choices = [_move_choice(app, board, net), (f"Pull it{_with_no_lift(board, net)}", pull)]
    if net.net_set:
        choices.append(("Correct its set", partial(edit_record, app, net.net_set)))
    return choices


def make_planned_set(app: AppInterface, board: DayBoard, planned: NetSet) -> None:
    def save(boat_at: Position | None) -> None:
        set_net(app.tablet.store, board, planned.station, planned.gear, boat_at=boat_at)
        app.screen.refresh()

    locate_set(app, board, planned.station, planned.gear, save)


def offer_planned_set(app: AppInterface, board: DayBoard, planned: NetSet, lift: Callable[[str, str], None]) -> None:
    """`lift` starts a lift, given its station and gear."""
    choices: Choices = []
    if net := board.net_due_at(planned):
        words = _planned_move_in_words(net, planned.station)
        if net in board.to_lift:
            choices.append((f"Lift station {net.station} first", partial(lift, net.station, net.gear)))
        choices.append(_move_choice(app, board, net))
    else:
        words = f"A set is planned at station {planned.station}."
        choices.append(("Set it", partial(make_planned_set, app, board, planned)))
    choices.append(("Correct the planned set", partial(edit_record, app, planned)))
    Dialog(words, [*choices, ("Cancel", None)], "plain")


def _planned_move_in_words(net: Net, station: str) -> str:
    return f"The plan moves the {net.gear or 'net'} at station {net.station} to station {station}."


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
        return row_button(f"Station {planned.station}, {when}", partial(self._chose, board, planned.station), tone="go")

    def _nearest_button(self, board: DayBoard) -> NearestStationButton | None:
        stations = {}
        for station in board.plan.stations:
            position = intended_position(board, station.code, self._gear_at(board, station.code), self._moving)
            is_being_left = self._moving is not None and self._moving.station == station.code
            if position and not is_being_left:
                stations[station.code] = position
        return NearestStationButton(self.app, board, stations, partial(self._chose, board)) if stations else None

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
            words, partial(self._chose, board, code), f"station {code}", tone=tone, largest=17 if taken else 26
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
            self._chose(board, station.code)

        self.app.show(FormScreen(self.app, "A new station", [Input("code", "Station code")], {}, save))

    def _chose(self, board: DayBoard, code: str) -> None:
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
        moved = (f"It is that net, moved{_with_no_lift(board, net)}", partial(self._put, board, code, net.gear, net))
        extra = ("It is an extra net", partial(self._put, board, code, gear, None))
        words = f"{_planned_move_in_words(net, code)} Which net is this?"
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
            choices = [("Add this one to it", partial(put, there))]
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
