"""What the app works out about a day's other lifts, with no window."""

from netlift.forms.day_board import day_board
from netlift_app.expectations import expectations_for
from netlift_app.questions import about_entry
from netlift_app.recording import Recorder
from tests.support.records import add_lift, add_survey, day, recaptures


def test_recaptures_in_the_days_other_lifts_use_up_the_marks_at_large(tablet):
    store = tablet.store
    survey = add_survey(store)
    add_lift(store, survey, 1, 5)
    add_lift(store, survey, 2, recaptures(4))
    lift = add_lift(store, survey, 2, station="2")
    recorder = Recorder(store, lift.id, expectations_for(store.season(survey.id), lift))
    assert about_entry(recorder.record(mark=""), recorder) == ""
    assert "than marks at large (1)" in about_entry(recorder.record(mark=""), recorder)


def test_a_net_that_was_pulled_is_not_still_out(tablet):
    store = tablet.store
    survey = add_survey(store)
    add_lift(store, survey, 1, station="1")
    add_lift(store, survey, 1, station="2")
    add_lift(store, survey, 1, station="3", net_pulled=True)
    add_lift(store, survey, 2, station="1")
    board = day_board(store, survey.id, day(2))
    assert [lift.station for lift in board.lifted] == ["1"]
    assert [net.station for net in board.to_lift] == ["2"]
    assert board.other_stations == ["3"]
