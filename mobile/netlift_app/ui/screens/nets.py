"""What the crew can do to a net without lifting it: move it, pull it, or make a planned set."""

from collections.abc import Callable
from functools import partial

from netlift.analysis.nets import Net
from netlift.forms.day_board import DayBoard
from netlift.records import NetSet
from netlift.records.outline import Position
from netlift_app.net_words import planned_move_in_words, with_no_lift
from netlift_app.net_work import pull_net, set_net
from netlift_app.ui.screens.base import AppInterface
from netlift_app.ui.screens.forms import edit_record
from netlift_app.ui.screens.set_net import SetNetScreen
from netlift_app.ui.screens.set_position import locate_set
from netlift_app.ui.widgets.buttons import Action
from netlift_app.ui.widgets.lists import Choices, Dialog


def _move_choice(app: AppInterface, board: DayBoard, net: Net) -> tuple[str, Action]:
    words = f"Move it{with_no_lift(board, net)}"
    return words, lambda: app.show(SetNetScreen(app, board.plan.survey.id, board.day, net))


def net_choices(app: AppInterface, board: DayBoard, net: Net) -> Choices:
    def pull() -> None:
        pull_net(app.tablet.store, net, board.day)
        app.screen.refresh()

    choices: Choices = [_move_choice(app, board, net), (f"Pull it{with_no_lift(board, net)}", pull)]
    if net.net_set:
        choices.append(("Correct its set", partial(edit_record, app, net.net_set)))
    return choices


def make_planned_set(app: AppInterface, board: DayBoard, planned: NetSet) -> None:
    def save(boat_at: Position | None) -> None:
        set_net(app.tablet.store, board, planned.station, planned.gear, boat_at=boat_at)
        app.screen.refresh()

    locate_set(app, board, planned.station, planned.gear, save)


def offer_planned_set(
    app: AppInterface, board: DayBoard, planned: NetSet, start_lift: Callable[[str, str], None]
) -> None:
    """`start_lift` takes a station and a gear."""
    choices: Choices = []
    if net := board.net_due_at(planned):
        words = planned_move_in_words(net, planned.station)
        if net in board.to_lift:
            choices.append((f"Lift station {net.station} first", partial(start_lift, net.station, net.gear)))
        choices.append(_move_choice(app, board, net))
    else:
        words = f"A set is planned at station {planned.station}."
        choices.append(("Set it", partial(make_planned_set, app, board, planned)))
    choices.append(("Correct the planned set", partial(edit_record, app, planned)))
    Dialog(words, [*choices, ("Cancel", None)], "plain")
