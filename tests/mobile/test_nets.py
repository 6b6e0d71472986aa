"""Setting, lifting, moving and pulling nets, and the home screen, by touch."""

from datetime import UTC, datetime, timedelta

import pytest

from netlift.forms import day_board
from netlift.records import Gear, Lift, Mark, NetSet, Species, Station
from netlift_app.progress import progress_of
from tests.support.records import FIRST_DAY, add_lift, add_survey, day, recaptures

TODAY = (datetime.now(UTC).date() - FIRST_DAY).days + 1


@pytest.fixture
def survey(tablet):
    survey = add_survey(tablet.store)
    tablet.store.add_all(Station(survey=survey.id, code=code) for code in "123")
    tablet.store.add(Species(survey=survey.id, code="Bluegill"))
    return survey


def set_net(tablet, survey, nights_ago, station="1", **values):
    return tablet.store.add(NetSet(survey=survey.id, day=day(TODAY - nights_ago), station=station, **values))


def home(drive, tablet):
    app = drive(tablet)
    app.tap("Long Lake")
    return app


def stations_with_nets(tablet, survey):
    return [net.station for net in day_board.day_board(tablet.store, survey.id).nets]


def test_a_net_set_today_is_to_lift_after_midnight_and_its_nights_are_its_effort(drive, tablet, survey, monkeypatch):
    app = home(drive, tablet)
    app.tap("Set a net", "station 2")
    assert "Just set · 1" in app.words()
    monkeypatch.setattr(day_board, "now_at", lambda _: datetime.now(UTC) + timedelta(2))
    app.screen.on_new_day()
    app.settle()
    assert "To lift · 1" in app.words() and "2 nights out" in app.words()
    app.tap("station 2")
    assert [(lift.day, lift.effort) for lift in tablet.store.lifts(survey.id)] == [(day(TODAY + 2), 2)]


def test_nets_are_moved_and_pulled_with_no_lift(drive, tablet, survey):
    set_net(tablet, survey, 1)
    add_lift(tablet.store, survey, TODAY - 1, station="2")
    app = home(drive, tablet)
    app.tap("net 1", "Move it with no lift", "station 3", "net 2", "Pull it with no lift")
    assert stations_with_nets(tablet, survey) == ["3"]
    assert len(tablet.store.lifts(survey.id)) == 1


def test_a_second_net_at_a_station_doubles_the_effort(drive, tablet, survey):
    app = home(drive, tablet)
    app.tap("day before", "Set a net", "station 1", "Set a net", "station 1", "Add this one to it")
    app.tap("day after", "station 1")
    assert [lift.effort for lift in tablet.store.lifts(survey.id)] == [2]


@pytest.mark.parametrize(("answer", "effort"), [("Yes: 6 net-nights", 6), ("No: it fished one night", 1)])
def test_a_net_out_too_long_says_so_and_its_effort_is_asked(drive, tablet, survey, answer, effort):
    set_net(tablet, survey, 6)
    app = home(drive, tablet)
    assert "6 nights out: too long" in app.words()
    app.tap("station 1")
    assert tablet.store.lifts(survey.id) == []
    app.tap(answer)
    assert [lift.effort for lift in tablet.store.lifts(survey.id)] == [effort]


def test_electrofishing_asks_its_distance_and_leaves_no_net(drive, tablet, survey):
    tablet.store.add_all(
        [Gear(survey=survey.id, code="Boom", effort_unit="kilometre"), Gear(survey=survey.id, code="Fyke")]
    )
    app = home(drive, tablet)
    app.tap("station 1", "Boom")
    app.fill(effort="1.6")
    app.tap("save")
    assert [(lift.effort, lift.effort_unit) for lift in tablet.store.lifts(survey.id)] == [(1.6, "kilometre")]
    assert stations_with_nets(tablet, survey) == []


def test_a_planned_set_is_made_in_one_tap(drive, tablet, survey):
    set_net(tablet, survey, 1, planned=True, latitude=42.3)
    home(drive, tablet).tap("set 1")
    (made,) = tablet.store.every(NetSet, survey.id)
    assert (made.planned, made.day, made.latitude) == (False, day(TODAY), 42.3)


def test_finishing_asks_for_the_readings_and_then_about_the_net(drive, tablet, survey):
    tablet.store.edit(survey, asks_depth=True, asks_oxygen=True)
    lift = add_lift(tablet.store, survey, TODAY, 4)
    app, left = home(drive, tablet), []
    assert "readings missing" in app.words()
    from netlift_app.ui.screens.lift_steps import finish_lift  # only once the driver has set Kivy up

    finish_lift(app.app, lift.id, lambda: left.append(True))
    app.settle()
    app.fill(depth="6", oxygen="8.5")
    app.tap("save", "Move it", "station 3")
    saved = tablet.store.get(Lift, lift.id)
    assert (saved.depth, saved.depth_unit, saved.oxygen, saved.net_pulled) == (6, "ft", 8.5, True)
    assert (left, stations_with_nets(tablet, survey)) == ([True], ["3"])


