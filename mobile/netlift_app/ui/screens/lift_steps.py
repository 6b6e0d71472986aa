"""The questions at the start and the finish of a lift: its effort, its readings, and what becomes of its net."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from netlift.analysis.nets import net_at
from netlift.errors import RecordError
from netlift.forms.day_board import DayBoard, day_board
from netlift.forms.describing import describe
from netlift.forms.form import Form
from netlift.forms.inputs import NUMBER, Input
from netlift.records import Lift, NetSet
from netlift.records.days import day_label
from netlift.records.effort import effort_in_words
from netlift.records.fields import unit_field
from netlift.records.units import effort_name
from netlift_app.net_work import draft_lift, pull_net, readings_wanted
from netlift_app.ui.screens.base import AppInterface
from netlift_app.ui.screens.forms import FormScreen
from netlift_app.ui.screens.set_net import SetNetScreen
from netlift_app.ui.widgets.lists import Choices, Dialog, row_button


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
