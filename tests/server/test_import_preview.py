"""The import preview: its lists, what it saves, and what it remembers."""

import io
import re

import openpyxl
import pytest

from netlift.records import Import
from tests.support.records import add_lift, add_survey, fish

PLAIN = b"date,species,unmarked,recaptures\n2026-05-01,bluegill,40,0\n2026-05-02,bluegill,30,6\n"
UNCLEAR = b"date,species,n,m\n2026-05-01,bluegill,40,0\n2026-05-02,bluegill,30,6\n"
LAKES = b"lake,date,caught\nLong,2026-05-01,40\nLong,2026-05-02,20\nRound,2026-05-01,9\nRound,2026-05-02,4\n"


def upload(office, *sheets, survey="Long Lake", **others):
    files = [(io.BytesIO(content), f"sheet{number}.csv") for number, content in enumerate(sheets, start=1)]
    return office.open("/import").press("Preview", file=files, survey=survey, **others)


def answer_unclear(office):
    upload(office, UNCLEAR).choose("Answer", "All fish caught").choose("Answer", "Fish caught with a mark", nth=1)
    return office.press("Use these answers")


def test_a_plain_sheet_is_one_click_with_the_rest_folded_away(office):
    upload(office, PLAIN)
    assert "Would import 2 lifts with 76 fish" in office.text
    assert not re.search("<select|<details[^>]* open", office.html.split("<details")[0])
    assert '<details class="card">' in office.html
    office.press("Import")
    assert fish(office.store) == 76
    assert not list((office.folder / "uploads").iterdir())


def test_all_questions_are_put_at_once_beside_their_values(office):
    upload(office, UNCLEAR)
    assert office.html.count('class="notice question bad"') == 2
    assert "It holds 40 , 30" in office.text
    assert "Would import 2 lifts with 70 fish" in answer_unclear(office).text


def test_an_answer_changed_after_the_preview_is_previewed_and_not_saved(office):
    upload(office, PLAIN).tick("2026-05-01 (1 row)").press("Import")
    assert "nothing is saved yet" in office.text
    assert "Would import 1 lift with 40 fish" in office.text
    assert not office.store.surveys()
    office.press("Import")
    assert fish(office.store) == 40


def test_a_survey_that_changed_after_the_preview_is_previewed_again(office):
    survey = add_survey(office.store)
    add_lift(office.store, survey, 1, 5)
    upload(office, PLAIN + b"2026-05-03,bluegill,10,1\n").choose("Lifts recorded already", "Skip them")
    assert "Would import 2 lifts with 47 fish" in office.press("Use these answers").text
    add_lift(office.store, survey, 2, 5)
    assert "Nothing was saved" in office.press("Import").text
    assert fish(office.store) == 10
    office.press("Import")
    assert fish(office.store) == 21


def test_answers_are_remembered_changed_and_forgotten(office):
    answer_unclear(office).press("Import")
    upload(office, UNCLEAR, survey="Second")
    assert "remembered from an earlier file" in office.text
    assert '"n": Caught' in office.text
    assert "Would import 2 lifts with 70 fish" in office.text
    office.choose("n", "Unmarked fish caught").press("Preview again").press("Import")
    assert "Would import 2 lifts with 76 fish" in upload(office, UNCLEAR, survey="Third").text
    assert "remembered" not in upload(office, UNCLEAR.replace(b"species", b"spp"), survey="Third").text
    assert 'The header "n"' in upload(office, UNCLEAR, survey="Third").press("Forget them").text
    assert 'The header "n"' in upload(office, UNCLEAR, survey="Third").text


def test_a_code_that_the_earlier_file_lacked_is_asked_about(office):
    coded = b"date,count,what\n2026-05-01,40,A\n2026-05-02,6,B\n"
    meanings = {'code:["what", "A"]': "marked", 'code:["what", "B"]': "recapture"}
    upload(office, coded).press("Preview again", **meanings).press("Import")
    assert "No meaning" not in upload(office, coded, survey="Second").text
    upload(office, coded + b"2026-05-02,3,C\n", survey="Second")
    assert 'No meaning is remembered for C under "what"' in office.text
    assert "9 recaptures" in office.choose("C means", "A recapture").press("Use these answers").text


