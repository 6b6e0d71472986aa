import pytest

from netlift.errors import DamagedDatabaseError
from netlift_app.copies import COPIES_KEPT, copies_of, take_copy
from netlift_app.reserve import release_reserve
from tests.support.records import add_lift, add_survey, fish


def test_copies_rotate_and_only_when_something_has_changed(tablet):
    survey = add_survey(tablet.store)
    for day in range(1, 8):
        add_lift(tablet.store, survey, day, 1)
        take_copy(tablet.store)
        take_copy(tablet.store)
    assert [copy.stem for copy in copies_of(tablet.database.path)] == [
        f"copy-{n}" for n in range(7, 7 - COPIES_KEPT, -1)
    ]


def test_a_copy_never_uses_up_the_room_that_the_reserve_gave(tablet):
    add_lift(tablet.store, add_survey(tablet.store), 1, 1)
    release_reserve(tablet.home)
    take_copy(tablet.store)
    assert copies_of(tablet.database.path) == []


@pytest.mark.parametrize("rubbish", [b"", b"rubbish" * 999])
def test_a_damaged_database_is_set_aside_and_the_newest_sound_copy_takes_over(tablet, new_tablet, drive, rubbish):
    survey = add_survey(tablet.store)
    for count in (5, 7):
        add_lift(tablet.store, survey, count, count)
        take_copy(tablet.store)
    tablet.close()
    copies_of(tablet.database.path)[0].write_bytes(b"also damaged" * 99)
    tablet.database.path.write_bytes(rubbish)
    reopened = new_tablet("tablet")
    assert fish(reopened.store) == 5
    assert [path.read_bytes() for path in tablet.home.glob("tablet-damaged-*.db")] == [rubbish]
    assert "was damaged" in drive(reopened).dialog.words


def test_damage_never_pushes_a_sound_copy_out_and_readable_taps_are_saved(tablet, new_tablet):
    survey = add_survey(tablet.store)
    add_lift(tablet.store, survey, 1, 5)
    take_copy(tablet.store)
    add_lift(tablet.store, survey, 2, 7)
    (page,) = tablet.database.query("SELECT rootpage FROM sqlite_master WHERE name = 'records_by_lift'")[0]
    tablet.close()
    with tablet.database.path.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)
    reopened = new_tablet("tablet")
    with pytest.raises(DamagedDatabaseError):
        take_copy(reopened.store)
    assert len(copies_of(tablet.database.path)) == 1
    reopened.recover()
    assert fish(reopened.store) == 12
