"""Following a rotation in the boat, and departing from it."""

from datetime import UTC, datetime, timedelta

import pytest

from netlift.forms.day_board import day_board
from netlift.records import Lift, NetSet, Station
from netlift_app.net_work import pull_net, set_net
from netlift_server.netting_plan.rotation import Rotation, rotate
from netlift_server.netting_plan.saving import save_rotation
from tests.support.records import add_survey

START = datetime.now(UTC).date() - timedelta(3)


class Crew:
    """One net, planned for three nights at each of stations 1 to 3. Days count from the start."""

    def __init__(self, store):
        self.store, self.survey = store, add_survey(store)
        stations = store.add_all(Station(survey=self.survey.id, code=code) for code in "1239")
        store.add_all(rotate(stations[:3], Rotation(START, {"": 1}, nights=3, rounds=1, boats=("Heron",))))

    def board(self, day):
        return day_board(self.store, self.survey.id, START + timedelta(day))

    def put(self, day, station):
        board = self.board(day)
        moving = board.nets[0] if board.nets else None
        if moving:
            pull_net(self.store, moving, board.day)
        return set_net(self.store, board, station, "", moving=moving)

    def asked(self, day):
        board = self.board(day)
        moves = [f"{move.net.station} to {move.to.station if move.to else 'shore'}" for move in board.moves]
        return [*(f"set {each.station}" for each in board.planned), *moves]


@pytest.fixture
def crew(tablet):
    return Crew(tablet.store)


CASES = {
    "not begun": ({}, {-1: [], 0: ["set 1"], 2: ["set 1"], 3: ["set 2"], 9: []}),
    "on time": ({0: "1", 3: "2", 6: "3"}, {2: [], 3: [], 8: [], 9: ["3 to shore"]}),
    "not moved": ({0: "1"}, {3: ["1 to 2"], 5: ["1 to 2"], 6: ["1 to 3"]}),
    "late": ({0: "1", 5: "2"}, {5: [], 6: ["2 to 3"]}),
    "early": ({0: "1", 2: "2"}, {3: [], 6: ["2 to 3"]}),
    "elsewhere": ({0: "1", 3: "9"}, {3: [], 5: [], 6: ["9 to 3"]}),
}


@pytest.mark.parametrize(("done", "asked"), CASES.values(), ids=CASES)
def test_what_the_plan_asks_after_each_departure(crew, done, asked):
    for day, station in done.items():
        crew.put(day, station)
    assert {day: crew.asked(day) for day in asked} == asked


def test_a_station_netted_with_no_set_recorded_is_not_asked_for_when_the_net_leaves(crew):
    crew.store.add(Lift(survey=crew.survey.id, day=START + timedelta(1), station="1"))
    assert (crew.asked(1), crew.asked(3)) == ([], ["1 to 2"])
    crew.store.add(Lift(survey=crew.survey.id, day=START + timedelta(2), station="1", net_pulled=True))
    assert crew.asked(2) == []


def test_a_set_made_by_two_boats_while_the_office_plans_again_is_one_net(crew):
    planned = crew.board(0).planned[0]
    before_any_synced = crew.store.heads(planned.id)
    save_rotation(crew.store, crew.survey.id, [], START)
    for _ in range(2):
        crew.store.edit(planned, before_any_synced, planned=False)
    assert [(net.station, net.count) for net in crew.board(1).nets] == [("1", 1)]


def test_the_planned_move_is_offered_first(drive, tablet, crew):
    crew.put(0, "1")
    app = drive(tablet)
    app.tap("Long Lake")
    assert "Heron: Move to 2 after lifting" in app.words()
    lift = tablet.store.add(Lift(survey=crew.survey.id, day=START + timedelta(3), station="1"))
    from netlift_app.ui.screens.lift_steps import finish_lift  # only once the driver has set Kivy up

    finish_lift(app.app, lift.id, lambda: None)
    app.settle()
    assert "The plan moves the net to station 2." in app.words()
    app.tap("Move it", "Station 2, as planned")
    sets = tablet.store.every(NetSet, crew.survey.id)
    assert [(each.station, each.planned) for each in sets] == [("1", False), ("2", False), ("3", True)]
    assert [net.station for net in crew.board(3).nets] == ["2"]


def test_setting_a_net_where_one_is_due_to_move_asks_whether_it_is_that_net(drive, tablet, crew):
    crew.put(0, "1")
    app = drive(tablet)
    app.tap("Long Lake", "Set a net", "station 2")
    assert "The plan moves the net at station 1 to station 2." in app.words()
    assert "record the lift at station 1 first" in app.words()
    app.tap("It is that net, moved with no lift")
    assert [net.station for net in crew.board(3).nets] == ["2"]


def test_a_dashed_pin_makes_its_set_or_its_move(drive, tablet, crew):
    for number, station in enumerate(tablet.store.plan(crew.survey.id).stations):
        tablet.store.edit(station, latitude=44 + number / 100, longitude=-85)
    tablet.store.add(NetSet(survey=crew.survey.id, day=START + timedelta(3), station="9", planned=True))
    crew.put(0, "1")
    app = drive(tablet)
    app.tap("Long Lake", "map 9 to set", "Set it", "map 2 to set", "Lift station 1 first", "back")
    app.tap("It was an empty lift", "map 2 to set", "Move it", "Station 2, as planned")
    assert [net.station for net in crew.board(3).nets] == ["2", "9"]
    assert [(lift.station, lift.effort) for lift in tablet.store.lifts(crew.survey.id)] == [("1", 3)]


def test_a_net_that_two_boats_moved_to_different_stations_is_pointed_out(drive, tablet, crew):
    crew.put(0, "1")
    unsynced = crew.board(3)
    crew.put(3, "2")
    set_net(crew.store, unsynced, "9", "", moving=unsynced.nets[0])
    app = drive(tablet)
    app.tap("Long Lake")
    assert "One net of the plan is recorded at both station 2 and station 9." in app.words()
