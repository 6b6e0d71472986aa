"""A hand-over file holds a change with a value of the wrong type, and the good copy of that change comes later."""

import json

import pytest

from netlift.sync.handover import write_changes
from netlift_app.copies import take_copy
from netlift_app.sync.client import sync
from tests.shared.store.test_merging import changes_of
from tests.support.records import add_lift, add_survey, all_records, fish, recaptures

FISH = 7 + 20
# To Python, 7.0 equals 7 and 1 equals True, so those two copies look like duplicates of the good ones.
DAMAGE = [
    ("catch", {"count": "7"}),
    ("catch", {"count": 7.0}),
    ("catch", {"recaptured": 1}),
    ("catch", {"lift": 5, "length": "long"}),
    ("lift", {"day": []}),
    ("species", {"code": 3}),
    ("survey", {"name": None}),
]


@pytest.fixture
def north(new_tablet):
    boat = new_tablet("north")
    add_lift(boat.store, add_survey(boat.store), 1, recaptures(7), 20)
    return boat


@pytest.fixture
def take(tmp_path):
    def take_file(boat, changes):
        write_changes(tmp_path / "swap", "North", map(json.dumps, changes))
        return boat.take_over(tmp_path / "swap")

    return take_file


def damaged(changes, kind="catch", **fields):
    """With these values in the first change of this kind."""
    first = next(each for each in changes if each["kind"] == kind)
    return [each | {"fields": each["fields"] | fields} if each is first else each for each in changes]


def unreadable(boat):
    (survey,) = boat.store.surveys()
    return boat.store.season(survey.id).unreadable


def assert_mended(boat, source):
    assert (fish(boat.store), unreadable(boat), boat.outbox.refused()) == (FISH, 0, [])
    assert all_records(boat.store) == all_records(source.store)


@pytest.mark.parametrize(("kind", "fields"), DAMAGE)
def test_a_good_file_mends_a_bad_one_which_cannot_come_back(north, tablet, take, kind, fields):
    good = changes_of(north.store)
    bad = damaged(good, kind, **fields)
    take(tablet, bad)
    assert unreadable(tablet) == 1
    receipt = take(tablet, good)
    assert (receipt.stored, receipt.refusals) == (1, {})
    assert_mended(tablet, north)
    assert (take(tablet, bad).stored, take(tablet, good).stored) == (0, 0)
    assert_mended(tablet, north)
    assert tablet.outbox.count() == len(good)


def test_a_bad_copy_that_is_passed_on_first_gives_way_everywhere(server, north, tablet, new_tablet, take, tmp_path):
    third = new_tablet("third")
    take(tablet, damaged(changes_of(north.store), count="7"))
    tablet.hand_over(tmp_path / "passed-on")
    third.take_over(tmp_path / "passed-on")
    north.take_over(tmp_path / "passed-on")
    assert sync(server.pair(tablet)).refused == 1
    assert (fish(tablet.store), unreadable(tablet)) == (20, 1)
    sync(server.pair(north))
    for boat in (tablet, server.pair(third)):
        report = sync(boat)
        assert (report.received, report.refused, report.waiting) == (1, 0, 0)
        assert_mended(boat, north)
    with server.store() as office:
        assert (fish(office), all_records(office)) == (FISH, all_records(north.store))


def test_a_good_copy_that_an_earlier_release_turned_away_is_fetched_again(server, north, tablet, take):
    take(tablet, damaged(changes_of(north.store), count="7"))
    sync(server.pair(tablet))
    sync(server.pair(north))
    # Release 1 moved its cursor past the good copy, and saved nothing but these two keys.
    place = north.database.setting("place")
    tablet.database.set_setting("place", {"checkpoint": place["checkpoint"], "cursors": place["cursors"]})
    sync(tablet)
    assert_mended(tablet, north)


def test_a_later_releases_change_is_mended_kept_and_passed_on(north, tablet, new_tablet, take, tmp_path):
    readable = changes_of(north.store)
    later = damaged(readable, fate="relocated", girth=80)
    later.append(later[-1] | {"id": "photo", "record": "photo", "kind": "photo"})
    take(tablet, damaged(later, count="7"))
    assert take(tablet, later).stored == 1
    for other in (damaged(later, count="7"), damaged(later, fate=3), readable):
        assert take(tablet, other).stored == 0
    tablet.hand_over(tmp_path / "passed-on")
    third = new_tablet("third")
    third.take_over(tmp_path / "passed-on")
    assert {each["id"]: each for each in changes_of(third.store)} == {each["id"]: each for each in later}


def test_no_file_replaces_what_the_server_holds(north, tablet, take):
    later = damaged(changes_of(north.store), fate="relocated")
    take(tablet, later)
    tablet.outbox.mark_sent(each["id"] for each in later)
    assert take(tablet, damaged(later, fate="released_marked")).stored == 0


@pytest.mark.parametrize("has_copy", [True, False])
def test_a_recovered_tablet_has_the_good_copy(north, tablet, take, has_copy):
    good = changes_of(north.store)
    take(tablet, damaged(good, count="7"))
    if has_copy:
        take_copy(tablet.store)
    take(tablet, good)
    tablet.recover()
    assert_mended(tablet, north)
    assert "could not be read" not in tablet.recovery_notice
