"""The tally of a lift counts a tagged fish as the estimates do, however it was entered."""

import pytest

from netlift.forms.treatments import Treatment
from netlift.records.netting import RELEASED_UNMARKED
from netlift_app.expectations import expectations_for
from netlift_app.keyboard_lines import take_line
from netlift_app.questions import about_entry
from netlift_app.recording import Recorder
from tests.support.records import add_lift, add_survey

HEX, DECIMAL = "3DD.003BD5A1F2", "989.001003856370"


def by_keyboard(recorder, tag):
    return take_line(recorder, tag, None, is_recapture=False)[0]


def by_touch(recorder, tag):
    catch = recorder.store.add(recorder.draft(tag=tag))
    recorder.reload()
    return catch


either_way = pytest.mark.parametrize("enter", [by_keyboard, by_touch])


def next_lift(store, number, station="2"):
    """After one tagged fish and five clipped ones at station 1 on day 1."""
    survey = add_survey(store)
    add_lift(store, survey, 1, {"tag": HEX}, 5)
    return Recorder(store, add_lift(store, survey, number, station=station).id)


@either_way
def test_a_tag_of_an_earlier_day_is_a_recapture_in_any_spelling(tablet, enter):
    recorder = next_lift(tablet.store, 2)
    enter(recorder, DECIMAL)
    assert (recorder.lift_totals().recaptured, recorder.lift_totals().unmarked) == (1, 0)
    assert len(tablet.store.tag_history(DECIMAL)) == 2
    recorder.undo()
    assert recorder.lift_totals().caught == 0


@either_way
def test_a_tag_read_under_release_unmarked_is_a_mark(tablet, enter):
    recorder = next_lift(tablet.store, 2)
    recorder.choose(treatment=Treatment(RELEASED_UNMARKED))
    enter(recorder, "A1234")
    assert recorder.lift_totals().marked == 1


@either_way
@pytest.mark.parametrize("station", ["0", "2"])
def test_a_tag_of_another_lift_that_day_counts_once_and_the_crew_is_told(tablet, enter, station):
    recorder = next_lift(tablet.store, 1, station)
    catch = enter(recorder, DECIMAL)
    assert "counts once" in about_entry(catch, recorder)
    lifts = tablet.store.lifts(recorder.lift.survey)
    assert sum(Recorder(tablet.store, lift.id).lift_totals().caught for lift in lifts) == 6


def test_fish_marked_in_another_lift_that_day_can_be_recaptured(tablet):
    recorder = next_lift(tablet.store, 1)
    recorder.expect(expectations_for(tablet.store.season(recorder.lift.survey), recorder.lift))
    assert about_entry(recorder.record(mark="", count=6), recorder) == ""
    assert "more Bluegill recaptures" in about_entry(recorder.record(mark=""), recorder)
