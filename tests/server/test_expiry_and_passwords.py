"""The time limits that docs/server.md promises, and changing one's own password."""

import time

import pytest

from netlift_server.access import tablets
from tests.support.office import PASSWORD, Visitor

MINUTE, DAY = 60, 24 * 60 * 60
NEW_PASSWORD = "another long password"


@pytest.fixture
def wait(monkeypatch):
    """Moves the clock forward by some seconds."""

    def move_clock(seconds):
        clock = time.time
        monkeypatch.setattr(time, "time", lambda: clock() + seconds)

    return move_clock


def is_signed_in(visitor):
    return not visitor.open("/").url.startswith("/sign-in")


def change_password(visitor, current=PASSWORD, again=NEW_PASSWORD):
    return visitor.open("/password").press("Change password", current=current, password=NEW_PASSWORD, again=again)


def test_a_sign_in_lasts_14_days_however_often_it_is_used(office, wait):
    wait(14 * DAY - MINUTE)
    assert is_signed_in(office)
    wait(2 * MINUTE)
    assert not is_signed_in(office)


def test_a_pairing_code_lasts_30_minutes(office, wait):
    def pair(code):
        return office.client.post("/api/pair", json={"protocol": 1, "request": "pairing", "code": code})

    first, second = (tablets.new_code(office.store.database) for _ in range(2))
    wait(29 * MINUTE)
    assert "token" in pair(first).json
    wait(2 * MINUTE)
    assert "wrong, used or expired" in pair(second).text
    assert len(tablets.all_tablets(office.store.database)) == 1


@pytest.mark.parametrize(
    ("typed", "words"),
    [({"current": "not the password"}, "do not match"), ({"again": "a slip of the hand"}, "two passwords differ")],
)
def test_a_refused_change_leaves_the_password_as_it_was(office, typed, words):
    change_password(office, **typed)
    assert office.status == 400
    assert words in office.text
    assert is_signed_in(Visitor(office.app).sign_in("Editor", PASSWORD))


def test_a_new_password_replaces_the_old_and_signs_other_browsers_out(office):
    other = Visitor(office.app).sign_in("Editor")
    assert is_signed_in(other)
    assert "Your password is changed." in change_password(office).text
    assert is_signed_in(office)
    assert not is_signed_in(other)
    assert not is_signed_in(other.sign_in("Editor", PASSWORD))
    assert is_signed_in(other.sign_in("Editor", NEW_PASSWORD))