def test_a_lift_moved_to_another_station_from_records_asks_about_its_marks(drive, tablet, survey):
    tablet.store.add_all(Mark(survey=survey.id, code=code, station=at) for code, at in (("LP", "1"), ("RP", "2")))
    lift = add_lift(tablet.store, survey, 1, {"count": 6, "mark_applied": "LP"})
    app = home(drive, tablet)
    app.tap("Records", "Station 1, 2026-05-01", "Correct its station, date or effort")
    app.fill(station="2")
    app.tap("save", "Change them to RP")
    assert [entry.mark_applied for entry in tablet.store.entries(lift.id)] == ["RP"]
    assert "Lift at 2" in app.words()


def test_the_target_is_not_plainly_reached_while_a_boat_is_silent(tablet, survey):
    store = tablet.store
    add_lift(store.signed_by("South boat"), survey, 1, 200)
    for number, (new, again) in enumerate([(160, 40), (128, 72), (102, 98), (82, 118), (66, 134)], 2):  # of 1,000 fish
        add_lift(store, survey, number, new, recaptures(again))
    add_lift(store, survey, 6, {"species": "Painted turtle"}, station="1")
    store.edit(store.plan(survey.id).find_species("Painted turtle"), count_only=True)
    (goal,) = progress_of(tablet, survey.id, day(6)).goals
    assert (goal.verdict, goal.is_met) == ("Target reached", True)
    tablet.database.set_setting("other_tablets", {"South boat": "2026-05-01T18:00:00Z"})
    progress = progress_of(tablet, survey.id, day(6))
    assert "South boat" in progress.shared_warnings[0]
    assert (progress.goals[0].verdict, progress.goals[0].is_met) == ("Precise, but see the warning", False)


def test_a_paper_sheets_day_outlasts_a_look_at_the_plan(drive, tablet, survey):
    app = home(drive, tablet)
    app.tap("day before", "day before", "Plan", "Estimates", "Today", "station 1")
    assert [lift.day for lift in tablet.store.lifts(survey.id)] == [day(TODAY - 2)]


@pytest.mark.parametrize("shocker", [{"gives_no_marks": True}, {"effort_unit": "hour"}])
def test_nets_do_not_turn_into_the_only_gear_that_has_a_name(drive, tablet, survey, shocker):
    set_net(tablet, survey, 1)
    tablet.store.add(Gear(survey=survey.id, code="Shocker", **shocker))
    app = home(drive, tablet)
    app.tap("net 1", "Move it with no lift", "station 2", "Set a net", "station 3", "station 1")
    assert "Shocker" in app.words()
    app.tap("A net")
    assert [each.gear for each in tablet.store.every(NetSet, survey.id)] == ["", "", ""]
    assert [(lift.gear, lift.effort_unit) for lift in tablet.store.lifts(survey.id)] == [("", "")]


def test_a_gear_that_gives_no_marks_is_not_assumed_for_the_first_net(drive, tablet, survey):
    tablet.store.add(Gear(survey=survey.id, code="Shocker", effort_unit="hour", gives_no_marks=True))
    home(drive, tablet).tap("Set a net", "station 1")
    assert [each.gear for each in tablet.store.every(NetSet, survey.id)] == [""]


@pytest.mark.parametrize(("answer", "effort"), [("Make it 2 net-nights", 2), ("Keep 1 net-night", 1)])
@pytest.mark.parametrize("way_in", [["Other station"], ["station 1", "lift"]])
def test_a_lift_given_its_station_on_the_form_is_offered_that_nets_effort(
    drive, tablet, survey, way_in, answer, effort
):
    set_net(tablet, survey, 1)
    set_net(tablet, survey, 2, station="2")
    app = home(drive, tablet)
    app.tap(*way_in)
    app.fill(station="2")
    app.tap("save", answer)
    assert [(lift.station, lift.effort) for lift in tablet.store.lifts(survey.id)] == [("2", effort)]


def test_an_effort_that_was_typed_is_not_questioned(drive, tablet, survey):
    set_net(tablet, survey, 2)
    app = home(drive, tablet)
    app.tap("Other station")
    app.fill(station="1", effort="3")
    app.tap("save")
    assert app.dialog is None
    assert [lift.effort for lift in tablet.store.lifts(survey.id)] == [3]


def test_spare_samples_in_one_class_do_not_fill_the_quota_of_another(drive, tablet, survey):
    store = tablet.store
    store.add(Species(survey=survey.id, code="Walleye", measuring="exact", age_structure="spine", age_quota=2))

    def sample(number, *lengths):
        fish = {"species": "Walleye", "length_unit": "in"}
        add_lift(store, survey, number, *(fish | {"length": each, "envelope": f"E-{each}"} for each in lengths))
        return progress_of(tablet, survey.id, day(number)).goals[-1]

    goal = sample(1, 15.1, 15.2, 15.3, 17.5)
    assert (goal.name, goal.figure, goal.precision, goal.share) == ("Walleye spine", "3", "of 4", 0.75)
    assert "Short: 1 at 17 in" in home(drive, tablet).words()
    assert sample(2, 17.6).is_met


def test_the_card_of_a_lift_whose_net_was_moved_does_not_say_only_that_it_was_pulled(drive, tablet, survey):
    set_net(tablet, survey, 1)
    app = home(drive, tablet)
    app.tap("station 1", "unmarked", "finish", "Move it", "station 3")
    assert "net moved or pulled" in app.words()
