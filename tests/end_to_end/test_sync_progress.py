from contextlib import nullcontext

from netlift_app import cli
from netlift_app.sync import client
from tests.support.records import add_lift, add_survey


def test_the_sync_command_reports_its_progress_after_each_request(server, tablet, monkeypatch, capsys):
    add_lift(server.pair(tablet).store, add_survey(tablet.store), 1, 5, 6)
    assert tablet.outbox.count() == 6  # the survey, the lift, two entries, a station and a species
    lines = []
    monkeypatch.setattr(client, "BATCH_CHANGES", 4)
    monkeypatch.setattr(cli, "terminal_progress", lambda stage: nullcontext(lambda words, *_: lines.append(words)))
    assert cli.main(["sync", "--home", str(tablet.home)]) == 0
    assert lines == ["Syncing: 4 sent, 0 received, 2 to send", "Syncing: 6 sent, 0 received, 0 to send"]
    assert capsys.readouterr().out == "Synced: sent 6 changes, received 0.\n"
