"""A long import lets boats sync between its pieces, and is all or nothing wherever it stops."""

import io
import threading
from contextlib import closing, contextmanager

import pytest

from netlift.errors import BusyDatabaseError, StorageError
from netlift.records import Lift
from netlift.store.database import Database
from netlift_server import cli, long_writes, tablet_undo
from netlift_server.access.tablets import all_tablets
from netlift_server.folder import open_store
from netlift_server.moving import move
from tests.support.records import add_lift, add_survey, day, fish, load

PIECE, SHEET_FISH, EARLIER_FISH = 10, 37, 5
ROWS = [f"2026-06-0{1 + number % 3},Bluegill,1,0,{100 + number}" for number in range(SHEET_FISH)]
SHEET = "\n".join(["date,species,caught,recaptures,length (mm)", *ROWS])
TURNS = 11  # the import, 3 lifts and 37 entries are five pieces: five turns queue them, one decides, five move them


class Killed(BaseException):
    """No handler catches it, so it leaves the database as the death of the process would."""


@pytest.fixture
def sheet(office, tmp_path, monkeypatch):
    monkeypatch.setattr(long_writes, "PIECE", PIECE)
    add_lift(office.store, add_survey(office.store), 1, EARLIER_FISH)
    (tmp_path / "long.csv").write_text(SHEET)
    return tmp_path / "long.csv"


def command(office, sheet, *options):
    folder = str(office.store.database.path.parent)
    return cli.main(["import", str(sheet), "--survey", "Long Lake", "--data", folder, *options])


def after_each_turn(patch, action):
    one_turn, turns = long_writes._one_turn, []

    @contextmanager
    def watched(store, write):
        with one_turn(store, write):
            yield
        turns.append(write)
        action(len(turns))

    patch.setattr(long_writes, "_one_turn", watched)


def fetched_fish(reply):
    return sum(change["fields"].get("count", 1) for change in reply["changes"] if change["kind"] == "catch")


def test_no_transaction_writes_more_than_a_piece(office, sheet, monkeypatch):
    writing, sizes = Database.writing, []

    @contextmanager
    def measured(database):
        with writing(database) as db:
            before = db["changes"].count if database.path == office.store.database.path else None
            yield db
            if before is not None:
                sizes.append(db["changes"].count - before)

    monkeypatch.setattr(Database, "writing", measured)
    assert (command(office, sheet), fish(office.store)) == (0, EARLIER_FISH + SHEET_FISH)
    office.open("/import").press("Undo")
    assert fish(office.store) == EARLIER_FISH
    upload = (io.BytesIO(SHEET.encode()), "long.csv")
    office.open("/import").press("Preview", file=upload, survey="Elk", kind="catch").press("Import")
    assert (fish(office.store, "Elk"), max(sizes)) == (SHEET_FISH, PIECE)
    assert not list(office.store.database.path.parent.glob("import-draft-*"))


def test_a_boat_syncs_between_the_pieces_and_gets_all_of_the_import_or_none(office, sheet, monkeypatch):
    token, survey = office.token(), office.store.survey_named("Long Lake")
    place, fetched, estimated = {}, [], []

    def sync(turn):
        lift = {"kind": "lift", "record": f"lift{turn}", "survey": survey.id, "fields": {"day": str(day(turn + 1))}}
        reply = office.sync(token, changes=[{"id": f"change{turn}", "parents": [], **lift}], **place).json
        assert (reply["answers"], reply["more"]) == ([{"status": "stored"}], False)
        place.update(checkpoint=reply["checkpoint"], cursors=reply["cursors"])
        fetched.append(fetched_fish(reply))
        estimated.append(survey.id in reply["estimates"])

    after_each_turn(monkeypatch, sync)
    assert command(office, sheet) == 0
    assert fetched == [EARLIER_FISH, *[0] * (TURNS - 2), SHEET_FISH]
    assert estimated == [True] * 5 + [False] * 5 + [True]
    assert len(office.store.lifts(survey.id)) == 1 + 3 + TURNS


@pytest.mark.parametrize("last_turn", [5, 6, 10])
def test_a_killed_import_is_absent_or_is_finished_by_the_server(office, sheet, monkeypatch, last_turn):
    def die(turn):
        if turn == last_turn:
            raise Killed

    token, survey = office.token(), office.store.survey_named("Long Lake")
    with monkeypatch.context() as patch, pytest.raises(Killed):
        after_each_turn(patch, die)
        command(office, sheet)
    assert fetched_fish(office.sync(token).json) == EARLIER_FISH
    decided = last_turn >= 6
    if decided:
        for read in (lambda: office.store.season(survey.id), lambda: office.store.every(Lift, survey.id)):
            with pytest.raises(BusyDatabaseError):
                read()
        assert "A long import into this survey is being saved" in office.client.get(f"/surveys/{survey.id}").text
    monkeypatch.setattr(long_writes, "STALLED_SECONDS", 0)
    monkeypatch.setattr(long_writes, "ABANDONED_SECONDS", 0)
    office.sync(token)
    for thread in threading.enumerate():
        if thread.name == "finish-import":
            thread.join()
    expected = EARLIER_FISH + SHEET_FISH if decided else EARLIER_FISH
    assert (fish(office.store), fetched_fish(office.sync(token).json)) == (expected, expected)
    assert office.store.database.query("SELECT * FROM queued_pieces") == []