def test_a_preview_that_is_not_saved_teaches_nothing(office):
    answer_unclear(office)
    assert "remembered" not in upload(office, UNCLEAR).text


@pytest.mark.parametrize(
    ("sheet", "answers"),
    [
        (LAKES, {'keep:["lake", "Long"]': "yes"}),
        (LAKES, {"where": "lake=Long"}),
        (LAKES, {"as:lake": "ignore"}),
        (b"date,caught\n28-Mar,40\n29-Mar,20\n", {"year": "1978"}),
        (b"date,caught\n3/4/2026,40\n3/5/2026,20\n", {"order": "day", "on_overlap": "add", "length_unit": "mm"}),
    ],
)
def test_an_answer_that_belongs_to_one_file_is_asked_again(office, sheet, answers):
    first = upload(office, sheet).text
    office.press("Preview again", **answers).press("Import")
    assert fish(office.store)
    office.open("/")
    assert upload(office, sheet, survey="Other").text == first


def test_a_survey_is_made_for_each_lake(office):
    upload(office, LAKES, survey="2026").choose("A survey for each", "lake").press("Preview again").press("Import")
    assert sorted(fish(office.store, survey.name) for survey in office.store.surveys()) == [13, 60]


def test_no_survey_is_made_while_one_lake_has_a_bad_row(office):
    upload(office, LAKES + b"Round,2026-05-03,x\n").choose("A survey for each", "lake").press("Preview again")
    assert "Row 6" in office.text
    office.client.post(office.url, data={"csrf_token": office.csrf()}, follow_redirects=True)
    assert not office.store.surveys()


def test_several_files_are_one_import(office):
    upload(office, PLAIN, PLAIN.replace(b"05-0", b"05-1")).press("Import")
    (saved,) = office.store.in_all_surveys(Import)
    assert (saved.fish, saved.file_name) == (152, "sheet1.csv, sheet2.csv")


def test_the_same_file_twice_is_refused(office):
    assert "would count twice" in upload(office, PLAIN, PLAIN).text
    assert not list((office.folder / "uploads").iterdir())


def test_a_bad_row_names_its_file_and_not_the_servers_folder(office):
    files = [(io.BytesIO(content), "catch.csv") for content in (PLAIN, PLAIN.replace(b"30", b"x"))]
    office.open("/import").press("Preview", file=files, survey="Long Lake")
    assert "Row 3 of catch.csv (file 2)" in office.text


def test_a_setting_that_a_refusal_asks_for_stands_beside_it(office):
    upload(office, b"date,caught\n3/4/2026,40\n3/5/2026,20\n")
    assert "Day first</option>" in office.html.split("<details")[0]


def test_a_worksheet_is_chosen_from_a_list(office):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, caught in (("Pike & perch", 7), ("Bass", 9)):
        worksheet = book.create_sheet(name)
        worksheet.append(["day", "caught"])
        worksheet.append([1, caught])
    book.save(content)
    assert "--" not in upload(office, content.getvalue()).text
    assert "1 lift with 7 fish" in office.choose("Worksheet", "Pike & perch").press("Preview again").text


def test_headers_and_values_stay_text(office):
    upload(office, b'day,caught,"<b>a:=;""b"\n1,5,<i>x=1;y\n2,3,z\n')
    assert not re.search("<[bi]>", office.html)
    assert "1 lift with 5 fish" in office.tick("<i>x=1;y (1 row)").press("Preview again").text


@pytest.mark.parametrize(
    "damage", ["code:5=dead", "keep:[1]=yes", "design=x", "question:0=7", "year=78", "as:gone=day"]
)
def test_a_damaged_address_is_explained(office, damage):
    upload(office, PLAIN)
    assert office.open(f"{office.url}&{damage}").status < 500
    assert "Would import" not in office.text
    assert "--" not in office.text
