import io
import re
import time
from unittest import mock

import pytest

from netlift_server import cli
from netlift_server.access import accounts, tablets
from netlift_server.access.throttle import ThrottledError
from netlift_server.app import create_app
from netlift_server.folder import restore_backup
from tests.support.office import PASSWORD, Office, Visitor
from tests.support.records import add_survey

OPEN_TO_ALL = {"static", "api.pair", "signing_in.setup", "signing_in.sign_in"}
OWN_ACCOUNT = {"signing_in.password", "signing_in.sign_out"}
EDITORS_PAGES = {
    "backups.download",
    "surveys.new",
    "records.new",
    "entry.page",
    "gis_files.preview",
    "imports.start",
    "imports.preview",
    "accounts.page",
    "undoing.undo",
    "undoing.reverse",
}


def every_route(office):
    survey = add_survey(office.store)
    for rule in office.app.url_map.iter_rules():
        path = re.sub(r"<any\((\w+).*?>", r"\1", rule.rule).replace("<kind>", "lift")
        for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
            if rule.endpoint not in OPEN_TO_ALL:
                yield rule.endpoint, method, re.sub(r"<.*?>", survey.id, path)


def test_every_route_refuses_a_caller_without_the_right(office):
    accounts.add_account(office.store.database, "Reader", PASSWORD, "read-only")
    stranger, reader, as_tablet = (
        Visitor(office.app),
        Visitor(office.app).sign_in("Reader"),
        {"Authorization": f"Bearer {office.token()}"},
    )
    routes, before = list(every_route(office)), office.store.log.head()
    assert len(routes) > 40
    for endpoint, method, path in routes:
        for headers in ({}, {"Authorization": "Bearer guess"}, *([] if endpoint == "api.sync" else [as_tablet])):
            response = stranger.client.open(path, method=method, headers=headers, data={"csrf_token": stranger.csrf()})
            assert (
                response.status_code == 401 if endpoint == "api.sync" else response.location.startswith("/sign-in")
            ), path
        if endpoint == "api.sync":
            assert office.client.post(path).status_code == 401
        elif (method == "POST" and endpoint not in OWN_ACCOUNT) or endpoint in EDITORS_PAGES:
            assert reader.client.open(path, method=method, data={"csrf_token": reader.csrf()}).status_code == 403, path
        if method == "POST" and endpoint != "api.sync":
            assert "came from another site" in office.client.post(path).text, path
    assert office.store.log.head() == before


def test_the_first_account_comes_from_a_link_that_works_once(tmp_path):
    app = create_app(tmp_path)
    database = app.extensions["netlift"].store.database
    outdated, token = accounts.new_setup_token(database), accounts.new_setup_token(database)
    first, second = (Visitor(app).open(f"/setup/{token}") for _ in range(2))
    assert Visitor(app).open(f"/setup/{outdated}").status == 404
    assert "at least 10" in first.press("Create account", name="One", password="short", again="short").text
    assert "account is ready" in first.press("Create account", name="One", password=PASSWORD, again=PASSWORD).text
    assert second.press("Create account", name="Two", password=PASSWORD, again=PASSWORD).status == 404
    assert accounts.new_setup_token(database) is None
    assert app.secret_key == create_app(tmp_path).secret_key != create_app(tmp_path / "other").secret_key


def test_no_secret_is_stored_as_it_is(office):
    secrets = [PASSWORD, office.token(), tablets.new_code(office.store.database), office.app.secret_key]
    office.store.database.copy_to(office.folder / "copy.db")
    assert not [secret for secret in secrets if secret.encode() in (office.folder / "copy.db").read_bytes()]


def test_cookies_and_headers(tmp_path):
    response = create_app(tmp_path, behind_proxy=True).test_client().get("/sign-in")
    assert all(word in response.headers["Set-Cookie"] for word in ("HttpOnly", "Secure", "SameSite=Lax"))
    assert response.headers["Content-Security-Policy"].startswith("default-src 'self'")


