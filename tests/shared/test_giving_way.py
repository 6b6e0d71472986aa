import threading

from netlift import giving_way
from netlift.giving_way import give_way, hold_background, release_background


def start_work():
    work = threading.Thread(target=give_way, daemon=True)
    work.start()
    return work


def test_only_background_work_waits_and_only_until_it_is_released(monkeypatch):
    monkeypatch.setattr(giving_way, "LONGEST_WAIT", 60)
    hold_background()
    try:
        give_way()
        work = start_work()
        work.join(0.05)
        assert work.is_alive()
    finally:
        release_background()
    work.join(30)
    assert not work.is_alive()


def test_work_that_is_never_released_goes_on_and_waits_no_more(monkeypatch):
    hold_background()
    for longest_wait in (0.01, 60):
        monkeypatch.setattr(giving_way, "LONGEST_WAIT", longest_wait)
        work = start_work()
        work.join(30)
        assert not work.is_alive()