def test_a_backup_taken_half_way_holds_the_rest_of_the_import(office, sheet, monkeypatch, tmp_path):
    def back_up(turn):
        if turn == 8:
            office.store.database.copy_to(tmp_path / "copy" / "server.db")

    (tmp_path / "copy").mkdir()
    with monkeypatch.context() as patch:
        after_each_turn(patch, back_up)
        command(office, sheet)
    monkeypatch.setattr(long_writes, "STALLED_SECONDS", 0)
    assert cli.main(["import", str(sheet), "--survey", "Long Lake", "--data", str(tmp_path / "copy")]) == 0
    with closing(open_store(tmp_path / "copy")) as copy:
        assert fish(copy) == EARLIER_FISH + SHEET_FISH


def test_an_import_that_another_overtakes_saves_nothing(office, sheet, monkeypatch, tmp_path, capsys):
    def overtake(turn):
        if turn == 2:
            (tmp_path / "other.csv").write_text("date,species,caught,recaptures\n2026-06-01,Bluegill,7,0\n")
            load(office.store, tmp_path / "other.csv", "Long Lake")

    after_each_turn(monkeypatch, overtake)
    assert (command(office, sheet), fish(office.store)) == (1, EARLIER_FISH + 7)
    assert "Nothing was saved, so try again" in capsys.readouterr().err
    assert office.store.database.query("SELECT * FROM queued_pieces") == []


def test_a_full_disk_after_the_decision_does_not_claim_that_nothing_was_saved(office, sheet, monkeypatch, capsys):
    def fill_disk(turn):
        if turn == 7:
            raise StorageError("The disk is full.")

    after_each_turn(monkeypatch, fill_disk)
    assert command(office, sheet) == 1
    assert "The import was accepted, but could not be finished" in capsys.readouterr().err
    monkeypatch.setattr(long_writes, "STALLED_SECONDS", 0)
    assert (command(office, sheet), fish(office.store)) == (0, EARLIER_FISH + SHEET_FISH)


def test_the_draft_holds_the_survey_by_whichever_name_it_is_given(office, sheet, capsys):
    survey = office.store.edit(office.store.survey_named("Long Lake"), year=2026)
    add_lift(office.store, survey, 32, 7)  # on the sheet's first day
    for name in ("Long Lake (2026)", survey.id):
        assert command(office, sheet, "--survey", name) == 1
        assert "The sheet overlaps" in capsys.readouterr().err


def test_a_boats_entry_follows_its_moved_lift_into_a_held_survey(office, sheet, monkeypatch):
    store, token, replies = office.store, office.token(), []
    elk = add_survey(store, "Elk")
    lift = add_lift(store, elk, 2, 3)
    move(store, elk, [lift], store.survey_named("Long Lake"))

    def sync(turn):
        if turn == 7:
            entry = {"id": "late", "kind": "catch", "record": "late", "survey": elk.id, "parents": []}
            replies.append(office.sync(token, changes=[entry | {"fields": {"lift": lift.id}}]).status_code)

    after_each_turn(monkeypatch, sync)
    assert (command(office, sheet), replies, fish(store)) == (0, [200], EARLIER_FISH + SHEET_FISH + 3 + 1)


def test_a_tablets_undo_waits_until_the_import_is_whole(office, sheet, monkeypatch):
    store, token, tried = office.store, office.token(), []
    survey = store.survey_named("Long Lake")
    (tablet,), (lift,) = all_tablets(store.database), store.lifts(survey.id)
    entry = {"id": "sent", "kind": "catch", "record": "sent", "survey": survey.id, "parents": [], "by": tablet.name}
    office.sync(token, changes=[entry | {"fields": {"lift": lift.id}}])
    since = "2000-01-01T00:00:00Z"
    previewed = tablet_undo.preview_undo(store, tablet, since, []).plan.fingerprint

    def undo(turn):
        if turn == 7:
            with pytest.raises(BusyDatabaseError):
                tablet_undo.undo_sent(store, tablet, since, [], previewed)
            tried.append(turn)

    after_each_turn(monkeypatch, undo)
    assert (command(office, sheet), tried, fish(store)) == (0, [7], EARLIER_FISH + SHEET_FISH + 1)
    tablet_undo.undo_sent(store, tablet, since, [], previewed)
    assert fish(store) == EARLIER_FISH + SHEET_FISH
