"""The protocol, spoken from docs/sync.md alone, as another client would."""

import gzip
import json
import tracemalloc

import pytest

from netlift_server.access.rights import ANYONE, right_needed
from netlift_server.review import review_items
from tests.support.records import add_lift, add_survey


def change(name, /, kind="catch", survey="s", **fields):
    return {"id": f"{name}-1", "kind": kind, "record": name, "survey": survey, "parents": [], "fields": fields}


SEASON = [
    change("s", "survey", name="Long Lake"),
    change("monday", "lift", day="2026-05-04"),
    change("tuesday", "lift", day="2026-05-05"),
    change("a", lift="monday", species="Bluegill", count=100),
    change("b", lift="tuesday", species="Bluegill", count=40),
    change("c", lift="tuesday", species="Bluegill", count=10, recaptured=True),
]


def test_a_push_is_answered_change_by_change_and_brings_the_estimates(office):
    token = office.token()
    reply = office.sync(token, changes=SEASON).json
    assert (reply["answers"], reply["changes"], reply["more"]) == ([{"status": "stored"}] * 6, [], False)
    estimates = reply["estimates"]["s"]
    assert {each["method"]: each["species"][0]["estimate"] for each in estimates["methods"]} == {
        "schnabel-chapman": 5000 / 11,
        "schnabel": 500,
        "leslie": None,
    }
    again = office.sync(
        token, checkpoint=reply["checkpoint"], cursors=reply["cursors"], estimates={"s": estimates["revision"]}
    ).json
    assert (again["changes"], again["estimates"]) == ([], {})
    assert office.sync(office.token(), limit=4).json["changes"] == SEASON[:4]


def nested(depth):
    return [nested(depth - 1)] if depth else []


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        (change("a", lift="monday", count=101), "different change already has this id"),
        (change("x", count=-1), "count must be a whole number"),
        (change("x", note="n" * 10_001), "at most 10,000 characters"),
        (change("x", species="\ud800"), "control characters"),
        (change("x", future=nested(20)), "nested at most 16"),
        (change("x", future="x" * 300_000), "at most 256 KB"),
        (change("x") | {"record": "monday"}, "another kind"),
        (change("x") | {"id": "a b"}, '"id" must be'),
        (change("x") | {"parents": "a-1"}, '"parents" must be'),
        (change("x", "survey", survey="x", timezone="../../etc"), "must be a time zone"),
        (7, "JSON object"),
    ],
    ids=range(11),
)
def test_a_bad_change_is_refused_with_the_reason_and_blocks_no_other(office, bad, reason):
    answers = office.sync(office.token(), changes=[*SEASON[:4], bad, *SEASON[3:]]).json["answers"]
    assert [answer["status"] for answer in answers] == [*["stored"] * 4, "refused", "duplicate", "stored", "stored"]
    assert reason in answers[4]["reason"]
    assert office.store.season("s").fish == 150


def test_unknown_kinds_fields_and_keys_are_passed_on(office):
    newer = [SEASON[0], change("p", "photo", url="x") | {"signature": [1]}, change("l", "lift", day=1, depth=2.5)]
    office.sync(office.token(), changes=newer)
    assert office.sync(office.token()).json["changes"] == newer
    assert office.open("/surveys/s").status == 200


def message(**more):
    return json.dumps({"protocol": 1, "request": "r", "changes": SEASON, **more}).encode()


@pytest.mark.parametrize(
    ("body", "zipped", "status"),
    [
        (message(padding=" " * 17 * 2**20), False, 413),
        (gzip.compress(message() + b" " * 17 * 2**20), True, 413),
        (message(changes=SEASON * 2000), False, 413),
        (message(future=nested(70)), False, 413),
        (b"[" * 100_000, False, 413),
        (gzip.compress(message())[:-4], True, 400),
        (message(), True, 400),
        (message(limit=float("nan")), False, 400),
        (message(cursors={"s": -1}), False, 400),
        (message(checkpoint=5), False, 400),
        (message(changes={}), False, 400),
        (b"[]", False, 400),
    ],
    ids=range(12),
)
def test_past_a_limit_the_refusal_is_clear_and_nothing_is_applied(office, body, zipped, status):
    headers = {"Authorization": f"Bearer {office.token()}"} | ({"Content-Encoding": "gzip"} if zipped else {})
    response = office.client.post("/api/sync", data=body, headers=headers)
    assert (response.status_code, office.store.log.head().position) == (status, 0)
    assert response.json["message"].endswith(".")


def test_a_checkpoint_from_another_history_resets_and_stores_nothing(office):
    add_lift(office.store, add_survey(office.store, "Other"), 1, 1, 1)
    before = office.store.log.head()
    assert office.sync(office.token(), changes=SEASON, checkpoint={"position": 2, "digest": "0" * 16}).json["reset"]
    assert office.store.log.head() == before


def test_a_tablet_gets_open_surveys_only_and_its_late_changes_are_flagged(office):
    token = office.token()
    reply = office.sync(token, changes=SEASON[:-1]).json
    office.store.edit(office.store.survey_named("Long Lake"), closed=True)
    assert office.sync(office.token()).json["changes"] == []
    late = office.sync(token, changes=SEASON[-1:], checkpoint=reply["checkpoint"], cursors=reply["cursors"]).json
    assert ([each["fields"] for each in late["changes"]], office.store.season("s").fish) == ([{"closed": True}], 150)
    assert [(item.topic, item.record) for item in review_items(office.store, office.store.season("s"))] == [
        ("After closing", "tuesday")
    ]


def test_a_cursor_beyond_the_checkpoint_skips_no_change(office):
    office.sync(office.token(), changes=SEASON)
    assert office.sync(office.token(), cursors={"s": 4}).json["changes"] == SEASON


def test_a_small_compressed_request_from_anyone_costs_little_memory(office):
    packed = gzip.compress(b'{"code":[' + b"{}," * 5_000_000 + b"{}]}")
    assert len(packed) < 16 * 1024
    tracemalloc.start()
    response = office.client.post("/api/pair", data=packed, headers={"Content-Encoding": "gzip"})
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (response.status_code, response.json["error"]) == (413, "too_large")
    assert peak < 2 * 1024**2


def test_every_route_open_to_anyone_takes_only_a_small_body(office):
    rules = [rule for rule in office.app.url_map.iter_rules() if "POST" in rule.methods]
    paths = [rule.rule for rule in rules if right_needed(office.app.view_functions[rule.endpoint], "POST") == ANYONE]
    assert len(paths) >= 3
    for path in paths:
        response = office.app.test_client().post(path, data={"name": "x" * 40_000})
        assert response.status_code == 413, path
        assert "32 KB" in response.text, path
