"""Each kind of agency's sheet, taken through the preview's lists to its estimate."""

import argparse
import io
import json
import re
import shlex
from datetime import date
from pathlib import Path

import pytest

from netlift.sheets.imports.catches import name_for_group
from netlift.sheets.table.options import add_sheet_options, sheet_options
from netlift_server.office.preview.controls import CODE_MEANINGS, COLUMN_MEANINGS
from netlift_server.office.preview.wording import in_page_terms

SHEETS = Path(__file__).parents[1] / "shared" / "sheets" / "invented"
CASES = json.loads((SHEETS / "cases.json").read_text())
OPTION_NAME = re.compile(r"--[a-z]")


def command_of(case):
    """A case is written as a command. Here it says what a person would choose."""
    parser = argparse.ArgumentParser()
    parser.add_argument("files", nargs="+")
    parser.add_argument("--method")
    parser.add_argument("--recapture-from", type=date.fromisoformat)
    add_sheet_options(parser)
    return parser.parse_args(shlex.split(f"{case['run']} {case.get('settle', '')}")[1:])


def upload(office, names, joined=None):
    def file(name):
        return io.BytesIO((SHEETS / name).read_bytes()), str(name)

    files = [file(name) for name in names]
    return office.open("/import").press("Preview", file=files, joined=joined and file(joined), survey="Trial")


def choose_from_the_lists(office, options):
    for column, header in options.columns:
        office.choose(header, COLUMN_MEANINGS[column])
    for kind, headers in options.across:
        for header in headers:
            office.choose(header, COLUMN_MEANINGS[f"across:{kind}"])
    for header, code, meaning in options.values:
        label = next(label for label, name, _ in office.lists() if name == f"code:{json.dumps([header, code])}")
        office.choose(label, CODE_MEANINGS[meaning])
    for _, value in options.where:
        office.tick(re.search(rf'value="yes"> ({value} \(\d+ rows?\))', office.html)[1])
    if options.by:
        office.choose("A survey for each", options.by)
    office.press("Preview again")


def found_at(office, path, command):
    """A path is `method`, or `species/WHICH/KEY`, where WHICH is a place in the list, a species or a group."""
    results = {}
    for survey in office.store.surveys():
        if command.recapture_from:
            office.store.edit(survey, recapture_from=command.recapture_from)
        method = {"method": command.method} if command.method else {}
        results[survey.name.lower()] = office.open(
            f"/surveys/{survey.id}/download", format="json", **method
        ).response.json
    if path == "method":
        return results["trial"]["method"]
    _, which, key = path.split("/")
    if command.by:
        return results[name_for_group("trial", which)]["species"][0][key]
    species = results["trial"]["species"]
    if which.isdecimal():
        return species[int(which)][key]
    return next(each[key] for each in species if each["species"].lower() == which)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_sheet_reaches_its_estimate_by_the_lists_alone(office, case):
    command = command_of(case)
    upload(office, command.files, command.join)
    assert not OPTION_NAME.search(office.text)
    if "names" in case and "settle" not in case:  # no option settles it, so it is refused by its cause
        assert "Would import" not in office.text
        assert case["names"] in office.text.split("Change how it is read")[0]
        return
    choose_from_the_lists(office, sheet_options(command))
    assert not OPTION_NAME.search(office.text)
    office.press("Import")
    for path, expected in case["expect"].items():
        found = found_at(office, path, command)
        if isinstance(expected, dict):
            assert found != expected["not"]
        elif expected is None or isinstance(expected, str):
            assert found == expected
        else:
            assert found == pytest.approx(expected, rel=1e-4, abs=case["within"])


@pytest.mark.slow
def test_no_choice_on_offer_leads_to_an_option_name(office):
    tried = 0
    for path in sorted(SHEETS.glob("*.csv")):
        assert not OPTION_NAME.search(upload(office, [path.name]).text), path.name
        address = office.url
        questions = {name: choices for _, name, choices in office.lists() if name.startswith("question:")}
        for name, choices in questions.items():
            for choice in filter(None, choices):
                office.open(address).press("Use these answers", **{name: choice})
                assert office.status == 200
                assert not OPTION_NAME.search(office.text), (path.name, choice)
                tried += 1
    assert tried > 20


def test_the_page_has_its_own_words_for_every_sheet_option():
    parser = argparse.ArgumentParser(add_help=False)
    add_sheet_options(parser)
    for option in set(re.findall(r"--[a-z-]+", parser.format_usage())):
        assert "--" not in in_page_terms(f"Give {option}.")


def upload_text(office, text, **answers):
    file = io.BytesIO(text.encode()), "sheet.csv"
    return office.open("/import").press("Preview", file=file, survey="Trial", **answers)


def test_an_age_table_uploaded_as_catches_is_pointed_to_the_pages_own_list(office):
    upload_text(office, "age,count\n2,100\n3,50\n4,25")
    assert "netlift survival" not in office.text
    assert '"It holds" set to "Aged fish from other gear"' in office.text


def test_a_column_of_event_words_is_offered_as_the_days(office):
    upload_text(office, "Phase,species,recap\nspring,pike,n\nspring,pike,n\nfall,pike,y\nfall,pike,n")
    name, choices = next((name, choices) for _, name, choices in office.lists() if name.startswith("question:"))
    office.press("Use these answers", **{name: next(filter(None, choices))})
    assert "4 fish, one a row, on 2 days" in office.text


def test_fish_with_no_days_are_pointed_to_events_as_well_as_dates(office):
    upload_text(office, "Bout,species,recap\nAlpha,pike,n\nAlpha,pike,n\nBeta,pike,y")
    assert f'the meaning "{COLUMN_MEANINGS["day"]}"' in office.text
