"""A real server process, real sockets, and a proxy that breaks the link."""

import gzip
import json
import shutil
import ssl
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from unittest import mock

import pytest

from netlift.records import Catch
from netlift.store.audit import conflicts
from netlift.sync import wire
from netlift_app.sync import client, link
from netlift_app.sync.client import sync
from netlift_app.sync.link import SyncError
from netlift_app.sync.pairing import pair
from netlift_server.access import tablets
from tests.support.processes import program, run, with_small_disk
from tests.support.proxy import Proxy, http_reply
from tests.support.records import add_lift, add_survey, all_records, fish
from tests.support.systems import wine_lacks


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(link, "RETRY_PAUSES", (0, 0, 0))


@pytest.fixture
def proxy(server):
    with closing(Proxy(server.port)) as running:
        yield running


def record(tablet, entries, day=1):
    store = tablet.store
    return add_lift(
        store, store.find_survey("Long Lake") or add_survey(store), day, *[1] * entries, station=tablet.home.name
    )


def assert_all_hold(count, server, *boats):
    with server.store() as office:
        assert fish(office) == count
        for boat in boats:
            assert (boat.outbox.count(), all_records(boat.store)) == (0, all_records(office))


def changes_in(request):
    return json.loads(gzip.decompress(request.partition(b"\r\n\r\n")[2]))["changes"]


def test_a_link_cut_at_any_point_loses_and_doubles_nothing(server, proxy, tablet):
    server.pair(tablet, proxy.url)
    cuts = [cut(share) for cut in (proxy.cut_request, proxy.cut_reply) for share in (0, 0.05, 0.3, 0.6, 0.99)]
    for day, cut in enumerate(cuts, 1):
        record(tablet, 20, day)
        proxy.faults = [cut] * 4
        with pytest.raises(SyncError, match="safe on this tablet"):
            sync(tablet)
        assert tablet.outbox.count() >= 21  # sent means committed, and heard to be
        sync(tablet)
    assert_all_hold(200, server, tablet)


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (http_reply(200, "<html>Welcome to Lakeside Motel</html>"), "Wi-Fi login page"),
        (http_reply(200, '{"ok": true, "answers": []}'), "Wi-Fi login page"),
        (http_reply(302, headers="Location: /login\r\n"), "Wi-Fi login page"),
        (http_reply(429, headers="Retry-After: 3600\r\n"), "busy"),
        (http_reply(502, "Bad gateway"), "HTTP 502"),
        (b"not HTTP at all", "broke"),
    ],
    ids=range(6),
)
def test_no_other_answer_passes_for_success(server, proxy, tablet, reply, words):
    record(server.pair(tablet, proxy.url), 5)
    waiting = tablet.outbox.count()
    proxy.faults = [lambda request: reply] * 4
    with pytest.raises(SyncError, match=words):
        sync(tablet)
    assert tablet.outbox.count() == waiting
    proxy.faults = []
    sync(tablet)
    assert_all_hold(5, server, tablet)


def test_passing_faults_are_ridden_out_in_one_sync(server, proxy, tablet, monkeypatch):
    record(server.pair(tablet, proxy.url), 5)
    monkeypatch.setattr(link, "TIMEOUT", (5, 1))
    release = threading.Event()
    proxy.faults = [
        lambda _: http_reply(503),
        lambda request: release.wait() and proxy.forward(request),
        lambda _: http_reply(429),
    ]
    sync(tablet)
    release.set()  # the request that timed out arrives after all
    assert_all_hold(5, server, tablet)


def test_an_old_reply_is_not_taken_for_a_new_one(server, proxy, tablet):
    record(server.pair(tablet, proxy.url), 2)
    sync(tablet)
    record(tablet, 5, day=2)
    proxy.faults = [lambda _: proxy.replies[-1]] * 4
    with pytest.raises(SyncError, match="another request"):
        sync(tablet)
    assert tablet.outbox.count() == 6


def test_batches_resume_where_they_stopped_and_may_arrive_in_any_order(server, proxy, tablet, monkeypatch):
    monkeypatch.setattr(client, "BATCH_CHANGES", 10)
    record(server.pair(tablet, proxy.url), 46)
    proxy.faults = [proxy.forward] * 3 + [lambda _: http_reply(200, "login")]
    with pytest.raises(SyncError):
        sync(tablet)
    assert (tablet.outbox.count(), sync(tablet).sent) == (20, 20)
    batches = [request for request in proxy.requests if b"/api/sync" in request]
    assert max(len(changes_in(request)) for request in batches) == 10
    for request in reversed(batches):
        proxy.forward(request)
    assert_all_hold(46, server, tablet)


