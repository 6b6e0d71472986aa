"""A sheet for each way in which agencies' files have been misread. See invented/README.md."""

import json
import shlex
from pathlib import Path

import pytest

FOLDER = Path(__file__).with_name("invented")
CASES = json.loads((FOLDER / "cases.json").read_text())


def for_each(cases):
    return pytest.mark.parametrize("case", [pytest.param(case, id=case["name"]) for case in cases])


@pytest.fixture
def run(netlift, monkeypatch):
    monkeypatch.chdir(FOLDER)

    def run(words):
        command, file, *options = shlex.split(words)
        status = netlift.run(Path(file), *options, "--format", "json", command=command)
        return None if status else json.loads(netlift.out)

    return run


def found_at(result, path):
    """In a list, a step is an index, a species or a group."""
    for step in path.split("/"):
        if isinstance(result, dict):
            result = result[step]
        elif step.isdigit():
            result = result[int(step)]
        else:
            (result,) = (each for each in result if step == (each.get("group") or each["species"]).lower())
    return result


def assert_agrees(result, case):
    for path, expected in case["expect"].items():
        if isinstance(expected, dict):
            assert found_at(result, path) != expected["not"]
        else:
            assert found_at(result, path) == pytest.approx(expected, abs=case["within"])


@for_each(case for case in CASES if "names" in case)
def test_as_saved_it_is_read_rightly_or_the_cause_is_named(run, netlift, case):
    result = run(case["run"])
    if result is None:
        assert case["names"].lower() in netlift.err.lower()
    elif case.get("note_will_do"):
        assert any(case["names"] in warning for warning in result["species"][0]["warnings"])
    else:
        assert_agrees(result, case)


@for_each(case for case in CASES if "settle" in case or "names" not in case)
def test_once_settled_it_gives_the_answer(run, netlift, case):
    result = run(f"{case['run']} {case.get('settle', '')}")
    assert result, netlift.err
    assert_agrees(result, case)
