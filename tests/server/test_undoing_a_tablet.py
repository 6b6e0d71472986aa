"""Who sent each change, and undoing what one tablet sent."""

import gzip
import io
import json
from unittest import mock

import pytest

from netlift.records.codes import derived_id, new_id
from netlift_server import cli
from netlift_server.access import tablets
from netlift_server.moving import merge_surveys, move
from tests.shared.store.test_merging import changes_of
from tests.support.records import add_survey, fish

MORNING, NOON, EVENING = "2026-05-06T08:00:00Z", "2026-05-06T12:00:00Z", "2026-05-06T18:00:00Z"


class Boat:
    def __init__(self, office, name):
        database = office.store.database
        paired, self.token = tablets.redeem_code(database, tablets.new_code(database, name), "")
        self.office, self.name, self.page = office, name, f"/tablets/{paired.id}"

    def change(self, record, kind="catch", by=None, **fields):
        where = {"kind": kind, "record": record, "survey": "s", "parents": self.office.store.heads(record)}
        return {"id": new_id(), **where, "fields": fields, "by": by or self.name, "at": "1999-01-01T00:00:00Z"}

    def send(self, at, record, kind="catch", **fields):
        change = self.change(record, kind, **fields)
        with mock.patch("netlift_server.senders.timestamp", return_value=at):
            assert self.office.sync(self.token, changes=[change]).json["answers"] == [{"status": "stored"}]
        return change

    def preview(self, since):
        return self.office.open(self.page).press("Preview", since=since)

    def undo(self, since):
        assert "Undone, in" in self.preview(since).press("Undo these").text

    def reverse(self):
        self.office.open(self.page)
        address = self.office.html.split('">Reverse</a>')[0].rsplit('href="', 1)[1]
        assert "is reversed" in self.office.open(address).press("Reverse the undo").text


@pytest.fixture
def north(office):
    boat = Boat(office, "North")
    boat.send(MORNING, "s", "survey", name="Long Lake")
    boat.send(MORNING, "early", "lift", day="2026-05-06")
    boat.send(MORNING, "a", lift="early", species="Bluegill", count=100)
    return boat


@pytest.fixture
def south(office):
    return Boat(office, "South")


def test_the_history_shows_the_real_sender_beside_the_signature(office, north, south, tmp_path):
    forged = north.send(NOON, "a", by="Editor", count=1)
    assert forged in office.sync(south.token, changes=[]).json["changes"]
    office.sync(south.token, changes=[forged])
    assert "Editor 1999-01-01 00:00:00 Tablet North, by sync 2026-05-06 12:00:00" in office.open("/records/a").text
    assert "Tablet South" not in office.text

    def handover(count):
        lines = [{"format": "netlift-handover", "version": 1}, south.change("a", count=count)]
        return gzip.compress("".join(json.dumps(line) + "\n" for line in lines).encode())

    office.press("Save", count="2")
    office.client.post("/handover", data={"csrf_token": office.csrf(), "file": (io.BytesIO(handover(3)), "f")})
    (tmp_path / "f").write_bytes(handover(4))
    assert cli.main(["handover-in", str(tmp_path / "f"), "--data", str(office.folder)]) == 0
    office.store.edit(office.store.find("a"), count=5)
    office.open("/records/a")
    for words in ("Account Editor 20", "Account Editor, in a hand-over file", "command handover-in", "Not recorded"):
        assert office.text.count(words) == 1, words


def test_an_undo_takes_back_additions_edits_and_voids_and_can_be_reversed_and_repeated(office, north):
    north.send(MORNING, "b", lift="early", species="Bluegill", count=20)
    north.send(NOON, "a", count=1, recaptured=True)
    north.send(NOON, "b", void=True)
    north.send(EVENING, "late", "lift", day="2026-05-07")
    north.send(EVENING, "c", lift="late", species="Bluegill", count=7)
    assert "4 records : it takes out 7 fish, and brings back 119" in north.preview("2026-05-06 12:00").text
    for _ in range(2):
        assert fish(office.store) == 8
        north.undo("2026-05-06 12:00")
        assert fish(office.store) == 120
        assert not office.store.find("a").recaptured
        assert office.store.find("late").void
        assert "nothing to change" in north.preview(NOON).text
        north.reverse()
    assert fish(office.store) == 8


def test_undos_from_two_times_add_up_and_reverse_in_turn(office, north):
    north.send(NOON, "a", count=50)
    north.send(EVENING, "a", count=1)
    north.undo(EVENING)
    assert fish(office.store) == 50
    north.undo(NOON)
    assert fish(office.store) == 100
    assert "nothing to change" in north.preview(EVENING).text
    north.reverse()
    assert fish(office.store) == 50
    north.reverse()
    assert fish(office.store) == 1