def test_the_server_killed_mid_sync(server, proxy, tablet):
    record(server.pair(tablet, proxy.url), 3000)

    def kill_meanwhile(request):
        threading.Timer(0.02, server.close).start()
        return proxy.forward(request)

    proxy.faults = [proxy.forward, kill_meanwhile, *[lambda _: b""] * 4]
    with pytest.raises(SyncError):
        sync(tablet)
    server.process.wait()
    server.start()
    proxy.faults = []
    sync(tablet)
    assert_all_hold(3000, server, tablet)


def test_the_tablet_killed_mid_sync(server, proxy, tablet):
    record(server.pair(tablet, proxy.url), 3000)

    def kill_after_the_commit(request):
        reply = proxy.forward(request)
        syncing.kill()
        return reply

    proxy.faults = [proxy.forward, kill_after_the_commit]
    syncing = subprocess.Popen([program("netlift-app"), "sync", "--home", tablet.home])
    assert syncing.wait(60) != 0
    assert 0 < tablet.outbox.count() < 3000
    sync(tablet)
    assert_all_hold(3000, server, tablet)


def test_a_full_disk_on_either_side(server, tablet, new_tablet):
    record(server.pair(tablet), 3000)
    other = server.pair(new_tablet("other"))
    server.close()
    server.start(with_small_disk(400_000))
    with pytest.raises(SyncError, match="server's disk is full"):
        sync(tablet)
    server.close()
    server.start()
    sync(tablet)
    command = [*with_small_disk(400_000), program("netlift-app"), "sync", "--home", other.home]
    assert "disk is full" in subprocess.run(command, capture_output=True, text=True).stderr
    sync(other)
    assert_all_hold(3000, server, tablet, other)


def test_many_tablets_pushing_at_once_some_with_the_same_changes(server, new_tablet, tmp_path):
    boats = [server.pair(new_tablet(f"boat{number}")) for number in range(12)]
    for boat in boats:
        record(boat, 50)
    boats[0].hand_over(tmp_path / "swap")
    for boat in boats[1:6]:
        boat.take_over(tmp_path / "swap")
    for _ in range(2):
        with ThreadPoolExecutor(14) as pool:
            list(pool.map(sync, [*boats, boats[0], boats[0]]))
    assert_all_hold(600, server, *boats)


def test_a_download_never_removes_unsent_work_and_a_copied_folder_loses_nothing(server, tablet, new_tablet, tmp_path):
    record(server.pair(tablet), 3)
    sync(tablet)
    record(tablet, 4, day=2)
    shutil.copytree(tablet.home, tmp_path / "copy")
    copy = new_tablet("copy")
    record(tablet, 10, day=3)
    record(copy, 20, day=3)
    for boat in (copy, tablet, copy):
        sync(boat)
    assert_all_hold(37, server, tablet, copy)


def test_a_clock_years_off_is_reported_and_decides_nothing(server, tablet, new_tablet):
    other = server.pair(new_tablet("other"))
    (entry,) = tablet.store.entries(record(server.pair(tablet), 1).id)
    sync(tablet)
    sync(other)
    with mock.patch("netlift.store.store.timestamp", return_value="1980-01-06T00:00:00Z"):
        other.store.edit(entry, count=7)
    with mock.patch.object(client, "datetime", wraps=client.datetime) as clock:
        clock.now.return_value = client.datetime(1980, 1, 6, tzinfo=client.UTC)
        assert "days behind the server's" in sync(other).in_words()
    assert "clock" not in sync(tablet).in_words()
    assert (tablet.store.get(Catch, entry.id).count, conflicts(tablet.store, entry.survey)) == (7, [])


@pytest.mark.parametrize("grown", [0, 40])
def test_a_server_restored_from_an_old_backup_is_refilled(server, tablet, new_tablet, tmp_path, grown):
    record(server.pair(tablet), 3)
    sync(tablet)
    run("netlift-server", "backup", "--out", tmp_path / "old.db", "--data", server.folder)
    record(tablet, 10, day=2)
    sync(tablet)
    other = server.pair(new_tablet("other"))
    assert "replaced is in" in run("netlift-server", "restore", tmp_path / "old.db", "--data", server.folder)
    record(other, grown, day=3)
    sync(other)
    assert sync(tablet).refilled
    sync(other)
    assert_all_hold(13 + grown, server, tablet, other)


def test_a_server_replaced_by_an_empty_one_is_refilled_after_pairing_again(server, tablet, new_tablet):
    sunk = server.pair(new_tablet("sunk"))
    record(sunk, 5)
    sync(sunk)
    sync(server.pair(tablet))
    server.close()
    shutil.rmtree(server.folder)
    server.start()
    with pytest.raises(SyncError, match="pair it again"):
        sync(tablet)
    sync(server.pair(tablet))
    assert_all_hold(5, server, tablet)


