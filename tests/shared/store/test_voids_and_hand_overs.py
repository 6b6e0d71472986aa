import pytest

from netlift.errors import NetliftError
from netlift.records import Lift
from netlift.sync.handover import take_handover, write_handover
from netlift.sync.wire import BATCH_CHANGES
from netlift_server.review import review_items
from tests.support.records import add_lift, add_survey


def test_a_lifts_count_of_fish_leaves_voided_entries_out(store):
    lift = add_lift(store, add_survey(store), 1, 20, 1, 7)
    store.edit(store.entries(lift.id)[0], void=True)
    assert store.fish_in(lift.id) == 8


def test_a_lift_voided_with_all_its_entries_in_sight_needs_no_review(store):
    survey = add_survey(store)
    lift = add_lift(store, survey, 1, 20, 7)
    store.edit(store.get(Lift, lift.id), void=True)
    assert review_items(store, store.season(survey.id)) == []


def test_a_long_hand_over_file_that_is_cut_short_adds_nothing(store, tablet, tmp_path):
    survey, path = add_survey(tablet.store), tmp_path / "boat.netlift"
    add_lift(tablet.store, survey, 1, *range(1, BATCH_CHANGES + 200))
    write_handover(tablet.store, path, [survey.id])
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(NetliftError, match="Nothing was taken"):
        take_handover(path, store.log.receive)
    assert store.surveys() == []