def try_code(office, code):
    return office.client.post("/api/pair", json={"protocol": 1, "request": "r", "code": code})


def test_a_code_is_short_forgiving_single_use_and_expires(office):
    code, late = (tablets.new_code(office.store.database) for _ in range(2))
    assert len(code) == 9
    assert [try_code(office, code.lower().replace("-", " ")).status_code for _ in range(2)] == [200, 403]
    with mock.patch("time.time", return_value=time.time() + 31 * 60):
        assert try_code(office, late).status_code == 403


def test_guessing_is_rate_limited(office):
    assert [try_code(office, "AAAA-AAAA").status_code for _ in range(11)] == [403] * 10 + [429]
    assert int(try_code(office, tablets.new_code(office.store.database)).headers["Retry-After"]) > 0
    assert [Visitor(office.app).sign_in("Editor", "wrong").status for _ in range(11)] == [400] * 10 + [429]


@pytest.mark.parametrize(("seconds", "wait"), [(20, "wait 1 minute and"), (61, "wait 2 minutes and")])
def test_the_wait_after_too_many_tries_is_in_whole_minutes(seconds, wait):
    assert wait in str(ThrottledError(seconds))


@pytest.mark.parametrize("target", ["//elsewhere.invalid", "/\\elsewhere.invalid", "https://elsewhere.invalid"])
def test_signing_in_never_leads_to_another_site(office, target):
    form = {"csrf_token": office.csrf(), "name": "Editor", "password": PASSWORD}
    assert office.client.post("/sign-in", query_string={"next": target}, data=form).location == "/"


def test_signing_out_and_resetting_a_password_end_sessions(office, monkeypatch):
    thief = Visitor(office.app)
    thief.client.set_cookie("netlift", office.client.get_cookie("netlift").value)
    assert thief.open("/").url == "/"
    office.open("/").press("Sign out")
    assert thief.open("/").url == "/sign-in"
    office.sign_in("editor")
    monkeypatch.setattr("sys.stdin", io.StringIO("another long password\n"))
    assert cli.main(["reset-password", "Editor", "--data", str(office.folder)]) == 0
    assert office.open("/").url == "/sign-in"
    assert (office.sign_in("Editor").status, office.sign_in("Editor", "another long password").url) == (400, "/")
    changed = office.open("/password").press(
        "Change password", current="another long password", password=PASSWORD, again=PASSWORD
    )
    assert "is changed" in changed.text


def test_managing_accounts(office):
    assert "at least one editor" in office.open("/accounts").press("Make read-only").text
    assert "at least one editor" in office.open("/accounts").press("Remove").text
    office.press("Add account", name="Reader", password=PASSWORD)
    assert "already an account" in office.press("Add account", name="reader", password=PASSWORD).text
    reader = Visitor(office.app).sign_in("Reader")
    assert "New survey" not in reader.text
    office.press("Make editor")
    assert "New survey" in reader.open("/").text
    office.press("Remove", nth=1)
    assert reader.open("/").url == "/sign-in"


def test_a_restore_does_not_let_a_revoked_tablet_back_in(office, tmp_path):
    token = office.token()
    office.store.database.copy_to(tmp_path / "backup.db")
    assert "Revoked" in office.open("/tablets").press("Revoke").text
    restore_backup(tmp_path / "backup.db", office.folder)
    assert office.sync(token).json["error"] == "not_paired"


def test_a_damaged_server_database_can_be_restored_over_and_is_kept(tmp_path):
    office = Office(tmp_path / "office")
    add_survey(office.store)
    office.store.database.copy_to(tmp_path / "backup.db")
    office.close()
    (office.folder / "server.db").write_bytes(b"rubbish" * 1000)
    assert restore_backup(tmp_path / "backup.db", office.folder).read_bytes() == b"rubbish" * 1000
    assert "Long Lake" in Visitor(create_app(office.folder)).sign_in("Editor").text