def test_a_revoked_tablet_keeps_its_data_and_can_pair_again(server, tablet):
    record(server.pair(tablet), 5)
    with server.store() as office:
        tablets.revoke(office.database, tablets.all_tablets(office.database)[0].id)
    with pytest.raises(SyncError, match="revoked"):
        sync(tablet)
    sync(server.pair(tablet))
    assert_all_hold(5, server, tablet)


def test_what_a_newer_tablet_adds_is_kept_and_what_is_refused_blocks_nothing(server, tablet, new_tablet):
    first, second = tablet.store.entries(record(server.pair(tablet), 2).id)
    tablet.store.write(first, {"girth": {"mm": 80}})
    tablet.store.write(second, {"fate": "relocated"})
    record(tablet, 3, day=2)
    assert sync(tablet).refused == 1
    ((change, reason),) = tablet.outbox.refused()
    assert (change.record, "fate must be one of" in reason) == (second.id, True)
    older = server.pair(new_tablet("older"))
    sync(older)
    older.store.edit(first, count=2)
    assert '"girth": {"mm": 80}' in older.database.query("SELECT fields FROM records WHERE id = ?", [first.id])[0][0]
    assert fish(older.store) == 6


@pytest.mark.parametrize(("protocol", "side"), [(0, "tablet"), (2, "server")])
def test_a_protocol_that_cannot_be_spoken_says_which_side_to_update(server, tablet, monkeypatch, protocol, side):
    server.pair(tablet)
    monkeypatch.setattr(wire, "PROTOCOL", protocol)
    with pytest.raises(SyncError, match=f"update the {side}"):
        sync(tablet)


def test_hand_over_files_double_nothing(server, tablet, new_tablet, tmp_path):
    other, file = new_tablet("other"), tmp_path / "swap.netlift"
    record(tablet, 5)
    record(other, 7)
    run("netlift-app", "handover-out", file, "--home", tablet.home)
    (tmp_path / "cut").write_bytes(file.read_bytes()[:-5])
    assert "cut short" in run("netlift-app", "handover-in", tmp_path / "cut", "--home", other.home, succeeds=False)
    assert fish(other.store) == 7
    run("netlift-app", "handover-in", file, "--home", other.home)
    assert ": 0 new" in run("netlift-app", "handover-in", file, "--home", other.home)
    run("netlift-server", "handover-in", file, "--data", server.folder)
    assert fish(other.store) == 12
    for boat in (other, tablet):
        sync(server.pair(boat))
    assert_all_hold(12, server, tablet, other)


@wine_lacks("what the cryptography package needs to load")
def test_an_agencys_own_certificate_authority(server, tablet, tmp_path):
    import trustme

    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "agency.pem")
    record(tablet, 5)
    with closing(Proxy(server.port, tls=context)) as secure:
        with pytest.raises(SyncError, match="certificate authority"):
            pair(tablet, secure.url, server.code())
        run("netlift-app", "pair", secure.url, server.code(), "--ca", tmp_path / "agency.pem", "--home", tablet.home)
        (tmp_path / "agency.pem").unlink()
        sync(tablet)
    assert_all_hold(5, server, tablet)


def test_the_command_pairs_by_a_link_and_again_by_a_code_alone(server, tablet):
    link = run("netlift-server", "pair", "--data", server.folder, "--address", server.url, "--name", "North").strip()
    assert "address and then the code" in run("netlift-app", "pair", server.url, "--home", tablet.home, succeeds=False)
    assert run("netlift-app", "pair", link, "--home", tablet.home) == 'Paired as "North".\n'
    assert run("netlift-app", "pair", server.code("South"), "--home", tablet.home) == 'Paired as "South".\n'
    assert tablet.server_url == server.url


def test_a_backup_is_consistent_while_the_server_runs_and_restore_checks_it_first(server, tablet, tmp_path):
    record(server.pair(tablet), 5000)
    backup = tmp_path / "backup.db"
    with ThreadPoolExecutor() as pool, server.store() as office:
        syncing = pool.submit(sync, tablet)
        while office.log.head().position < 1000 and not syncing.done():
            pass
        office.database.copy_to(backup)
    whole = backup.read_bytes()
    for bad, message in (
        (whole[: len(whole) // 2], "damaged"),
        (b"", "empty"),
        (b"date,caught\n" * 99, "not a Netlift"),
    ):
        (tmp_path / "bad.db").write_bytes(bad)
        assert message in run("netlift-server", "restore", tmp_path / "bad.db", "--data", server.folder, succeeds=False)
    assert_all_hold(5000, server, tablet)
    run("netlift-server", "restore", backup, "--data", server.folder)
    with server.store() as office:
        assert fish(office) == min(office.log.head().position - 2, 5000) >= 998  # the survey and the lift come first
    (kept,) = server.folder.glob("*before-restore*")
    run("netlift-server", "restore", kept, "--data", server.folder)
    assert_all_hold(5000, server, tablet)