def test_what_others_changed_since_stays_and_a_measure_keeps_its_unit(office, north, south):
    north.send(MORNING, "early", "lift", depth=10, depth_unit="ft")
    north.send(NOON, "early", "lift", depth=4, depth_unit="m", crew="Wrong")
    south.send(NOON, "early", "lift", secchi_depth=2, depth_unit="m")
    north.send(NOON, "a", count=1, species="Perch")
    south.send(NOON, "a", count=90)
    north.send(NOON, "b", lift="early", species="Bluegill", count=5)
    south.send(NOON, "b", count=6)
    assert north.preview(NOON).text.count("Someone else has changed it since") == 3
    north.undo(NOON)
    lift, entry = office.store.find("early"), office.store.find("a")
    assert (lift.depth, lift.depth_unit, lift.crew) == (4, "m", "")
    assert (entry.species, entry.count, fish(office.store)) == ("Bluegill", 90, 96)


def test_another_boats_fish_keep_their_lift_species_and_survey(office, north, south):
    perch, pike = (derived_id("s", "species", code) for code in ("perch", "pike"))
    north.send(NOON, perch, "species", code="Perch")
    north.send(NOON, pike, "species", code="Pike")
    south.send(NOON, "b", lift="early", species="Perch", count=30)
    north.undo(MORNING)
    assert fish(office.store) == 30
    assert [species.code for species in office.store.plan("s").species] == ["Perch"]


def test_fish_are_not_moved_back_into_a_lift_that_is_now_void(office, north, south):
    south.send(NOON, "other", "lift", day="2026-05-07")
    north.send(NOON, "a", lift="other")
    south.send(NOON, "early", "lift", void=True)
    assert "its fish would be lost" in north.preview(NOON).text
    assert "nothing to change" in office.text


def test_a_rename_stays_once_others_have_used_the_new_code(office, north, south):
    old, new = (derived_id("s", "species", code) for code in ("bluegill", "blg"))
    north.send(MORNING, old, "species", code="Bluegill")
    north.send(NOON, new, "species", code="BLG")
    north.send(NOON, old, "species", renamed_to="BLG")
    assert "2 records" in north.preview(NOON).text
    south.send(NOON, "b", lift="early", species="BLG")
    assert "nothing to change" in north.preview(NOON).text


def test_changes_passed_on_from_another_boat_are_named_and_stay_unless_ticked(office, north):
    north.send(NOON, "b", by="South", lift="early", species="Bluegill", count=30)
    north.undo(MORNING)
    assert fish(office.store) == 30
    north.preview(NOON).tick("1 change signed South").press("Preview again").press("Undo these")
    assert fish(office.store) == 0


def test_only_what_was_previewed_is_saved(office, north):
    north.send(NOON, "a", count=1)
    north.preview(NOON)
    north.send(EVENING, "b", lift="early", species="Bluegill", count=5)
    assert "nothing was saved" in office.press("Undo these").text
    assert fish(office.store) == 6
    assert "Give the time in UTC" in north.preview("noon").text


def test_moved_copies_that_a_tablet_brings_back_to_a_restored_server_are_not_its_work(office, north, tablet):
    lost_server = tablet.store.signed_by("Editor")
    lost_server.log.receive(changes_of(office.store), check_fields=False)
    elk = add_survey(lost_server, "Elk")
    merge_surveys(lost_server, lost_server.find("s"), elk)
    with mock.patch("netlift_server.senders.timestamp", return_value=NOON):
        office.sync(north.token, changes=changes_of(lost_server))
    assert fish(office.store, "Elk") == 100
    preview = north.preview(NOON).text
    assert "There is nothing to change" in preview
    assert "It was moved here from another survey" in preview


def test_a_lift_that_was_moved_stays_with_its_fish(office, north, south):
    store = office.store
    south.send(NOON, "b", lift="early", species="Bluegill", count=20)
    north.send(NOON, "late", "lift", day="2026-05-07")
    north.send(NOON, "c", lift="late", species="Bluegill", count=7)
    move(store, store.find("s"), [store.find("early")], add_survey(store, "Elk"))
    preview = north.preview(MORNING).text
    assert "it takes out 7 fish" in preview
    assert "It was moved to another survey" in preview
    north.undo(MORNING)
    assert (fish(store), fish(store, "Elk")) == (0, 120)
    south.undo(MORNING)  # it only added an entry to another boat's lift
    assert fish(store, "Elk") == 100
